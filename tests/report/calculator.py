"""Works out typeset arithmetic as a person does, from the printed digits and signs alone."""

import math
import re
from html.parser import HTMLParser

import numpy as np

_SIGNS = {"×": "*", "−": "-", "2π": "(2*pi)", "π": "pi", "√3": "sqrt(3)", "√2": "sqrt(2)", "∞": "inf", "\u2009": " "}


class Calculator(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.source, self.open = "", []
        html = re.sub(r'((?:sin|cos|tan)(?:\(|</?span[^>]*>)*?<span class="whole">[^ <]*)\sdeg', r"\1*pi/180", html)
        self.feed(re.sub(r'(<span class="whole">[^ <]*(?:<sup>[^<]*</sup>)?) [^<]*', r"\1", html))

    def handle_starttag(self, tag, attributes):
        style = dict(attributes).get("class", tag)
        if self.open and self.open[-1] == "fraction" and self.source.endswith(")"):
            self.source += "/"
        self.source += {"sup": "**(", "abs": "abs(", "sqrt": "sqrt("}.get(style, "(")
        self.open.append(style)

    def handle_endtag(self, tag):
        self.source += ")"
        self.open.pop()

    def handle_data(self, data):
        for sign, meaning in _SIGNS.items():
            data = data.replace(sign, meaning)
        self.source += data

    def result(self):
        source = re.sub(r"(?<![\w.])(\d+\.?\d*)", r"np.float64(\1)", self.source)
        names = {"max": lambda *v: np.max(v), "min": lambda *v: np.min(v), "ln": math.log, "np": np}
        with np.errstate(all="ignore"):
            return float(eval(source, {**vars(math), **names}))
