"""Words for the editor's help, where a field has no quantity to say what it means, or shares its word with another."""

from collections.abc import Iterable

from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.sheets.fields import CAUTION_MODES
from shaftopt.study.language.title_fields import CAPTIONS
from shaftopt.study.parts.shapes import SHAPES
from shaftopt.study.rotating.fatigue.notches.kinds import KINDS as NOTCHES
from shaftopt.tasks.layout.mounts import KINDS as MOUNTS


def _one_of(options: Iterable[str]) -> str:
    *some, last = (f'"{option}"' for option in options)
    return f"{', '.join(some)} or {last}"


# The heading of each topic, and what it is for.
TABLES = {
    "values": ("Values", "Any field may be fixed, open, swept or a formula"),
    "": ("At the top", "Above every table"),
    "shaft": ("[[shaft]]", "A step between two stations"),
    "load": ("[[load]]", "A torque, force or moment"),
    "limits": ("[limits]", "What must hold"),
    "goal": ("[goal]", "What is sought; by default, the least mass"),
    "support": ("[[support]]", "A bearing or a clamp"),
    "notch": ("[[notch]]", "A shoulder, keyseat, groove or the like"),
    "gear": ("[[gear]]", "A mesh, belt or chain between two stations"),
    "disk": ("[[disk]]", "A mass on the shaft"),
    "coupling": ("[[coupling]]", "A torsional spring between two stations"),
    "plate": ("[[plate]]", "A disc that carries torque from its bore to its rim"),
    "spring": ("[[spring]]", "A helical spring"),
    "fasteners": ("[[fasteners]]", "A group of rivets or bolts"),
    "fatigue": ("[fatigue]", "How fatigue is judged"),
    "duty": ("[[duty]]", "A block of service"),
    "materials": ("[materials.NAME]", "Your own material"),
    "variables": ("[variables]", "Values to share between fields"),
    "outputs": ("[outputs]", "Your own results"),
    "document": ("[document]", "The title block"),
    "layout": ("[layout]", "With mounts in place of shafts, the steps are found for you"),
    "mount": ("[[mount]]", "What sits on a layout's shaft"),
}

# Examples, where a table has no fixed keys.
FORMS = {
    "values": {
        '"25 mm"': "Fixed. Whatever has a unit needs one, SI or US; this help names a usual one.",
        '"?"': "Open: the search finds it",
        "{ min, max }": "Open, within a range",
        "{ min, max, step }": "One of a grid",
        "{ choices = [...] }": "One of these",
        '{ catalog = "metric-bar" }': "From a built-in catalog, or an attached file",
        "{ ..., sweep = true }": "Solve once for each value of a grid, choices or a catalog",
        '"=0.6 * AB.diameter"': "A formula",
    },
    "limits": {
        'twist = "1 deg"': "The most of a stress, twist or mass; the least of a factor or a critical speed",
        '"AB.twist" = { min, max }': "Either bound or both, here on one part",
        "stiffness = { target }": "A value to meet, exactly or with a tolerance",
    },
    "goal": {
        'minimise = "mass"': "Any input or result. A list of goals gives a Pareto set.",
        'maximise = "load.torque"': "With that load open, this finds a capacity",
    },
    "variables": {'d = "?"': 'A value of any form. A field then takes it as "=d".'},
    "outputs": {'gap = "=(housing - d) / 2"': "A formula over inputs and results, to show, limit or optimise"},
}

