"""One table of a study, with its keys checked and its fields read by type."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from shaftopt.graph import Key, Owner, Quantity
from shaftopt.inputs import InputError, quoted, suggestion, true_or_false
from shaftopt.inputs.limits import MAX_STATIONS
from shaftopt.study.language.draft import Draft, ShortForm
from shaftopt.study.language.values import POSITIVE, Rule, check_keys, declare, open_range

_TOP_LEVEL = ("title", "units", "fixed", "bearings", "fatigue", "material", "damping_ratio")


class Table(Owner):
    def __init__(self, draft: Draft, raw: object, place: str, keys: Sequence[str], name: str = "") -> None:
        if not isinstance(raw, Mapping):
            raise InputError(place, f"expected a table with keys such as {', '.join(keys[:4])}; got {quoted(raw)}.")
        for key in _TOP_LEVEL:
            if place and key in raw and key not in keys:
                raise InputError(f"{place}.{key}", f"{key} belongs at the top of the study, above every [table].")
        self._is_short = isinstance(raw, ShortForm)
        place = raw.place if isinstance(raw, ShortForm) else place
        raw = _with_known_keys(draft, raw, keys, place)
        self.draft, self.model, self.raw, self.place = draft, draft.model, raw, place
        self.name = name  # the prefix of its values' names

    def __contains__(self, key: str) -> bool:
        return key in self.raw

    def names(self, word: str) -> bool:
        """Whether a limit, a goal or an output of this study names the result of this word."""
        return any(word in repr(self.raw.get(key)) for key in ("limits", "goal", "outputs"))

    def at(self, key: str) -> str:
        return self.place if self._is_short else f"{self.place}.{key}" if self.place else key

    def need(self, key: str) -> Any:
        if key not in self.raw:
            raise InputError(self.at(key), f"{key} is missing. Add it.")
        return self.raw[key]

    def value(self, field: Key | Quantity, rule: Rule = POSITIVE, default: float | None = None) -> Key:
        """Declares the field that has this quantity's word, and gives its key."""
        key = field if isinstance(field, Key) else field.of(self)
        word = key.quantity.word
        if word in self.raw:
            return declare(self.draft, key, self.raw[word], self.at(word), rule)
        if default is None:
            problem = f'{word} is missing. Give it, or leave it open with {word} = "?".'
            self.draft.slips.append(InputError(self.at(word), problem))
            return self.model.put(open_range(self.draft, key, None, None))
        return self.model.constant(key, default, "input")

    def label(self, key: str, default: str | None = None) -> str:
        return default if default is not None and key not in self.raw else label(self.need(key), self.at(key))

    def labels(self, key: str) -> list[str]:
        raw = self.need(key)
        return [label(one, self.at(key)) for one in (raw if isinstance(raw, list | tuple) else [raw])]

    def option(self, key: str, options: Sequence[str], default: str, stands_alone: bool = False) -> str:
        """`stands_alone` says that no other field hangs on it, so that the reading can go on from a slip."""
        raw = self.raw.get(key, default)
        wanted = str(raw).strip().lower().replace("-", "_").replace(" ", "_")
        for option in options:
            if wanted == option.lower().replace("-", "_").replace(" ", "_"):
                return option
        slip = InputError(self.at(key), f"{quoted(raw)} is not a choice here. {suggestion(str(raw), options)}")
        if not stands_alone:
            raise slip
        self.draft.slips.append(slip)
        return default

    def flag(self, key: str, default: bool) -> bool:
        return true_or_false(self.raw.get(key, default), self.at(key))

    def inner(self, key: str, keys: Sequence[str]) -> "Table":
        return Table(self.draft, self.need(key), self.at(key), keys, f"{self.name}.{key}")

    def each(self, key: str, keys: Sequence[str]) -> list["Table"]:
        """The table, or the array of tables, under this key."""
        raw = self.raw.get(key, [])
        if not isinstance(raw, list | tuple):
            return [Table(self.draft, raw, self.at(key), keys)]
        if len(raw) > 2 * MAX_STATIONS:
            raise InputError(self.at(key), f"there are too many: the limit is {2 * MAX_STATIONS} of a kind.")
        return [Table(self.draft, one, f"{self.at(key)}[{number}]", keys) for number, one in enumerate(raw, 1)]

    def named(self, key: str, keys: Sequence[str]) -> list["Table"]:
        """As `each`, with each called by its `name`, or else `load`, or `load1`, `load2`, …"""
        tables = self.each(key, keys)
        for number, table in enumerate(tables, 1):
            table.name = table.label("name", key if len(tables) == 1 else f"{key}{number}")
        return tables

    def one_of(self, *keys: str) -> str:
        """Which of these rival keys is given, or ""."""
        given = [key for key in keys if key in self.raw]
        if len(given) > 1:
            raise InputError(self.place, f"{given[0]} and {given[1]} cannot both be given. Keep one.")
        return given[0] if given else ""

    def refuse(self, keys: Sequence[str], reason: str) -> None:
        """A field that would have no effect is an error, so that nothing is dropped in silence."""
        for key in keys:
            if key in self.raw:
                raise InputError(self.at(key), f"{key} {reason}")


class Item(Owner):
    """A part, load, gear or other thing that one table describes."""

    def __init__(self, table: Table) -> None:
        self.table, self.name, self.draft, self.model = table, table.name, table.draft, table.model


def tables_in(study: Mapping[str, Any], kind: str) -> list[Mapping[str, Any]]:
    """As typed, for a look before they are read. What is no table is left to their reader to refuse."""
    raw = study.get(kind)
    return [one for one in (raw if isinstance(raw, list | tuple) else [raw]) if isinstance(one, Mapping)]


def _with_known_keys(draft: Draft, raw: Mapping[str, Any], keys: Sequence[str], place: str) -> Mapping[str, Any]:
    """An unknown key is a slip. To find the other slips, it is read as the key that was plainly meant, or left out."""
    known = {key: value for key, value in raw.items() if key in keys}
    for key in (key for key in raw if key not in keys):
        try:
            check_keys({key: None}, keys, place)
        except InputError as slip:
            draft.slips.append(slip)
        if meant := get_close_matches(str(key)[:80].lower(), [one for one in keys if one not in known], 1, 0.8):
            known[meant[0]] = raw[key]
        else:
            draft.doubtful.add(place)
    return raw if raw.keys() == known.keys() else known


def label(raw: object, place: str) -> str:
    """The name of a station, part or material."""
    text = str(raw).strip() if isinstance(raw, str | int) and not isinstance(raw, bool) else ""
    if not text or len(text) > 100 or ":" in text or not text.isprintable():
        raise InputError(place, f"{quoted(raw)} is not a name. Give up to 100 characters in quotes, with no colon.")
    return text
