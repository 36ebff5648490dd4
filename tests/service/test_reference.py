"""The editor's help, against the tables and fields that a study is read with."""

import pytest

from shaftopt.inputs.quantities.parsing import parse_quantity
from shaftopt.service.jobs import reference, wording
from shaftopt.study.reading import KEYS


def test_every_key_and_field_has_its_meaning():
    topics = {topic["key"]: topic["fields"] for topic in reference.topics()}
    assert {*KEYS, *reference.FIELDS} <= {*topics, *(field["name"] for field in topics[""])}
    assert [(key, field["name"]) for key, fields in topics.items() for field in fields if not field["meaning"]] == []


def test_no_wording_outlives_its_field():
    fields = [(topic["key"], field["name"]) for topic in reference.topics() for field in topic["fields"]]
    known = {name for key, word in fields for name in (word, f"{key}.{word}")}
    assert {*wording.MEANINGS, *wording.KINDS} <= known


def test_each_unit_can_be_typed_as_it_is_shown():
    for topic in reference.topics():
        for field in (field for field in topic["fields"] if field.get("SI")):
            kind = wording.KINDS.get(f"{topic['key']}.{field['name']}") or reference._quantities()[field["name"]].kind
            for system in ("SI", "US"):
                assert parse_quantity(f"2 {field[system]}", kind, "") == pytest.approx(2 * kind.shown_in(system).factor)
