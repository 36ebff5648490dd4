"""The room that text takes. It is measured in DejaVu Sans, which is wider than the Arial that may stand in for it."""

import os
from functools import cache, lru_cache
from typing import Any

from shaftopt.inputs import printable

FONT = "DejaVu Sans"
CAPITALS = 0.729  # their height, in ems
SMALL, NORMAL, LARGE = 2.2, 3.0, 4.0  # heights of capitals
PITCH = 1.7  # from line to line, in heights


@cache
def _font() -> Any:
    from matplotlib import ft2font, get_data_path

    font = ft2font.FT2Font(os.path.join(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
    font.set_size(100, 72)
    return font


@cache
def _ems(letter: str) -> float:
    """A letter that the font lacks is as wide as any that stands in for it."""
    font = _font()
    return font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100 if font.get_char_index(ord(letter)) else 1.15


@lru_cache(4096)
def width_of(text: str, height: float) -> float:
    return sum(map(_ems, text)) * height / CAPITALS


def fitted(text: str, height: float, width: float) -> str:
    """On one line, and cut short if it must be."""
    text = " ".join(printable(text).split())
    return text if width_of(text, height) <= width else _start(text, height, width - width_of("…", height)) + "…"


def wrapped(text: str, height: float, width: float) -> list[str]:
    lines, rest = [], " ".join(printable(text).split())
    while rest:
        start = _start(rest, height, width)
        if start != rest and rest[len(start)] != " " and " " in start:
            start = start.rpartition(" ")[0]
        lines.append(start.rstrip())
        rest = rest[len(start) :].lstrip()
    return lines


def _start(text: str, height: float, width: float) -> str:
    """As much as fits, and at least one letter."""
    for count, letter in enumerate(text):
        if (width := width - width_of(letter, height)) < 0:
            return text[: max(count, 1)]
    return text
