"""The one error that bad input raises, and the wording that messages share."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. `place` is the key, flag or cell; `problem` gives the cause and the fix."""

    def __init__(self, place: str, problem: str) -> None:
        super().__init__(place, problem)
        self.place = place
        self.problem = problem
        self.line: int | None = None  # in a study's text
        self.others: list[InputError] = []  # the study's further slips

    def __str__(self) -> str:
        place = f"{self.place}, line {self.line}" if self.line else self.place
        return "\n".join([f"{place}: {self.problem}" if place else self.problem, *map(str, self.others)])


def printable(text: object) -> str:
    """Without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in str(text))


def quoted(value: object, longest: int = 60) -> str:
    """A user's value, short and printable, for use in a message."""
    text = printable(str(value)[: longest + 1])
    return f'"{text[:longest]}…"' if len(text) > longest else f'"{text}"'


def listed(names: Sequence[str]) -> str:
    return ", ".join(names) if len(names) <= 30 else f"{len(names):,} in all, from {names[0]} to {names[-1]}"


def true_or_false(value: object, place: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(place, "write true or false, without quotes.")
    return value


def suggestion(word: str, known: Iterable[str], most: int = 24) -> str:
    """A sentence that offers the nearest known word, or else lists the known ones."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word[:80].lower(), by_lower_case, n=1, cutoff=0.6)
    if close:
        return f'Did you mean "{by_lower_case[close[0]]}"?'
    names = list(by_lower_case.values())
    return f"Use one of: {', '.join(names[:most])}{', …' if len(names) > most else '.'}" if names else ""
