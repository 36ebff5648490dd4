"""Reads a report as a checker does: its headings, and the digits printed in its tables."""

import math
from html.parser import HTMLParser

SI = {
    **{"": 1, "mm": 1e-3, "N": 1, "N·m": 1, "N/m": 1, "N·m²": 1, "MPa": 1e6, "mrad": 1e-3, "deg": math.pi / 180},
    **{"kg": 1, "h": 3600, "in": 0.0254, "lbf": 4.4482216152605, "lbf·in": 4.4482216152605 * 0.0254},
    **{"lbf·ft": 4.4482216152605 * 0.3048, "lbf/ft": 4.4482216152605 / 0.3048, "lbf·in²": 4.4482216152605 * 0.0254**2},
}


class Printed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.headings, self.tables, self.text, self._cell, self._open = [], {}, "", None, ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if tag in ("h2", "style"):
            self._open = tag
            self.headings += [""] * (tag == "h2")
        elif tag == "table":
            self._rows = []
            self.tables.setdefault(self.headings[-1] if self.headings else "", []).append(self._rows)
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._cell = self._rows[-1]
            self._cell.append("")
        elif tag == "br" and self._cell:
            self._cell[-1] += "|"

    def handle_endtag(self, tag):
        self._open = "" if tag == self._open else self._open
        self._cell = None if tag in ("td", "th") else self._cell

    def handle_data(self, data):
        if self._open == "h2":
            self.headings[-1] += data.partition("\u2002")[2]
        self.text += data * (self._open != "style")
        if self._cell:
            self._cell[-1] += data

    def rows(self, heading, first):
        """The table of a chapter whose first header is `first`: each row's labels, and its figures in SI by symbol."""
        parts = [one for one in self.tables[heading] if one[0][0] == first]
        labels = sum("|" not in header for header in parts[0][0])
        parts = [one for one in parts if [row[:labels] for row in one] == [row[:labels] for row in parts[0]]]
        headers, *rows = (sum((more[labels:] for more in rest), row) for row, *rest in zip(*parts, strict=True))
        read = []
        for row in rows:
            values = {"labels": [cell for header, cell in zip(headers, row, strict=True) if "|" not in header]}
            for header, cell in zip(headers, row, strict=True):
                symbol, bar, unit = header.partition("|")
                if bar and cell and unit in SI:
                    values.setdefault(
                        symbol, float(cell.replace("−", "-").replace("∞", "inf").replace("×10", "e")) * SI[unit]
                    )
            read.append(values)
        return read
