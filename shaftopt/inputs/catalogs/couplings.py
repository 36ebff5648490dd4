"""A user's list of flexible couplings: a row for each type, with its stiffness and ratings."""

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.quantities import Amount
from shaftopt.inputs.quantities.kinds import SPEED, STIFFNESS, TORQUE
from shaftopt.inputs.tables import Table, read_amounts, read_table
from shaftopt.inputs.tables.columns import read_figures
from shaftopt.inputs.tables.headers import Term, Vocabulary
from shaftopt.inputs.tables.table import listed

_TERMS = {
    "name": Term((), "type, size, model, designation"),
    "stiffness": Term((STIFFNESS,), "dynamic stiffness, ctdyn, ct dyn, cdyn, ct"),
    "rated_torque": Term((TORQUE,), "nominal torque, tkn"),
    "max_torque": Term((TORQUE,), "maximum torque, peak torque, tkmax, tk max"),
    "allowable_vibratory_torque": Term((TORQUE,), "vibratory torque, continuous vibratory torque, tkw"),
    "max_speed": Term((SPEED,), "maximum speed, nmax"),
}
_VOCABULARY = Vocabulary(_TERMS, "coupling torsional permitted permissible")


def read_coupling_table(name: str, files: Files, place: str) -> Table:
    return read_table(
        name,
        files,
        place,
        _VOCABULARY.meaning,
        suits=lambda one: bool(one.columns_of("stiffness")),
        sheet_fix="Keep the couplings in a file of their own.",
    )


def lists_couplings(table: Table) -> bool:
    return any(table.columns_of(field) for field in ("stiffness", "rated_torque"))


def read_couplings(name: str, files: Files, place: str) -> tuple[dict[str, dict[str, object]], list[str]]:
    """Each row's fields, by where it stands in the file; and notes on the reading."""
    table = read_coupling_table(name, files, place)
    for row, fault in table.faults.items():
        raise InputError(f"{table.place}, {table.where(row)}", fault)
    columns = {field: _cells(table, field) for field in _TERMS if table.columns_of(field)}
    if not {"name", "stiffness"} <= columns.keys() or not table.lines:
        found = listed([column.header for column in table.columns])
        problem = 'a list of couplings needs rows under the columns "name" and "stiffness [N*m/rad]".'
        raise InputError(table.place, f"{problem} It has {found}.")
    if unread := [column.header for column in table.columns if not column.meaning.field]:
        table.note(f"nothing is read from {listed(unread)}. The columns read are {', '.join(_TERMS)}.", warning=True)
    rows: dict[str, dict[str, object]] = {
        f"{table.place}, {table.where(row)}": {field: cells[row] for field, cells in columns.items() if cells[row]}
        for row in range(len(table.lines))
    }
    return rows, table.notes


def _cells(table: Table, field: str) -> list[Amount | str | None] | list[str]:
    column, *rivals = table.columns_of(field)
    if rivals:
        raise InputError(
            table.place, f"{quoted(column.header)} and {quoted(rivals[0].header)} both give {field}. Keep one."
        )
    if field == "name":
        return [str(cell) for cell in column.cells]
    amounts = read_amounts(column, read_figures(table, column))
    for row, amount in enumerate(amounts):
        if isinstance(amount, str):
            raise InputError(f"{table.place}, {table.where(row, column)}", amount)
    return amounts
