"""The columns of a statement that are not compared, and yet may contradict those that are."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal

from xlbond.core import BadInputError, BondError
from xlbond.core.basics.errors import attempt
from xlbond.inputs.cells import shown
from xlbond.inputs.dates import read_date
from xlbond.inputs.reader import ReportTable
from xlbond.inputs.reader.contents import is_day, is_number
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.roles import MONEY, claim_of, squeezed, unit_in
from xlbond.inputs.reader.stems import COUNT, DEALT, EACH, OF_A_PERIOD, OPENING, PLAN
from xlbond.inputs.tables import TableRow

_RECEIVED = re.compile("зачисл|перечисл|получен|поступ|оплач|итог|всего|receiv|credit|paid|total")
_OF_ANOTHER_THING = re.compile(
    f"{COUNT}|{EACH}|{OPENING}|{PLAN}|{OF_A_PERIOD}|запериод|шт|комис|fee|commission|%"
    "|референс|^ref|^id|tkt$|ticket|^код|номер|№|^(?:дебет|кредит)$"
)


class Leftovers:
    def __init__(self, table: ReportTable, read_money: Callable[[object], Decimal]) -> None:
        self._read_money = read_money
        unread = {"amount", "net amount"} & table.positions.keys() - table.figures.keys()
        columns = table.others | {table.positions[role]: table.headings[role] for role in unread}
        self._sums = {at: heading for at, heading in columns.items() if _may_be_a_sum(heading)}
        self._receipts = [at for at, text in columns.items() if _RECEIVED.search(squeezed(text))]

    def credited_on(self, record: TableRow) -> date | None:
        """The day in a column such as "Дата поступления"."""
        cells = filter(is_day, (record.cells[at] for at in self._receipts))
        days = (attempt(read_date, cell) for cell in cells)
        return max((day for day in days if isinstance(day, date)), default=None)

    def unexplained(
        self, record: TableRow, explained: set[Decimal], currency: str, *, is_accrued: bool
    ) -> BondError | None:
        """The first sum that the row's arithmetic does not give.

        Beside the accrued stand prices and values, so only a sum of about its size is judged.
        """
        for at, heading in self._sums.items():
            cell, unit = record.cells[at], unit_in(heading)
            figure = attempt(self._read_money, cell) if is_number(cell) else None
            if not isinstance(figure, Decimal) or abs(figure) in explained:
                continue
            if unit and (unit.power or unit.currency not in (None, currency)):
                continue
            total = max(explained)
            is_near = total / 2 < abs(figure) < total * 2
            if is_accrued:
                is_rival = is_near and not re.search(DEALT, squeezed(heading))
            else:
                is_rival = is_near or at in self._receipts or bool(figure and claim_of(heading))
            if is_rival:
                return BadInputError(
                    "'{label}' is {figure}, which the row's other sums do not give; "
                    "check it, and delete the column if it is another figure",
                    label=shown(heading),
                    figure=figure,
                )
        return None


def _may_be_a_sum(heading: str) -> bool:
    claim, text = claim_of(heading), squeezed(heading)
    if _OF_ANOTHER_THING.search(text) or date_in(heading):
        return False
    return not claim or claim.role in {*MONEY} - {"tax"} or bool(_RECEIVED.match(text))
