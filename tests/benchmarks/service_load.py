"""Prints the latency table of docs/service.md. From the repository's root: python -m tests.benchmarks.service_load"""

import http.client
import json
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from math import isclose, pi
from select import select

MAX_STRESS = 40e6
# A million Optuna trials outlast any run of this benchmark.
HEAVY_PATH = "/v1/run?method=optuna&trials=1000000"
HEAVY_STUDY = {
    "shaft": {"length": "1 m", "diameter": "?", "bore_ratio": {"min": 0, "max": 0.9}, "material": "42CrMo4"},
    "load": {"torque": "2 kN*m"},
    "limits": {"twist": "2 deg"},
}


@contextmanager
def service():
    command = [sys.executable, "-m", "shaftopt", "serve", "--port", "0", "--time-limit", "3600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(word for word in server.stdout.readline().split() if word.startswith("http://"))
            yield address.removeprefix("http://").rstrip("/")
        finally:
            server.terminate()


def post(connection, path, body):
    connection.request("POST", path, json.dumps(body).encode(), {"Content-Type": "application/json"})


def client(address, torques):
    """For each torque: the seconds taken, and whether the diameter is that of the closed form."""
    results = []
    with closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        for torque in torques:
            duty = {"torque": f"{torque} N*m", "max_stress": f"{MAX_STRESS} Pa", "material": "42CrMo4", "length": "1 m"}
            start = time.perf_counter()
            post(connection, "/v1/size", duty)
            response = connection.getresponse()
            answer, seconds = json.load(response), time.perf_counter() - start
            found = answer["designs"][0]["values"]["required_diameter"] if response.status == 200 else 0
            results.append((seconds, isclose(found, (16 * torque / (pi * MAX_STRESS)) ** (1 / 3), rel_tol=1e-6)))
    return results


def measure(address, clients, requests, beside):
    shares = [range(100 + first, 100 + requests, clients) for first in range(clients)]
    start = time.perf_counter()
    with ThreadPoolExecutor(clients) as threads:
        results = [result for share in threads.map(client, [address] * clients, shares) for result in share]
    rate = len(results) / (time.perf_counter() - start)
    cuts = statistics.quantiles([seconds for seconds, _ in results], n=100)
    errors = sum(not right for _, right in results)
    latencies = " | ".join(f"{1000 * cuts[percent - 1]:.0f} ms" for percent in (50, 95, 99))
    print(f"| {clients} | {len(results):,} | {beside} | {errors} | {latencies} | {rate:.0f} |")
    return errors


def main():
    with service() as address:
        with ThreadPoolExecutor() as threads:
            list(threads.map(client, [address] * 4, [range(100, 120)] * 4))  # waits for the workers to start
        print("| Clients | Requests | Heavy study | Errors | Median | 95 % | 99 % | Requests/s |")
        print("|---:|---:|---|---:|---:|---:|---:|---:|")
        errors = measure(address, 1, 200, "no") + measure(address, 20, 2000, "no")
        with closing(http.client.HTTPConnection(address)) as heavy:
            post(heavy, HEAVY_PATH, HEAVY_STUDY)
            time.sleep(2)
            errors += measure(address, 20, 2000, "yes")
            if select([heavy.sock], [], [], 0)[0]:
                sys.exit("The heavy study ended early, so the last row does not count.")
    sys.exit(bool(errors))


if __name__ == "__main__":
    main()
