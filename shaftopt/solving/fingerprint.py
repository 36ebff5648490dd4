"""What tells one study's stored search from another's, today and as release 1 wrote it."""

import hashlib
import json
from collections.abc import Mapping, Sequence

from shaftopt.search.problem import Former
from shaftopt.study.document import plain_data
from shaftopt.study.language import Draft
from shaftopt.study.reading import Study

_RULES = 2  # of the catalogs and guards by which a stored trial was judged
_UNDECIDING = ("title", "document", "units", "format", "cautions")


def fingerprint(study: Study) -> str:
    """Follows all that decides the answer: not the title block, the units of display or a caution that only warns."""
    enforced = sorted(check for check, mode in study.draft.caution_modes.items() if mode == "enforce")
    return hashlib.sha256(repr((_RULES, enforced, _digest(study, {}))).encode()).hexdigest()


def former(study: Study) -> Former:
    draft = study.draft
    options = {name: indices for name, indices in draft.former_options.items() if name in draft.variables}
    return Former(_digest(study, options), options, _former_cases(draft))


def _former_cases(draft: Draft) -> Sequence[int]:
    """A sweep over a catalog has gained rows."""
    if not draft.sweeps:
        return range(draft.cases)
    by_place = {draft.model.nodes[name].place: indices for name, indices in draft.former_options.items()}
    cases = [0]
    for sweep in sorted(draft.sweeps, key=lambda sweep: -sweep.stride):
        indices = by_place.get(sweep.place, range(sweep.size))
        cases = [case + sweep.stride * index for case in cases for index in indices]
    return cases


def _digest(study: Study, options: Mapping[str, Sequence[int]]) -> str:
    """Release 1's fingerprint, to the byte, for variables with these options."""
    deciding = {key: value for key, value in study.raw.items() if key not in _UNDECIDING}
    digest = hashlib.sha256(json.dumps(plain_data(deciding), sort_keys=True).encode())
    sizes = [
        (name, len(options[name]) if name in options else getattr(one, "size", 0))
        for name, one in sorted(study.draft.variables.items())
    ]
    digest.update(repr(sizes).encode())
    digest.update(repr([(goal.name, goal.maximise) for goal in study.goals]).encode())
    for name in sorted(study.draft.files.used):
        digest.update(hashlib.sha256(study.draft.files.used[name]).digest())
    return digest.hexdigest()
