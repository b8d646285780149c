"""One reader for every table that users bring, from a range or from a file."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self, TypeVar

from xlbond.core.basics.errors import BadInputError, BondError, Text, place
from xlbond.inputs import limits
from xlbond.inputs.cells import Grid, Row, is_blank, rectangular, shown
from xlbond.inputs.numbers import thousands_in
from xlbond.inputs.totals import TotalRows, is_total_label
from xlbond.inputs.units import (
    Measure,
    StatedUnit,
    check_title,
    one_unit,
    rescales,
    unit_alone,
    unit_of,
)
from xlbond.inputs.words import Vocabulary

T = TypeVar("T")

_HEADER_WITHIN = 100
_MEASURES = {
    "quantity": Measure.PIECES,
    "allotted": Measure.PIECES,
    "accrued": Measure.MONEY,
    "coupon": Measure.MONEY,
    "roubles": Measure.MONEY,
    "rate": Measure.PERCENT,
}
"""What a column of this name holds, in any table. The other columns take no unit."""

_Rank = tuple[bool, int, bool]


@dataclass(frozen=True)
class Layout:
    """The columns of a kind of table, each with its spellings, the most telling first."""

    columns: dict[str, str]
    required: tuple[str, ...]
    headless: tuple[str, ...] = ()
    """The order of the columns in a table without a header, if one is accepted."""
    resembling: dict[str, str] = field(default_factory=dict)
    """For each optional column, a pattern of headings that may be meant for it.

    Passing over such a column would change the result without a word, so it is refused.
    """

    @cached_property
    def headings(self) -> Vocabulary[str]:
        return Vocabulary(self.columns)


@dataclass(frozen=True)
class Frame:
    """Where a table stands in its grid, and which column is which. Rows count from 0."""

    positions: dict[str, int]
    headings: dict[str, str]
    header: Row
    """The cells that state the columns' units."""
    titles: Sequence[int]
    body: Sequence[int]
    measures: dict[str, Measure]
    """The columns of figures."""
    details: list[int]
    """The columns that a total leaves empty."""
    repeats: Collection[int] = ()
    """The rows of the body that head the same columns again."""
    captions: Collection[int] = ()
    checks_every_unit: bool = False


@dataclass(frozen=True, slots=True)
class TableRow:
    """One row of a table, which knows its number for messages."""

    number: int
    cells: Row
    table: "Table"

    def get(self, name: str) -> Any:
        position = self.table.positions.get(name)
        return None if position is None else self.cells[position]

    def read(self, name: str, reader: Callable[[Any], T]) -> T:
        """The cell, in the whole units of its heading. A row that may be a total has no figures."""
        if name in _MEASURES and (doubt := self.table.doubts.get(self.number)):
            raise doubt.at(self.place)
        try:
            return reader(self.table.converted(name, self.get(name)))
        except BondError as error:
            raise error.at(self.table.headings.get(name, name)).at(self.place) from None

    def optional(self, name: str, reader: Callable[[Any], T]) -> T | None:
        return None if is_blank(self.get(name)) else self.read(name, reader)

    @property
    def place(self) -> Text:
        return Text("row {number}", number=self.number)


