"""The answers on show in a page that a second search might not repeat, kept so that their downloads match them."""

from collections import OrderedDict

from shaftopt.service.messages import refusal

GONE = refusal(410, "service", "the service no longer holds this answer. Run the study again.")


class Shown:
    """By the name that the page gave each. The bytes are a worker's own pickle, and never come from a client."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.answers: OrderedDict[str, bytes] = OrderedDict()

    def keep(self, name: str, answer: bytes) -> None:
        self.answers[name] = answer
        while sum(map(len, self.answers.values())) > self.most_bytes:
            self.answers.popitem(last=False)

    def get(self, name: str) -> bytes | None:
        if name in self.answers:
            self.answers.move_to_end(name)
        return self.answers.get(name)
