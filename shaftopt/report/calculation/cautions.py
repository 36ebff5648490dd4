"""Cautions: what the limits leave out. They stand before whatever they qualify."""

from collections.abc import Iterable

from shaftopt.report.calculation.writing.markup import Html, tag
from shaftopt.solving import Answer


def _box(lines: Iterable[str]) -> Html:
    """Each line starts with its check."""
    items = []
    for line in lines:
        check = line.partition(":")[0].partition(",")[0]
        items.append(tag("li", tag("b", check), line.removeprefix(check)))
    return tag("div.cautions", tag("b", "Caution"), tag("ul", items)) if items else Html()


def of_answer(answer: Answer, detailed: Iterable[int] = ()) -> Html:
    """The `detailed` rows follow at once with their own cautions, so those are only counted here."""
    follow = tuple(f"{check}," for row in detailed for check, _ in answer.cautions_of(row))
    return _box(line.partition(";")[0] + "." if line.startswith(follow) else line for line in answer.caution_lines())


def of_design(answer: Answer, row: int) -> Html:
    """Nothing for a lone design, whose cautions are those of the answer."""
    return _box(f"{check}: {text}" for check, text in answer.cautions_of(row)) if len(answer) > 1 else Html()


def checks_raised(answer: Answer, row: int) -> str:
    return ", ".join(dict.fromkeys(caution.check for caution in answer.cautions if caution.rows[row]))
