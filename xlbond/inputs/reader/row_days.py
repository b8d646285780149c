"""The day of each row: from the best column of dates that it fills, or else from a title."""

import re
from datetime import date
from functools import cached_property

from xlbond.core.basics import calendars
from xlbond.core.basics.errors import attempt
from xlbond.inputs.cells import Row, is_blank
from xlbond.inputs.dates import date_reader
from xlbond.inputs.reader.blocks import text_of
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.contents import DAY
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import AS_OF, DEALT, ENDING, MOVED, PLAN, UNDATED

_VALUATION = "^(?!.*сдел).*(?:оценк|портфел|остат|позици|состояни|актив|valuation|holding|position)"


class RowDays:
    def __init__(self, part: Columns, titled: date | None) -> None:
        self._part, self.titled = part, titled
        self.taken: set[date] = set()
        """The days of titles that have served a row."""
        found = dating_columns(part)
        if titled and found and _is_of_another_event(part, found[0]):
            found = []
        settling = [at for at in found[1:] if (c := part.claims[at]) and c.rank[0] < UNDATED]
        self._columns = [
            (at, not re.search(f"(?:факт|actual).*(?:{PLAN})", squeezed(part.block.heading(at))))
            for at in [*found[:1], *settling]
        ]
        """The best column and its stand-ins, with whether the actual date is a cell's last."""

    def of(self, row: Row) -> object:
        for at, actual_is_last in self._columns:
            if cell := _day_in(row[at], actual_is_last):
                return cell
        if "side" in self._part.positions and Operation.BALANCE in map(operation_in, map(str, row)):
            words = text_of(row)
            if not re.search(ENDING, squeezed(words)):
                return self._eve
            return date_in(words) or self.titled
        if not self.titled or (self._columns and self._part.kind is TableKind.TRADES):
            return None
        self.taken.add(self.titled)
        return self.titled

    @cached_property
    def _eve(self) -> date | None:
        """The day before the first operation, on which a balance brought forward held."""
        rows = (self._part.block.rows[number] for number in self._part.block.body)
        cells = {_day_in(row[at], is_last) for row in rows for at, is_last in self._columns}
        read = date_reader(cells)
        days = [day for cell in cells if isinstance(day := attempt(read, cell), date)]
        return min(days) - calendars.DAY if days else None


def _day_in(cell: object, actual_is_last: bool) -> object:
    if not isinstance(cell, str):
        return cell
    if operation_in(cell) is Operation.BALANCE:
        return None
    if days := re.findall(DAY, cell):
        if len(days) == 2:
            return days[actual_is_last]
        cell = cell.strip(" /-–—\n")
    return None if is_blank(cell.strip(" /-–—")) else cell


def dating_columns(part: Columns) -> list[int]:
    """The accrued that was paid for a lot is that of the day of its purchase."""
    if re.search("покупк|приобрет|уплач|paid|purchase", part.heading_of("accrued")):
        return part.ranked.get("purchase date") or part.ranked.get("date", [])
    return part.ranked.get("date", [])


def _is_of_another_event(part: Columns, at: int) -> bool:
    """A valuation is of one day, so other dates are of something else, unless so headed."""
    accrued = part.heading_of("accrued") or part.heading_of("accrued per bond")
    if not accrued or re.search(DEALT, accrued) or part.positions.keys() & {"side", "payment kind"}:
        return False
    heading = squeezed(part.block.heading(at))
    is_valuation = part.titles.has(_VALUATION) or re.search(f"отчетн|текущ|{ENDING}|на\\d", accrued)
    is_of_one_day = any(re.search(f"(?i)\\bна (?:{DAY})", line) for line in part.block.preamble)
    is_undealt = part.kind is not TableKind.TRADES and (is_of_one_day or "операци" not in heading)
    is_as_of = re.search(f"^(?:дата|date)$|{AS_OF}", heading)
    is_varied = len(set(part.sample.cells(at))) > 1
    is_other = (is_valuation or is_undealt) and (is_varied or re.search(MOVED, heading))
    return bool(is_other and not is_as_of and not part.titles.of_payments)
