"""The notes and assumptions. Many are grouped by subject, so that a reader can pass over those that are known."""

import re

from shaftopt.report.terminal.text import titled, wrapped

MOST_UNGROUPED = 14
_GUARD = re.compile(r"Guard(?: for (?P<whose>.+?))?: (?P<rule>.+)\. An? \w+ of your own replaces it\.")
# A note goes under the first that it matches.
_SUBJECTS = {
    "Warnings": r"^Warning",
    "Limits": r"^Guard|is limited to|^The limit on|^The results are|^As a column",
    "Search": r"^The proof|search|^Stock sizes|size in a catalog",
    "Assembly": r"^Hubs take|slides on|hub's shoulder|locates the shaft",
    "Material": r'" is taken as|heat.treat|size band|[Gg]rade|blank_diameter',
    "Fatigue and keys": r"[Ff]atigue|endurance|[Kk]ey|[Nn]otch|[Dd]amage|DIN 743|fillet radii",
    "Vibration": r"critical speed|[Vv]ibrat|[Rr]esonan|damping",
    "Bearings": r"[Bb]earing",
    "Loads": r"[Ll]oad|[Tt]orque|[Ww]heel|[Gg]ear|disk|belt",
    "Other": "",
}


def note_lines(notes: list[str], width: int) -> list[str]:
    if len(notes) <= MOST_UNGROUPED:
        return titled("Notes and assumptions", [line for note in notes for line in wrapped(note, width)])
    lines = []
    for subject, own in by_subject(notes).items():
        lines += titled(f"  {subject}", [line for note in own for line in wrapped(note, width)])
    return titled("Notes and assumptions", lines)


def by_subject(notes: list[str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {subject: [] for subject in _SUBJECTS}
    for note in _with_guards_joined(notes):
        groups[next(subject for subject, words in _SUBJECTS.items() if re.search(words, note))].append(note)
    return {subject: own for subject, own in groups.items() if own}


def _with_guards_joined(notes: list[str]) -> list[str]:
    rules: dict[str, list[str]] = {}
    for found in filter(None, map(_GUARD.fullmatch, notes)):
        rules.setdefault(found["rule"], []).extend(filter(None, [found["whose"]]))
    said = [f"for {', '.join(whose)}, {rule}" if whose else rule for rule, whose in rules.items()]
    joined = f"Guards, which a limit of your own replaces: {'; '.join(said)}."
    return [joined] * bool(rules) + [note for note in notes if not _GUARD.fullmatch(note)]
