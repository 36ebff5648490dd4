"""HTML in which text is escaped unless it is known to be markup already."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import TypeAlias


class Html(str):
    """Markup that is safe as it stands."""


Content: TypeAlias = str | Iterable["Content"]


def joined(*content: Content) -> Html:
    return Html(
        "".join(
            one if isinstance(one, Html) else _escaped(one) if isinstance(one, str) else joined(*one) for one in content
        )
    )


def separated(items: Iterable[Content], between: str = ", ") -> Html:
    return joined([between if index else "", one] for index, one in enumerate(items))


def _escaped(text: str) -> str:
    return escape("".join(letter if letter.isprintable() or letter.isspace() else "\ufffd" for letter in text))


def tag(name: str, *content: Content, **attributes: str) -> Html:
    """`name` may end in a class, as "td.number"."""
    name, _, classes = name.partition(".")
    written = {"class": classes.replace(".", " "), **attributes}
    opening = name + "".join(f' {key}="{_escaped(value)}"' for key, value in written.items() if value)
    return Html(f"<{opening}>" if name in ("img", "br") else f"<{opening}>{joined(*content)}</{name}>")


def table(
    headers: Sequence[Content], rows: Iterable[Sequence[Content]], numeric: Iterable[int] = (), style: str = ""
) -> Html:
    """Nothing, where there are no rows."""
    right = set(numeric)

    def line(cell: str, cells: Sequence[Content]) -> Html:
        return tag("tr", [tag(f"{cell}.number" if index in right else cell, one) for index, one in enumerate(cells)])

    body = [line("td", row) for row in rows]
    return tag(f"table.{style}", tag("thead", line("th", headers)), tag("tbody", body)) if body else Html()


def bullets(lines: Iterable[str]) -> Html:
    items = [tag("li", line) for line in lines]
    return tag("ul", items) if items else Html()
