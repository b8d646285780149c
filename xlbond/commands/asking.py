"""The kinds of input that commands ask for."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from xlbond.catalog import Catalog, Entry
from xlbond.commands.declare import Flag, Input, Ribbon, Typed
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.functions.arguments import issue_reader
from xlbond.inputs.cards import is_card, read_card
from xlbond.inputs.cells import Grid, as_grid, is_range
from xlbond.inputs.dates import read_date
from xlbond.inputs.files import choose_sheet, parse_sheets, read_bytes
from xlbond.inputs.reader import (
    ChoiceError,
    Choices,
    ReportTable,
    Want,
    read_choices,
    read_range,
    read_report,
)


def nothing() -> None:
    """The default of an input that may stay empty."""


def value(read: Callable[[Any], object], prompt: Text, flag: Flag) -> Input:
    return Input(lambda _, cell: read(cell), Ribbon.ASK, prompt, flag)


def day(
    prompt: Text,
    option: str,
    help: str | None = None,
    *,
    default: Callable[[], date | None] | None = None,
    required: bool = False,
) -> Input:
    """A `required` option must be typed even where the ribbon takes the default."""
    flag = Flag(option, help, required=required, metavar="DATE")
    return Input(lambda _, cell: read_date(cell), Ribbon.ASK, prompt, flag, default)


def pasted_path(cell: object) -> Path:
    """Explorer's "Copy as path" puts a path in quotes."""
    return Path(str(cell).strip('" '))


def selected(cells: object) -> Grid:
    if not is_range(cells):
        raise BadInputError("select the table first, or any one cell inside it")
    return as_grid(cells)


def table(want: Want, argument: str, choices: Choices | None = None) -> Input:
    return Input(
        lambda _, cells: read_range(selected(cells), want, choices).not_empty(),
        Ribbon.SELECTION,
        flag=Flag(argument, typed=Typed.FILE),
        read_file=lambda _, path, sheet: read_report(path, want, sheet, choices).not_empty(),
        names_issues=True,
        with_columns=lambda typed: table(want, argument, read_choices(typed)),
    )


def second_table(want: Want, prompt: Text, flag: Flag) -> Input:
    """An optional range or file. `--sheet` and `--column` speak of the first table, not of it."""

    def read(source: object) -> ReportTable:
        try:
            if is_range(source):
                return read_range(as_grid(source), want).not_empty()
            return read_report(pasted_path(source), want).not_empty()
        except ChoiceError as error:
            raise BadInputError(
                "give this table alone and under plain headings, since no choice applies to it "
                "({cause})",
                cause=error.text,
            ) from None

    return Input(
        lambda _, cells: read(cells),
        Ribbon.SHEET_OR_FILE,
        prompt,
        flag,
        default=nothing,
        read_file=lambda _, path, _sheet: read(path),
        names_issues=True,
    )


def _issue_in_cell(catalog: Catalog, cell: object) -> Entry:
    return issue_reader(catalog)(cell)


def _issue_in_file(catalog: Catalog, path: Path, sheet: str | None) -> Entry:
    sheets = parse_sheets(read_bytes(path))
    cards = [title for title, rows in sheets.items() if is_card(rows)]
    return catalog.adopt(read_card(choose_sheet(sheets, sheet, cards)))


ISSUE = Input(
    _issue_in_cell,
    Ribbon.SUGGEST,
    Text("Issue: code, ISIN or name"),
    Flag("ISSUE", typed=Typed.CELL_OR_FILE),
    read_file=_issue_in_file,
    names_issues=True,
)
