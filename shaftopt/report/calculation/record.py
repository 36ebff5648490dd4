"""The end of a report: what was assumed and left out, the method, and all that is needed to run it again."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from typing import Any

from shaftopt.report import headlines
from shaftopt.report.calculation.writing.markup import Content, Html, bullets, joined, table, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.plots import compose
from shaftopt.solving import Answer, Design
from shaftopt.study.document import study_text
from shaftopt.version import __version__

_LARGEST_SHOWN = 6000  # bytes
_MOST_LINES, _ONE_COLUMN = 100, 12
_SCOPES = {
    "size": "The sizing is given as the study of the size that was calculated. ",
    "compare": "These are the solid and the hollow forms of the study that was compared. ",
}
_PLAIN = "The plain study that checks this design, as --study writes it, opens here on a screen."
_LEFT_OUT = ("not checked", "not counted", "not found", "left out")
# What a shaft can fail by, and the results whose limits would check it.
_FAILURES = {
    "Yielding": ("safety_factor", "shear_stress", "von_mises_stress", "combined_shear_stress"),
    "Twist": ("twist", "twist_rate", "rotation", "stiffness", "spring_rate", "deflection"),
    "Fatigue": ("fatigue_factor", "damage", "life"),
    "Lateral deflection and slope at bearings": ("lateral_deflection", "slope"),
    "Bearing life": ("bearing_life",),
    "Whirling at a critical speed": ("critical_speed", "critical_speed_ratio"),
    "Torsional resonance": ("torsional_frequency", "vibratory_torque", "resonant_speed", "resonance_margin"),
}
_NEVER = "Welds, the life of gear teeth, wear, corrosion and tolerances are not considered."
_PROOFS = {
    "local": "The optimum has converged. A better one elsewhere is not ruled out.",
    "heuristic": "A better design may exist.",
}


def _parted(note: str) -> tuple[str, str]:
    """What a note assumes, and what it leaves out. An omission keeps the sentences after it, which give its cure."""
    sentences = re.split(r"(?<=[a-zC)]\.) (?=[A-Z])", note)
    first = next((at for at, one in enumerate(sentences) if any(words in one.lower() for words in _LEFT_OUT)), None)
    if first is None:
        return note, ""
    is_whole = note.startswith("Warning") or re.search(r"\b(its?|that|which|them)\b", sentences[first], re.IGNORECASE)
    first = 0 if is_whole else first  # it would not be understood alone
    return " ".join(sentences[:first]), " ".join(sentences[first:])


def _in_columns(notes: list[str]) -> Html:
    return tag("div.notes", bullets(notes)) if notes else Html()


def assumptions(answer: Answer) -> Html:
    return _in_columns([said for note in answer.notes if not note.startswith("Warning") and (said := _parted(note)[0])])


def omissions(answer: Answer, designs: list[Design]) -> Html:
    lines = [said.removeprefix("Warning: ") for note in answer.notes if (said := _parted(note)[1])]
    shafts = [design for design in designs if design.study.driveline.members]
    limited = [{one.check.name.rpartition(".")[2] for one in design.verdicts()} for design in shafts]
    limited = [one | ({"vibratory_torque"} & answer.columns.keys()) for one in limited]  # it counts in the stresses
    unlimited = [name.lower() for name, results in _FAILURES.items() if any(one.isdisjoint(results) for one in limited)]
    lines += [f"No limit is set on: {'; '.join(unlimited)}."] if unlimited else []
    return _in_columns([line[0].upper() + line[1:] for line in (*lines, _NEVER)])


def method(answer: Answer) -> Html:
    searched = bool(answer.goals) or answer.form in ("size", "sheet", "compare")
    if answer.study and not searched:
        said = "Nothing was left open, so nothing was searched: the values given were checked against the limits."
        found = tag("p", said)
    else:
        proved = f" {_PROOFS[answer.proof]}" if searched and answer.proof in _PROOFS and answer.succeeded else ""
        found = tag("p", headlines.proof_line(answer), proved if answer.gap is None else "")
    traced = (
        "Each numbered equation is traced from the function that the check itself runs. The result holds for this "
        "model, these loads and these material values, and says nothing of how well they describe the real part."
    )
    return joined(found, tag("p", traced))


def references(calculations: Iterable[Steps]) -> Content:
    works = dict.fromkeys(work for one in calculations for work in one.references())
    return tag("p.aside", tag("b", "Sources: "), "; ".join(work.rstrip(".") for work in works), ".") if works else ""


def to_run_again(answer: Answer, designs: dict[int, Design], files: Mapping[str, bytes]) -> Content:
    if answer.study is not None and not designs:
        designs = {0: Design(answer, 0)}  # no design exists, yet the study does
    used = dict(files)
    for design in designs.values():
        used |= design.study.draft.files.used
    scope, command = _SCOPES.get(answer.form, ""), tag("code", "shaftopt run study.toml")
    how = ["Save the study as study.toml, beside any files that it names, and run ", command, "."]
    parts: list[Content] = [tag("p", f"Made by shaftopt {__version__}. ", [scope, how] if designs else "")]
    if answer.search_flags:
        parts.append(tag("p", "The search also had the flags ", tag("code", answer.search_flags), "."))
    if answer.layout:
        plain = [tag("details", tag("summary", _PLAIN), _study_listing(one.own_study())) for one in designs.values()]
        return [parts, _study_listing(answer.layout.raw), plain, _file_listings(used)]
    for row, design in designs.items():
        parts.append(tag("h3", compose.design_name(answer, row)) if answer.study is None and len(answer) > 1 else "")
        parts.append(_study_listing(design.own_study()))
    return [parts, _file_listings(used)]


def _study_listing(study: Mapping[str, Any]) -> Html:
    text = study_text(study)
    return tag("pre.long", text.replace("\n\n[", "\n[")) if text.count("\n") > _ONE_COLUMN else tag("pre", text)


def _file_listings(files: Mapping[str, bytes]) -> Html:
    rows = [[name, f"{len(data):,}", tag("code", hashlib.sha256(data).hexdigest())] for name, data in files.items()]
    return joined(table(["File", "Bytes", "SHA-256"], rows, [1], "compact"), [_listing(*one) for one in files.items()])


def _listing(name: str, data: bytes) -> Content:
    try:
        text = data.decode("utf-8-sig") if len(data) <= _LARGEST_SHOWN and b"\0" not in data else ""
    except UnicodeDecodeError:
        text = ""
    if not text or text.count("\n") > _MOST_LINES:
        return tag("p.aside", f"{name} is too long to print, or is not plain text. Keep it with this report.")
    return [tag("h3", name), tag("pre", text)]
