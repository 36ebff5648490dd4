import shutil
from pathlib import Path

import pytest

from tests.service.running import running

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def client():
    with running() as client:
        yield client


# Playwright runs an event loop in this thread for as long as it is open, so it must not outlast its module.
@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="the page's tests need playwright")
    api.expect.set_options(timeout=60_000)
    with api.sync_playwright() as playwright:
        own = Path(playwright.chromium.executable_path).exists()
        on_path = next(filter(None, map(shutil.which, _BROWSERS)), None)
        if not own and not on_path:
            pytest.skip(f"no browser: run `playwright install chromium`, or put one of {', '.join(_BROWSERS)} on PATH")
        browser = playwright.chromium.launch(executable_path=None if own else on_path)
        yield browser
        browser.close()


@pytest.fixture
def page(browser, client):
    """Fails on any script error, dialog, breach of the content policy, or request to another site."""
    page, faults, home = browser.new_page(viewport={"width": 1280, "height": 900}), [], str(client.base_url)
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda sent: sent.url.removeprefix("blob:").startswith(home) or faults.append(sent.url))
    page.goto(home)
    yield page
    page.close()
    assert not faults
