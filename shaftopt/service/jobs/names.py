"""The names of downloads: from a title, or else from the duty."""

import re
from collections.abc import Mapping
from typing import Any

from shaftopt.solving import Answer
from shaftopt.study.language.tables import tables_in

_LONGEST = 60
_PARTS = ("mount", "shaft", "plate", "spring", "fasteners")
_DUTY = ("power", "torque", "curve", "log", "displacement", "pressure", "inertia", "force", "speed")
_FILE_ENDING = re.compile(r"\.(csv|tsv|txt|dat|xls[xm]|pdf)$")


def stem_of(title: str) -> str:
    """A file name of letters, digits and hyphens. One made from a file's name differs from it, to overwrite nothing."""
    stem, was_a_file = _FILE_ENDING.subn("", title.lower())
    words = re.findall(r"(?:[^\W_]|(?<=\d)\.(?=\d))+", stem)
    return ("-".join(words)[:_LONGEST].rstrip("-.") or "shaft") + ("-result" if was_a_file else "")


def of_duty(fields: Mapping[str, Any], part: str = "shaft") -> str:
    """Such as shaft-15kw-1450rpm."""
    typed = [text.lower() for word in ("diameter", *_DUTY) if isinstance(text := fields.get(word), str)]
    fixed = [_FILE_ENDING.sub("", text) for text in typed if not text.startswith(("=", "?"))]
    return stem_of(" ".join([part, *(re.sub(r"(?<=\D) | (?=\D)|[*·]", "", text) for text in fixed[:3])]))


def of_study(raw: Mapping[str, Any]) -> str:
    if isinstance(title := raw.get("title"), str) and title.strip():
        return stem_of(title)
    part = next((kind for kind in _PARTS if kind in raw), "study")
    tables = [*tables_in(raw, "load"), *tables_in(raw, part), *tables_in(raw, "layout")]
    duty = {word: table[word] for table in reversed(tables) for word in _DUTY if word in table}
    return of_duty(duty, "shaft" if part == "mount" else part)


def of_row(stem: str, answer: Answer, row: int) -> str:
    """For a file that holds one design of several."""
    if answer.sheet:
        return f"{stem.removesuffix('-result')}-{stem_of(answer.sheet.names[row])}"
    return f"{stem}-design-{row + 1}" if len(answer) > 1 else stem
