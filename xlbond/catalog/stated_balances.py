"""Balances that a table of trades states in passing. They show that it did not begin at nothing."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from xlbond.catalog.trade_rows import TradeRow
from xlbond.core import BadInputError, BondError, Ledger, Trade
from xlbond.core.basics.errors import attempt
from xlbond.inputs.cells import shown
from xlbond.inputs.reader import ReportTable
from xlbond.inputs.reader.contents import DAY, is_whole, number_in
from xlbond.inputs.reader.roles import claim_of

_BALANCE = re.compile("(?i)остат|сальдо|balance")
_LAST_COUNT = re.compile(r"(?i)[:\s](\d+)(?: ?(?:шт|pcs)\w*)?\.?$")
_OF_MONEY = re.compile(r"(?i)денеж|средств|\bдс\b|руб|cash")


def check_balance_lines(table: ReportTable) -> None:
    """Refuses trades under a line such as "Остаток на начало периода: 100"."""
    for line in table.lines:
        text = re.sub(DAY, "", line).strip()
        count = _LAST_COUNT.search(text)
        if not count or not _BALANCE.search(text) or _OF_MONEY.search(text):
            continue
        if not int(count[1]):
            return
        raise BadInputError(
            "'{text}' is a balance outside the table; give it a row with its issue, "
            "its date and the operation balance (остаток)",
            text=shown(line),
        )


def running_balance_fault(
    table: ReportTable, rows: list[TradeRow], ledger: Ledger
) -> BondError | None:
    """A column of running balances must show, on each day, what the trades have left."""
    for at, heading in _running_columns(table):
        stated: dict[date, list[TradeRow]] = defaultdict(list)
        for row in rows:
            if row.moves and isinstance(row.moves[0], Trade) and is_whole(row.record.cells[at]):
                stated[row.moves[0].day].append(row)
        for day, group in stated.items():
            held = attempt(ledger.quantity, day)
            if isinstance(held, int) and all(number_in(r.record.cells[at]) != held for r in group):
                return BadInputError(
                    "the trades leave {held} bonds on {day}, and '{label}' says otherwise; "
                    "add the opening balance or the missing trades",
                    held=held,
                    day=day,
                    label=heading,
                ).at(group[-1].record.place)
    return None


def _running_columns(table: ReportTable) -> Iterator[tuple[int, str]]:
    for at, heading in table.others.items():
        claim = claim_of(heading)
        is_count = claim and claim.role == "quantity" and not _OF_MONEY.search(heading)
        if is_count and _BALANCE.search(heading):
            yield at, heading
