"""What a title block says of a report or a drawing. None of it has a say in a result."""

from collections.abc import Mapping
from typing import NamedTuple

from shaftopt.inputs import InputError, printable, quoted
from shaftopt.study.language.tables import Table

_LONGEST = 120  # letters


class TitleFields(NamedTuple):
    """The keys of [document]. One that is empty is left to fill in by hand."""

    project: str = ""
    number: str = ""
    revision: str = ""
    author: str = ""
    checker: str = ""

    def given(self) -> dict[str, str]:
        return {key: text for key, text in self._asdict().items() if text}

    def overruled(self, flags: Mapping[str, object]) -> "TitleFields":
        """`flags` go by the names in TITLE_FLAGS. One that is None is not given."""
        texts = {flag: _text(flags[flag], flag) for flag in TITLE_FLAGS if flags.get(flag) is not None}
        return self._replace(**{flag.removeprefix("document_"): text for flag, text in texts.items()})


TITLE_FLAGS = {
    "project": "the job that the shaft belongs to",
    "document_number": "the number of the report or the drawing",
    "revision": "its revision, such as B",
    "author": "who prepared it",
    "checker": "who is to check it",
}
CAPTIONS = dict(zip(TitleFields._fields, ("Project", "Document number", "Revision", "Author", "Checker"), strict=True))


def read_title_fields(top: Table) -> TitleFields:
    if "document" not in top:
        return TitleFields()
    table = top.inner("document", TitleFields._fields)
    return TitleFields(**{key: _text(raw, table.at(key)) for key, raw in table.raw.items() if raw is not None})


def _text(raw: object, place: str) -> str:
    """A whole number will do. Any other has lost how it was typed, as 1.10 has."""
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise InputError(place, f"expected text; got {quoted(raw)}. Put it in quotes.")
    text = " ".join(printable(raw).split())
    if len(text) > _LONGEST:
        raise InputError(place, f"it has {len(text):,} letters, and a title block has room for {_LONGEST}. Shorten it.")
    return text