# By word, or by table and word.
MEANINGS = {
    "title": "Shown with the result, and the name of its downloads",
    "units": '"SI" or "US", for display. On the page, the switch stands over it.',
    "format": "The study format, 1",
    "cautions": _one_of(CAUTION_MODES),
    ".material": "The default for every part",
    "heat_treated": '"before turning" or "after turning"',
    "fixed": "The stations that hold torque; by default, the first",
    "bearings": "The stations or distances with a rigid bearing",
    "thrust_bearing": "The bearing that takes axial force",
    "self_weight": "true if shafts and disks weigh along −y",
    "shear_deformation": "true to add shear to deflections",
    "name": "The prefix of its results",
    "at": "A station, or a distance along the line",
    "from": "The station that a distance counts from",
    **dict.fromkeys(("shaft.from", "plate.from", "coupling.from"), "The station at its start"),
    "to": "The station at its end",
    "on": "The shaft that it is on",
    "material": 'A grade such as "42CrMo4", one of [materials], or "?"',
    "section": 'A stock bar, tube or box, as { catalog = "metric-tube" }',
    "shape": _one_of(SHAPES),
    "walls": "Of a thin-walled section: [{ length, thickness }, ...]",
    "bore": "Bore",
    "width": "Width",
    "type": "A choice among whole couplings",
    "stress_correction": '"wahl" or "none"',
    "positions": "Of each fastener: [[x, y], ...]",
    "curve": "An attached engine curve, of which the peak counts",
    "log": "An attached log of torque against time",
    "friction": "{ force, coefficient, count }, with pressure or diameter",
    "pressure": "Pressure drop of a hydraulic motor",
    "sudden_stop": "true if the inertia stops dead",
    "cable": "Of a lever: { length, area, material }",
    "driven": "true if the efficiency is to divide the torque",
    "orders": "Torques that alternate so often in a turn: [{ order, amplitude }, ...]",
    "speed_range": "The lowest and the top speed",
    "direction": "Of the line to the mating wheel, from +y towards +z",
    "wheel": '"gear", "pulley" or "sprocket"',
    "hand": '"right" or "left", of a helical gear',
    "thrust": '"+x" or "-x": the way that the teeth push the shaft',
    "between": "Its two stations",
    "diameters": "Of its two wheels",
    "gear.teeth": "Of its two wheels",
    "reverses": "false for a belt or a chain",
    **dict.fromkeys(("support.stiffness", "mount.stiffness"), "Radial stiffness"),
    "clamped": "true if it does not tilt",
    "bearing": 'A rolling bearing such as "6206", or "?"',
    "reliability": "The share that reach the life, such as 0.9",
    "notch.kind": _one_of(NOTCHES),
    "notch.diameter": "Of a cross hole",
    "notch.length": "Engaged length of a spline",
    "standard": 'Of the key: "DIN 6885" or "ANSI B17.1"',
    "full_length": "true to check a keyseat at the largest moment along its hub",
    "criterion": '"goodman", "gerber", "soderberg", "elliptic" or "din743"',
    "miner": '"haibach", "elementary" or "original"',
    "finish": '"ground", "machined", "hot_rolled" or "forged"',
    "temperature": 'Such as "150 degC"',
    "overload_case": "Of DIN 743: 1 if an overload leaves the mean stress, 2 if all loads grow together",
    "duty.at": "The station whose speed and turns are given",
    "scale": "Multiplies every load; a table scales them by name",
    "tension_test": "{ diameter, length, force, extension }, which gives E",
    "torsion_test": "{ diameter, length, torque, twist }, which gives G",
    "grade": "A catalog grade that supplies the other properties",
    "steel": "true if its endurance limit may be estimated",
    "steel_group": 'Of DIN 743, such as "quenched_tempered"',
    **{f"document.{key}": caption for key, caption in CAPTIONS.items()},
    "seats": 'The diameters of hubs: "metric", "inch", a catalog, a list or a grid',
    "steps": "The diameters between seats, in the same forms",
    "mount.kind": _one_of(MOUNTS),
    "position": 'The middle of its seat, such as "55 mm"',
    "mount.width": "The length of its seat",
    "mount.diameter": "Pins its seat",
    "outside_diameter": "Of a disk",
}

# Where a word has another kind than elsewhere.
KINDS = {
    **dict.fromkeys(("support.stiffness", "mount.stiffness"), kinds.SPRING_RATE),
    **dict.fromkeys(("duty.at", "fatigue.temperature"), kinds.TEXT),
}
