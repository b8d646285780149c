"""Files as people save them: text in any usual encoding, CSV, JSON and workbooks."""

import codecs
import csv
import io
import json
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

from xlbond.core.basics.errors import BadInputError, place
from xlbond.inputs import limits
from xlbond.inputs.cells import Grid, is_blank
from xlbond.inputs.printouts import dos_text, read_printout
from xlbond.inputs.tables import Layout, Table, find_header

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DELIMITERS = "\t;|,"


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        limits.check_size(path.stat().st_size, most)
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise BadInputError("there is no such file; check the name and the folder") from None
    except OSError as error:
        raise BadInputError("it cannot be read: {cause}", cause=error.strerror) from None
    limits.check_size(len(data), most)
    return data


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def decode(data: bytes) -> str:
    """UTF-16 or UTF-8 where the bytes show it, and otherwise windows-1251."""
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = data.decode("utf-16")
        elif data.count(0, 0, 200) > 5:
            little = data[1:200:2].count(0) > data[0:200:2].count(0)
            text = data.decode("utf-16-le" if little else "utf-16-be")
        else:
            try:
                text = data.decode("utf-8")
            except UnicodeDecodeError:
                text = data.decode("utf-8" if data.startswith(codecs.BOM_UTF8) else "cp1251")
    except UnicodeDecodeError:
        raise _not_text() from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise _not_text()
    if not text.strip():
        raise BadInputError("it is empty")
    return text


def parse_json(text: str) -> Any:
    limits.check_nesting(text)
    try:
        return json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise BadInputError(
            "the JSON is broken or cut short at line {line}; save or fetch it again",
            line=error.lineno,
        ) from None
    except (ValueError, ArithmeticError):
        raise BadInputError("the JSON holds a number that cannot be read") from None


def parse_csv(text: str) -> Grid:
    if text.lstrip().startswith("<"):
        raise BadInputError("it is a web page or XML, not a table; save it as xlsx or CSV")
    limits.check_shape(max(text.count("\n"), text.count("\r")), 1)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    delimiter = declared[1] if declared else _delimiter(text)
    # The exchange leaves quotation marks in names as they are. That is harmless if they pair up.
    paired = not any(line.count('"') % 2 for line in text.splitlines())
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=not paired)
    try:
        rows = [[_unwrap(cell) for cell in row] for row in reader]
    except csv.Error:
        raise BadInputError(
            "a quotation mark is left open or stray at or above line {line}", line=reader.line_num
        ) from None
    limits.check_shape(len(rows), max(map(len, rows)))
    return [[], *rows[1:]] if declared else rows


def parse_sheets(data: bytes, *, markup: bool = False) -> dict[str, Grid]:
    """The sheets that hold anything, by name. CSV is one sheet without a name.

    With `markup`, a report may also be a web page, or a zip of reports.
    """
    if is_workbook(data):
        from xlbond.inputs.workbooks import read_workbook, zipped_reports

        files = zipped_reports(data) if markup else None
        found = read_workbook(data) if files is None else _sheets_of_files(files)
    else:
        found = _sheets_of_text(data, markup)
        if list(found) == [""]:
            return found
    sheets = {
        name: rows
        for name, rows in found.items()
        if any(not is_blank(cell) for row in rows for cell in row)
    }
    if not sheets:
        raise BadInputError("it is empty")
    return sheets


def _sheets_of_text(data: bytes, markup: bool) -> dict[str, Grid]:
    if markup and b"<" in data[:1000]:
        from xlbond.inputs.markup import declared_text, read_markup

        if (text := declared_text(data) or decode(data)).lstrip().startswith("<"):
            return read_markup(text)
    text = (markup and dos_text(data)) or decode(data)
    printed = read_printout(text) if markup and len(text) < limits.MB else None
    return {"": printed or parse_csv(text)}


def _sheets_of_files(files: dict[str, bytes]) -> dict[str, Grid]:
    sheets: dict[str, Grid] = {}
    cells = 0
    for file, data in files.items():
        with place(file):
            for name, rows in parse_sheets(data, markup=not is_workbook(data)).items():
                sheets[f"{file}/{name}" if name else file] = rows
                cells += sum(map(len, rows))
        if cells > limits.CELLS:
            raise BadInputError("its files hold more than {most} cells", most=limits.CELLS)
    return sheets


def choose_sheet(sheets: dict[str, Grid], name: str | None, likely: list[str]) -> Grid:
    """The sheet asked for, or else the only one that is likely."""
    names = [name] if name else likely or list(sheets)[:1]
    if len(names) > 1 or names[0] not in sheets:
        raise BadInputError(
            "choose a sheet with --sheet: {names}", names=list(sheets) if name else names
        )
    return sheets[names[0]]


def read_table(path: Path, layout: Layout, sheet: str | None = None) -> Table:
    sheets = parse_sheets(read_bytes(path))
    headed = [name for name, rows in sheets.items() if find_header(rows, layout)]
    return Table(choose_sheet(sheets, sheet, headed), layout)


def _delimiter(text: str) -> str:
    """The one found on most lines. Commas count for half, since they also mark decimals."""
    lines = re.sub(r'"[^"]*"', "", text[:50_000]).splitlines()[:200]
    return max(
        _DELIMITERS,
        key=lambda mark: sum(mark in line for line in lines) / (2 if mark == "," else 1),
    )


def _unwrap(cell: str) -> str:
    """Exporters write ="0012" and '=A1 so that Excel leaves the text as it is."""
    if cell.startswith(("'=", "'+", "'-", "'@")):
        return cell[1:]
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _not_text() -> BadInputError:
    return BadInputError("it is neither text nor a workbook; save it as xlsx, xls, ods or CSV")
