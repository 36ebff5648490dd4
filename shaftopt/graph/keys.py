"""Quantities, and the keys that name their values. This is the one place where a key is spelt.

`AB.twist` is the twist of AB, and `twist` that of the whole study. A key with a colon, such as `AB:compliance`, is a
working value that users neither see nor name. Stored searches hold keys, so those of open values and goals are fixed.
"""

from dataclasses import dataclass
from typing import ClassVar, Literal, Self, overload

from shaftopt.inputs.quantities import Kind


class Key(str):
    """The name of one value. Only `Quantity.of` makes one."""

    __slots__ = ("number", "owner", "point", "quantity")
    quantity: "Quantity"
    owner: str
    number: str  # tells apart an owner's values of one quantity, as in gear.teeth1
    point: str  # where on its owner the value holds, as in "B:keyway on AB mean stress"

    @property
    def is_public(self) -> bool:
        return ":" not in self

    @property
    def shown_as(self) -> str:
        """The nearest name that a user knows: a working value goes by its owner."""
        return self.partition(":")[0]

    @property
    def magnitude(self) -> "Key":
        return self.derived("magnitude")

    def derived(self, word: str, kind: Kind | None = None) -> "Key":
        """The key of a working value that belongs to this one."""
        return Working(word, kind or self.quantity.kind).of(self)


class Owner:
    """Anything with values of its own. A quantity that is an attribute of the class gives an instance's key."""

    name: str

    def working(self, word: str, kind: Kind, symbol: str = "", meaning: str = "", inline: bool = False) -> Key:
        """The key of a working value that only its maker uses."""
        return Working(word, kind, symbol, meaning, inline=inline).of(self)


@dataclass(frozen=True, eq=False)
class Quantity:
    """What a value is, whoever owns it. Quantities of one class are equal where their words are."""

    word: str
    kind: Kind
    symbol: str = ""  # in a calculation: the letter, then any subscript after "_"
    meaning: str = ""
    limit: Literal["", "max", "min"] = ""  # how a limit holds where the study does not say
    signed: bool = False  # limits and goals act on its magnitude
    inline: bool = False  # a short equation for it is written into the one that uses it
    source: str = ""  # of its formula, where the function does not cite one
    separator: ClassVar[str] = "."

    def of(self, owner: Owner | str = "", number: int | str = "", point: str = "") -> Key:
        """With no owner, the key of the whole study's value."""
        name = owner if isinstance(owner, str) else owner.name
        prefix = name + self.separator if name or self.separator == ":" else ""
        key = Key(f"{prefix}{point}{' ' if point else ''}{self.word}{number}")
        key.quantity, key.owner, key.number, key.point = self, name, str(number), point
        return key

    @overload
    def __get__(self, holder: Owner, _: type) -> Key: ...
    @overload
    def __get__(self, holder: object, _: type) -> Self: ...
    def __get__(self, holder: object, _: type) -> Self | Key:
        return self.of(holder) if isinstance(holder, Owner) else self

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.word == self.word

    def __hash__(self) -> int:
        return hash(self.word)


class Working(Quantity):
    """A quantity that users neither see nor name."""

    separator = ":"


class UserValue(Quantity):
    """A variable or an output that a study declares."""


class Bound(Quantity):
    """The figure of one of a study's limits."""
