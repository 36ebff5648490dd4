"""The bodies and the responses, as OpenAPI describes them. The engine does the checking, and words the errors."""

from typing import Any

from shaftopt.inputs.curves.curve import CURVE_HINTS
from shaftopt.inputs.datasheets.request import CHOICES
from shaftopt.inputs.logs import LOG_HINTS
from shaftopt.inputs.sheets.fields import CAUTION_MODES, SIZE_FIELDS, SWITCHES
from shaftopt.service.jobs.outputs import MEDIA_TYPES
from shaftopt.service.messages import JSON
from shaftopt.solving.answer import Step
from shaftopt.study.language.cautions import CHECKS
from shaftopt.study.language.title_fields import TitleFields
from shaftopt.study.loads.sources import LOAD_KEYS
from shaftopt.study.reading import KEYS
from shaftopt.tasks.layout.mounts import KINDS, PASSED_ON
from shaftopt.tasks.swap import FIELDS as SWAP_FIELDS

Schema = dict[str, Any]
_TEXT: Schema = {"type": "string"}
_NUMBER: Schema = {"type": "number"}
_MAYBE_NUMBER: Schema = {"type": ["number", "null"]}
_UNITS: Schema = {"enum": ["SI", "US"], "description": "Units of display."}
_MODE: Schema = {"enum": list(CAUTION_MODES)}
_BINARY: Schema = {"type": "string", "format": "binary"}
_REFUSALS = {
    401: "The token is missing or wrong.",
    403: "The Host or the Origin is foreign.",
    404: "There is no such thing.",
    408: "The body arrived too slowly.",
    409: "The service is stopping.",
    413: "The body is too large.",
    422: "The input cannot be used, or needs more time or memory than the service allows.",
    429: "The queue is full.",
}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _map(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _object(properties: Schema, *required: str, **more: Any) -> Schema:
    return {"type": "object", "properties": properties, **({"required": list(required)} if required else {}), **more}


def _closed(properties: Schema, *required: str, **more: Any) -> Schema:
    return _object(properties, *required, additionalProperties=False, **more)


def _fields(descriptions: dict[str, str]) -> Schema:
    known: dict[str, Schema] = {name: {"type": ["boolean", "string", "null"]} for name in SWITCHES}
    known["cautions"] = {"enum": [*CAUTION_MODES, None]}
    plain = {"type": ["string", "number", "null"]}
    return {name: known.get(name, plain) | {"description": text} for name, text in descriptions.items()}


def _one_or_more(table: Schema) -> Schema:
    return {"anyOf": [table, _list(table)]}


def _study() -> Schema:
    names = _one_or_more(_TEXT)
    shaft = ("length", "diameter", "bore", "bore_ratio", "wall", "end_diameter", "section", "material")
    known = {
        "title": _TEXT,
        "units": _UNITS,
        "format": {"const": 1},
        "cautions": {
            "description": "One mode for every caution, or a mode for each with a default for the rest.",
            "anyOf": [_MODE, _closed(dict.fromkeys(("default", *CHECKS), _MODE))],
        },
        "document": _closed({key: {"type": ["string", "integer"]} for key in TitleFields._fields}),
        "materials": _map(_ref("Table")),
        "fixed": names,
        "bearings": _one_or_more(_ref("Value")),
        "thrust_bearing": names,
        "shaft": _one_or_more(_object(dict.fromkeys(shaft, _ref("Value")), description="A shaft, with its section.")),
        "load": _one_or_more(
            _closed({key: _ref("Value") for key in LOAD_KEYS} | {"curve": _ref("Curve"), "log": _ref("Log")})
        ),
        **dict.fromkeys(
            ("plate", "coupling", "gear", "spring", "fasteners", "disk", "notch", "support", "duty"),
            _one_or_more(_ref("Table")),
        ),
        **dict.fromkeys(("variables", "outputs", "limits"), _ref("Table")),
        "goal": _closed(dict.fromkeys(("minimise", "minimize", "maximise", "maximize"), names)),
    }
    example = {
        "shaft": {"length": "1.2 m", "diameter": {"catalog": "metric-bar"}, "material": "42CrMo4"},
        "load": {"power": "45 kW", "speed": "1450 rpm"},
        "limits": {"twist": "1 deg"},
    }
    properties = {key: known.get(key, _ref("Value")) for key in KEYS} | {"files": _ref("Files")}
    return _closed(properties, description="The tables of a study file.", examples=[example])


def _layout() -> Schema:
    study = _study()["properties"]
    mount = {"name": _TEXT, "kind": {"enum": list(KINDS)}, "position": _TEXT | {"description": "Of the seat's middle."}}
    own = {
        "layout": _ref("Table"),
        "mount": _list(_object(mount, "kind", "position", additionalProperties=True)),
        "files": _ref("Files"),
    }
    about = "What sits on a shaft, and where. A mount also takes the fields of a load, a disk or a support."
    return _closed({key: study[key] for key in PASSED_ON} | own, "mount", description=about)


def _answer() -> Schema:
    status = {"enum": ["pass", "fail", "solved", "infeasible", "error"]}
    design = {
        "status": status,
        "values": _map({"type": ["number", "string", "null"]}),
        "governing": _list(_TEXT),
        "use": _map(_MAYBE_NUMBER) | {"description": "By limit: 1 at its bound, and more beyond it."},
        "cautions": _list(_ref("Caution")) | {"description": "What the limits leave out; empty when all is well."},
        "steps": _list(_object(dict.fromkeys(Step._fields, _NUMBER), *Step._fields))
        | {"description": "Of a layout, in its mounts' coordinates."},
        "reason": _TEXT,
        "row": _map(_TEXT) | {"description": "A spec sheet's cells, or where a data sheet prints the load."},
        "notes": _list(_TEXT),
    }
    answer = {
        "format": {"const": 1},
        "version": _TEXT,
        "title": _TEXT,
        "status": status,
        "proof": {"enum": ["exact", "local", "heuristic"]},
        "bound": _MAYBE_NUMBER | {"description": "Of a search that stopped short: no design beats this on the goal."},
        "gap": _MAYBE_NUMBER | {"description": "The share by which the answer might then still improve."},
        "method": _TEXT,
        "goals": _list(_object({"name": _TEXT, "sense": {"enum": ["minimise", "maximise"]}})),
        "knee": {"type": ["integer", "null"]},
        "designs": _list(_object(design, "status", "values", "governing", "cautions")),
        "points": _object({"speed": _list(_NUMBER), "torque": _list(_NUMBER)}, description="Of a curve."),
        "units": _map(_TEXT),
        "notes": _list(_TEXT),
        "advice": {"type": "object"},
    }
    return _object(answer, "format", "status", "designs", "units", "notes", description="Values are SI.")


def components() -> Schema:
    scalar = {"type": ["string", "number", "boolean"]}
    opened = dict.fromkeys(("min", "max", "step", "target", "tolerance"), scalar) | {
        "choices": {"type": "array"},
        "catalog": _one_or_more(_TEXT),
        "sweep": {"type": "boolean"},
    }
    common = {"units": _UNITS, "files": _ref("Files")}
    curve = {
        "file": _TEXT | {"description": "The name of an attached file."},
        "points": _list(_list(scalar)),
        **dict.fromkeys(("torque_polynomial", "power_polynomial"), _list(_NUMBER)),
        **dict.fromkeys(("min_speed", "max_speed"), _TEXT),
        **_fields({hint: SIZE_FIELDS[hint] for hint in CURVE_HINTS}),
    }
    sheet = {"spec_sheet": _TEXT | {"description": "The name of the attached sheet, where there are several files."}}
    caution = {"check": _TEXT | {"examples": list(CHECKS)}, "text": _TEXT | {"description": "The figure and the cure."}}
    line = {"type": "integer", "minimum": 1, "description": "In the text of the study, counted from 1."}
    slip = {"place": _TEXT, "message": _TEXT, "line": line}
    others = _list(_ref("Slip")) | {"description": "The study's further slips."}
    pumps, engine = "Name,Torque [N*m]\nPump,300\n", "speed [rpm],torque [N*m]\n1000,180\n2000,228\n3000,200\n"
    return {
        "Value": {
            "description": 'Fixed, as "25 mm"; open, as "?", a range, choices or a catalog; or a formula, as "=0.6*d".',
            "anyOf": [scalar, _object(opened), {"type": "array"}],
        },
        "Table": _map(_ref("Value")),
        "Files": _map({"anyOf": [_TEXT, _closed({"base64": _TEXT}, "base64")]})
        | {"description": "Curves, catalogs and sheets by name: each its text, or its bytes in base64."},
        "Curve": {"anyOf": [_TEXT, _closed(curve)]},
        "Log": {"anyOf": [_TEXT, _closed(dict.fromkeys(("file", *LOG_HINTS), scalar), "file")]},
        "Study": _study(),
        "Layout": _layout(),
        "StudyText": _closed({"toml": _TEXT, "files": _ref("Files")}, "toml"),
        "Duty": _closed(_fields(SIZE_FIELDS) | common, examples=[{"torque": "300 N*m", "max_stress": "40 MPa"}]),
        "Sheet": _closed(
            sheet | _fields(SIZE_FIELDS | CHOICES) | common,
            "files",
            examples=[{"material": "316", "files": {"a.csv": pumps}}],
        ),
        "Swap": _closed(
            _fields(SWAP_FIELDS) | {"units": _UNITS, "cautions": _MODE},
            "diameter",
            examples=[{"diameter": "50 mm", "bore_ratio": 0.7}],
        ),
        "CurveRequest": _closed(curve | common, examples=[{"files": {"engine.csv": engine}}]),
        "Answer": _answer(),
        "Rows": _object({"format": {"const": 1}, "rows": _list(_map(_TEXT))}, "format", "rows"),
        "Example": _object({"toml": _TEXT, "files": _map(_TEXT)}, "toml", "files"),
        "Health": _object({"status": {"const": "ok"}, "version": _TEXT}, "status", "version"),
        "Caution": _object(caution, "check", "text"),
        "Slip": _object(slip, "place", "message"),
        "Error": _object(slip | {"others": others}, "place", "message"),
    }


def body(*names: str, also: str = "") -> Schema:
    content = {JSON: {"schema": _ref(names[0]) if len(names) == 1 else {"anyOf": list(map(_ref, names))}}}
    if also:
        content[also] = {"schema": _TEXT if also == MEDIA_TYPES["study"] else _BINARY}
    return {"requestBody": {"required": True, "content": content}}


def responses(name: str, downloads: bool = False) -> dict[int | str, Schema]:
    others = [*MEDIA_TYPES.values(), "application/zip"] if downloads else []
    content = {media: {"schema": _BINARY} for media in others} | {JSON: {"schema": _ref(name)}}
    error = {JSON: {"schema": _ref("Error")}}
    return {
        200: {"description": "The answer, feasible or not." if downloads else "Found.", "content": content},
        **{status: {"description": text, "content": error} for status, text in _REFUSALS.items()},
    }
