from datetime import datetime, time

import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shaftopt.inputs import Attachments, InputError
from shaftopt.inputs.logs import load_log
from shaftopt.inputs.logs.columns import log_meaning
from shaftopt.inputs.tables import Column, Table, read_table
from shaftopt.inputs.tables.columns import plain_numbers, read_figures
from shaftopt.inputs.tables.frames import with_frames_attached
from shaftopt.inputs.tables.grids import Grid
from tests.inputs.samples import workbook

HEADER = "time [s],torque [N*m]\n"


def read(data, **hints):
    files = Attachments({"log": data.encode() if isinstance(data, str) else data})
    return load_log({"file": "log", **hints}, files, "load.log")


def is_the_sample(log):
    return log.times.tolist() == approx([0, 1.5, 3]) and log.torques.tolist() == approx([100, -250, 50])


@pytest.mark.parametrize(
    ("data", "hints"),
    [
        (HEADER + "0,100\n1.5,-250\n3,50", {}),
        ("Rig 4\nZeit;Drehzahl;Drehmoment\nms;1/min;kNm\n1000;5;0,1\n2500;5;-0,25\n4000;5;0,05", {}),
        ("T [N*m]\tt [min]\n100\t0\n-250\t0.025\n50\t0.05", {}),
        ("t [µs],torque [N*m]\n0,100\n1500000,-250\n3000000,50", {}),
        ("time_s,torque_Nm,T [degC]\n0,100,20\n1.5,-250,20\n3,50,20", {}),
        ("time,torque\n0 s,100 N*m\n1500 ms,-0.25 kN*m\n3 s,50 N*m", {}),
        ("Time,Torque (Nm)\n10:59:59,100\n11:00:00.5,-250\n11:00:02,50", {}),
        ("Timestamp,Torque (Nm)\n2024-02-29T23:59:59,100\n2024-03-01T00:00:00.5,-250\n2024-03-01T00:00:02,50", {}),
        ("0,100\n1.5,-250\n3,50", {"time_unit": "s", "torque_unit": "N*m"}),
        (
            "x,a,b\n0,1,100\n1.5,1,-250\n3,1,50",
            {"time_column": 1, "time_unit": "s", "torque_column": "b", "torque_unit": "Nm"},
        ),
        (HEADER + "0,100\n1.5,-250\n3,50\nmax,100\nEnd of the run", {}),
        (workbook(Sheet=[["time [s]", "torque [N*m]"], [0, 100], [1.5, -250], [3, 50]]), {}),
    ],
)
def test_forms_of_one_log(data, hints):
    assert is_the_sample(read(data, **hints))


@pytest.mark.parametrize("moment", [lambda s: time(8, 0, s), lambda s: datetime(2024, 1, 1, 0, 0, s)])
def test_a_workbooks_own_times(moment):
    book = workbook(Sheet=[["time", "torque [N*m]"], [moment(0), 1], [moment(2), 3], [moment(5), 2]])
    assert read(book).times.tolist() == [
        0,
        2,
        5,
    ]


@pytest.mark.parametrize(
    "index",
    [
        pandas.Index([0, 1.5, 3], name="time [s]"),
        pandas.to_timedelta([0, 1.5, 3], "s"),
        pandas.to_datetime([0, 1.5, 3], unit="s"),
    ],
)
def test_a_series(index):
    files = Attachments({})
    raw = with_frames_attached({"log": pandas.Series([100, -250, 50], index, name="torque [N*m]")}, files)
    assert is_the_sample(load_log(raw["log"], files, "log"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("time,torque [N*m]\n0,1\n1,2", "time_unit"),
        ("time [s],torque\n0,1\n1,2", "torque_unit"),
        ("time [s],torque [%]\n0,1\n1,2", "known to hold torque"),
        ("time [s],torque x10 [N*m]\n0,1\n1,2", "torque_unit"),
        ("time [s],torque left [N*m],torque right [N*m]\n0,1,1\n1,2,3", "torque_column"),
        ("speed [rpm],torque [N*m]\n1000,1\n2000,2", "known to hold time"),
        ("time,torque [N*m]\n10:30,1\n10:31,2", "two ways"),
        ("time,torque [N*m]\n01/02/2024 10:30:00,1\n01/02/2024 10:31:00,2", "two ways"),
        (HEADER + "0,1\n2,2\n1,3", "row 4: the time runs backwards"),
        (HEADER + "1,1\n1,2", "no length"),
        (HEADER + "0,1\n1,OVER\n2,3", '"OVER" is not a number'),
        (HEADER + "0,1\n1,2\n2,OVER", '"OVER" is not a number'),
        (HEADER + "0,1\n1,2\n,9", "has no time"),
        (HEADER + "0,1\n1,2,5\n2,3", "3 cells"),
        (HEADER + "0,1\n1,2\nmax,9\n2,3", "row 4"),
        (HEADER + "0,0\n1,0", "zero throughout"),
        (HEADER + "0,1", "two or more rows"),
        (HEADER, "no numbers"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(InputError) as caught:
        read(data)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,1\n1,\n2,NaN\n3,2", "empty in row 3 and in 1 more"),
        ("0,1\n1,5\n1,2\n2,3", "time repeats in row 4"),
        ("".join(f"{second + 500 * (second > 20)},{second % 3}\n" for second in range(40)), "jumps by 501 s"),
        ("0,10\n1,-9999\n2,30", "code for a lost reading"),
        ("".join(f"{second},{90 if second == 5 else second % 3}\n" for second in range(200)), "any other torque"),
    ],
)
def test_warnings(rows, words):
    assert any(note.startswith("Warning") and words in note for note in read(HEADER + rows).notes)


@pytest.mark.parametrize("header", ["seconds", "Secs", "Elapsed seconds"])
def test_a_header_that_is_its_own_unit(header):
    assert is_the_sample(read(f"{header},torque [N*m]\n0,100\n1.5,-250\n3,50\n"))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.from_regex(r"[-+]?[0-9]{1,4}(\.[0-9]{2,4})?([eE]-?[0-9])?", fullmatch=True), min_size=1, max_size=4))
def test_a_plain_column_reads_at_once_as_it_does_cell_by_cell(cells):
    column = Column("torque [N*m]", log_meaning("torque [N*m]"), cells, 0)
    table = Table("log", Grid([], [], ";"), [column])
    if (numbers := plain_numbers(column)) is not None:
        assert (read_figures(table, column), table.notes) == ([(one, "") for one in numbers], [])


def test_what_may_be_thousands_is_not_plain():
    assert plain_numbers(Column("torque", log_meaning("torque"), ["950", "1.250"], 0)) is None


def test_a_log_may_be_longer_than_other_tables(monkeypatch):
    monkeypatch.setitem(read_table.__kwdefaults__, "most_rows", 10)
    text = HEADER + "".join(f"{second},5\n" for second in range(1100))
    assert len(read(text).times) == 1100
    with pytest.raises(InputError, match="too many rows"):
        read_table("log", Attachments({"log": text.encode()}), "", log_meaning, suits=bool)
