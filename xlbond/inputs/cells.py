"""Cells and ranges as Excel sends them."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from xlbond.core.basics.errors import BadInputError, BondError, MissingDataError

Row = Sequence[Any]
Grid = Sequence[Row]
Reader = Callable[[Any], Any]
"""Gives the value of one cell, or refuses it."""

DASHES = ("-", "–", "—")
"""What people type in a cell to say that it has no value."""

ERROR_BASE = -2146828288
"""An error cell arrives as this plus its number."""
ERROR_NAMES = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_ERROR_TEXT = re.compile(
    r"#(N/A|Н/Д|(?:NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC|ПУСТО|ДЕЛ/0|ЗНАЧ|ССЫЛКА|ЧИСЛО)!|(?:NAME|ИМЯ)\?)"
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad"))


def tidy(text: str) -> str:
    """Without invisible characters, and with every run of spaces of any kind made one."""
    return " ".join((text if text.isascii() else text.translate(_INVISIBLE)).split())


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def error_in(cell: object) -> str | None:
    """The name of the error that a cell holds, if it holds one."""
    if type(cell) is int and 2000 <= cell - ERROR_BASE < 2100:
        return ERROR_NAMES.get(cell - ERROR_BASE, "#ERROR")
    found = _ERROR_TEXT.match(cell) if isinstance(cell, str) else None
    return found.group() if found else None


def filled(cell: object) -> object:
    """The cell, provided that it holds a value."""
    if is_blank(cell):
        raise BadInputError("the cell is empty")
    if error := error_in(cell):
        kind: type[BondError] = MissingDataError if error in ("#N/A", "#Н/Д") else BadInputError
        raise kind("the cell holds the error {error}; correct that first", error=error)
    return cell


def read_text(cell: object) -> str:
    cell = filled(cell)
    return tidy(cell) if isinstance(cell, str) else shown(cell)


def shown(cell: object) -> str:
    """A cell's content, short enough to quote in a message."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = error_in(cell) or tidy(str(cell))
    return text if len(text) <= 60 else text[:59] + "…"


def is_range(value: object) -> bool:
    return isinstance(value, tuple | list)


def as_grid(value: Any) -> Grid:
    """Rows of cells. A flat list is a row, as it is in Excel."""
    if not is_range(value):
        return ((value,),)
    if not value or not is_range(value[0]):
        return (value or (None,),)
    rows: Grid = value
    return rows


def rectangular(rows: Grid) -> Grid:
    widths = set(map(len, rows))
    if len(widths) <= 1:
        return rows
    width = max(widths)
    return [[*row, *[None] * (width - len(row))] for row in rows]
