"""A study as text that can be run again."""

import os
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

from shaftopt.inputs.quantities import as_text
from shaftopt.study.language.values import PerCase, is_list


def plain_data(raw: Any, row: int = 0) -> Any:
    """Only what TOML and JSON can hold; a quantity becomes its text, and a column its value in `row`."""
    if isinstance(raw, PerCase):
        return as_text(raw.amounts[row])
    if isinstance(raw, Mapping):
        return {str(key): plain_data(value, row) for key, value in raw.items() if value is not None}
    if isinstance(raw, str | bool):
        return raw
    if isinstance(raw, Real):
        return int(raw) if isinstance(raw, Integral) else float(raw)
    if isinstance(raw, os.PathLike):
        return os.fspath(raw)
    if is_list(raw):
        return [plain_data(value, row) for value in raw]
    return as_text(raw)


def study_text(raw: Mapping[str, Any]) -> str:
    """As a person would type it: a heading for each part, and each value on one line."""
    blocks = [""]
    for key, value in plain_data(raw).items():
        if isinstance(value, list) and value and all(isinstance(one, dict) for one in value):
            blocks += [f"[[{_key(key)}]]\n{_lines(one)}" for one in value]
        elif isinstance(value, dict) and key == "materials" and all(isinstance(one, dict) for one in value.values()):
            blocks += [f"[materials.{_key(name)}]\n{_lines(one)}" for name, one in value.items()]
        elif isinstance(value, dict):
            blocks.append(f"[{_key(key)}]\n{_lines(value)}")
        else:
            blocks[0] += _lines({key: value})
    return "\n".join(filter(None, blocks))


def _lines(table: Mapping[str, Any]) -> str:
    return "".join(f"{_key(key)} = {_inline(value)}\n" for key, value in table.items())


def _key(key: str) -> str:
    import tomli_w

    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _inline(value: Any) -> str:
    import tomli_w

    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(own)}" for key, own in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"x": value})[4:-1]
