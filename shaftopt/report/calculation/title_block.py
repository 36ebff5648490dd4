"""The head of a report: its title, what it belongs to, and where to sign."""

from shaftopt.report.calculation.writing.markup import Html, tag
from shaftopt.solving import Answer
from shaftopt.study.language.title_fields import CAPTIONS
from shaftopt.version import __version__


def title_block(title: str, answer: Answer) -> Html:
    """A field that is not given is left blank, to fill in by hand."""

    def box(caption: str, text: str = "") -> Html:
        return tag("td", tag("small", caption), text)

    fields = {key: box(CAPTIONS[key], text) for key, text in answer.title_fields._asdict().items()}
    rows = [[fields["project"], fields["number"], fields["revision"]]]
    rows += [[fields[role], box("Signature"), box("Date")] for role in ("author", "checker")]
    kicker = tag("p.kicker", f"Calculation report · shaftopt {__version__} · {answer.units} units")
    return tag("header", kicker, tag("h1", title), tag("table.title-block", [tag("tr", row) for row in rows]))