class Table:
    """The rows under the header, without titles, empty rows, repeated headers and totals."""

    def __init__(self, grid: Grid, layout: Layout, frame: Frame | None = None) -> None:
        limits.check_shape(len(grid), max(map(len, grid), default=0))
        self._rows = rectangular(grid)
        self._frame = frame = frame or _frame_of(self._rows, layout)
        self.positions, self.headings = frame.positions, frame.headings
        self.figures = frame.measures
        key, body, headers = self.positions.get(layout.required[0], 0), frame.body, frame.repeats
        unit_rows = {n for n in body if n not in headers and _is_units(self._rows[n], key)}
        self._numbers = [
            n for n in body if n not in unit_rows and n not in headers and n not in frame.captions
        ]
        top = [n for n in sorted(unit_rows) if not self._numbers or n < self._numbers[0]]
        self.units = self._read_units([frame.header, *(self._rows[n] for n in top)])
        for number in body:
            try:
                self._check_units(self._rows[number], number in headers or number in unit_rows)
            except BondError as error:
                raise error.at(Text("row {number}", number=number + 1)) from None
        if frame.measures.keys() - self.units.keys():
            for number in frame.titles:
                for cell in self._rows[number]:
                    check_title(cell)
        self.doubts: dict[int, BondError] = {}
        """By row number, why a row may be a total."""
        self._drop_totals(key)
        self._thousands = {
            name: "" if unit.measure is Measure.PERCENT else thousands_in(self.column(name))
            for name, unit in self.units.items()
            if unit.power
        }

    def _read_units(self, rows: Grid) -> dict[str, StatedUnit]:
        """The unit of each column, from the header and from the rows that hold only units."""
        units: dict[str, StatedUnit] = {}
        measures = self.figures
        for name in self.positions if self._frame.checks_every_unit else measures:
            at = self.positions[name]
            with place(self.headings.get(name, name)):
                for cell in (row[at] for row in rows if row):
                    if unit := one_unit(units.get(name), unit_alone(cell) or unit_of(cell)):
                        unit.check(measures.get(name))
                        units[name] = unit
        return units

    def _check_units(self, row: Row, is_heading: bool) -> None:
        """Refuses a later header, a caption or a remark that puts figures in another unit."""
        stated = self._read_units([row]) if is_heading else {}
        figures = {name: self.positions[name] for name in self.figures}
        is_caption = not any(re.search(r"\d", str(row[at])) for at in figures.values())
        for name, at in figures.items():
            unit, above = stated.get(name), self.units.get(name)
            if not unit and at + 1 < len(row) and at + 1 not in self.positions.values():
                beside = unit_alone(row[at + 1])
                unit = beside if beside and rescales(beside) and not is_heading else None
            # A second header without a unit would leave its rows in the thousands of the first.
            is_bare_header = is_heading and any(map(str.isalpha, str(row[at] or "")))
            if (unit or (is_bare_header and rescales(above))) and _scale(unit) != _scale(above):
                raise BadInputError(
                    "'{unit}' is not the unit of the column's heading; "
                    "give the whole column in one unit, and state it in the heading",
                    unit=unit.text if unit else shown(row[at]),
                )
            if is_caption and not above and not is_heading:
                for cell in row:
                    check_title(cell)

    def _drop_totals(self, key: int) -> None:
        summed = {
            self.positions[name]: measure is Measure.PIECES
            for wanted in (Measure.PIECES, Measure.MONEY)
            for name, measure in self.figures.items()
            if measure is wanted
        }
        rows = [self._rows[number] for number in self._numbers]
        totals = TotalRows(rows, key, summed, self._frame.details)
        self.total_rows = [self._numbers[at] + 1 for at in totals.found]
        self.doubts = {self._numbers[at] + 1: doubt for at, doubt in totals.doubts.items()}
        self._numbers = [n for at, n in enumerate(self._numbers) if at not in totals.found]

    def pass_over(self, rows: Collection[int]) -> None:
        self._numbers = [number for number in self._numbers if number + 1 not in rows]

    def converted(self, name: str, cell: object) -> object:
        unit = self.units.get(name)
        return unit.convert(cell, self._thousands[name]) if unit and unit.power else cell

    def __iter__(self) -> Iterator[TableRow]:
        return (TableRow(number + 1, self._rows[number], self) for number in self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def not_empty(self) -> Self:
        if not self._numbers:
            raise BadInputError("the table has a header but no rows")
        return self

    def column(self, name: str) -> list[Any]:
        if name not in self.positions:
            return []
        return [self._rows[number][self.positions[name]] for number in self._numbers]


def _frame_of(rows: Grid, layout: Layout) -> Frame:
    """The table under the first row that names the layout's columns, or one with no header."""
    top, positions = find_header(rows, layout) or (-1, _assume_order(rows, layout))
    header = rows[top] if top >= 0 else ()
    _check_resemblance(header, layout, positions)
    body = [n for n in range(top + 1, len(rows)) if rows[n] != header]
    measures = {name: _MEASURES[name] for name in positions if name in _MEASURES}
    repeats = {
        number
        for number in body
        if all(
            layout.headings.get(rows[number][positions[name]]) == name
            for name in reversed(layout.required)
        )
    }
    return Frame(
        positions,
        {name: shown(header[at]) for name, at in positions.items() if header},
        header,
        range(max(top, 0)),
        body,
        measures,
        [at for name, at in positions.items() if measures.get(name) in (None, Measure.PERCENT)],
        repeats,
        checks_every_unit=True,
    )


def _scale(unit: StatedUnit | None) -> tuple[int, str]:
    if unit and unit.measure is Measure.LOTS:
        return 0, "lots"
    return (unit.power, unit.currency or "RUB") if unit else (0, "RUB")


def find_header(rows: Grid, layout: Layout) -> tuple[int, dict[str, int]] | None:
    """The first row that names every required column, and where each column is."""
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        matches = _matches(row, layout)
        if all(name in matches for name in layout.required):
            for ranked in matches.values():
                if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
                    raise BadInputError(
                        "two columns are headed '{label}'", label=shown(row[ranked[0][1]])
                    )
            return number, {name: ranked[0][1] for name, ranked in matches.items()}
    return None


def _check_resemblance(header: Row, layout: Layout, positions: dict[str, int]) -> None:
    for name, pattern in layout.resembling.items():
        for position, cell in enumerate(() if name in positions else header):
            if position not in positions.values() and re.search(pattern, str(cell or ""), re.I):
                raise BadInputError(
                    "the column '{text}' may be meant as {names}; head it so, or leave it out",
                    text=shown(cell),
                    names=layout.headings.named(name),
                )


def _matches(row: Row, layout: Layout) -> dict[str, list[tuple[_Rank, int]]]:
    """The candidates for each column. A wrong unit ranks last, and a plain unit breaks a tie."""
    matches: dict[str, list[tuple[_Rank, int]]] = {}
    for position, cell in enumerate(row):
        if found := layout.headings.ranked(cell):
            (name, spelling), unit = found, unit_of(cell)
            is_wrong = bool(unit and not unit.fits(_MEASURES.get(name)))
            is_unusual = bool(unit and (unit.power or unit.currency not in (None, "RUB")))
            matches.setdefault(name, []).append(((is_wrong, spelling, is_unusual), position))
    return {name: sorted(ranked) for name, ranked in matches.items()}


def _assume_order(rows: Grid, layout: Layout) -> dict[str, int]:
    top = rows[:_HEADER_WITHIN]
    first = next((row for row in top if sum(not is_blank(cell) for cell in row) > 1), ())
    named = _matches(first, layout)
    # Under a known heading, only a cell that is nothing but a number shows the row to be data.
    number = r"^[-+\d\s.,]+$" if named else r"\d"
    has_digits = any(re.search(number, str(cell)) for cell in first if not is_blank(cell))
    width = len(rows[0]) if rows else 0
    left = next((at for at in range(width) if any(not is_blank(row[at]) for row in top)), 0)
    extra = range(left + len(layout.headless), width)
    if has_digits and all(is_blank(row[at]) for row in top for at in extra):
        return dict(zip(layout.headless, range(left, width), strict=False))
    raise BadInputError(
        "no header row names the columns {columns}; add or rename the headings",
        columns=[layout.headings.named(name) for name in layout.required if name not in named],
    )


def is_data(row: Row, key: int) -> bool:
    """False for an empty row, a row of totals or a row of units. `key` is the naming column."""
    labels = row if is_blank(row[key]) else [row[key]]
    return not (_is_units(row, key) or any(map(is_total_label, labels)))


def _is_units(row: Row, key: int) -> bool:
    """Whether a row is empty, or holds only the units of its columns."""
    return is_blank(row[key]) and holds_only_units(row)


def holds_only_units(row: Row) -> bool:
    return all(
        is_blank(cell) or shown(cell).strip("()[]") == "-" or unit_alone(cell) for cell in row
    )
