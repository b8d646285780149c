"""One row of trades or lots, as the moves that it makes."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property, partial

from xlbond.catalog.entry import Entry
from xlbond.catalog.portfolio import (
    BadPosition,
    Position,
    portfolio_of,
)
from xlbond.core import BadInputError, Balance, BondError, Gap, Trade
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import Amount, half_up, times
from xlbond.core.servicing.ledger import ANY_DAY, Move
from xlbond.inputs.cells import is_blank, shown
from xlbond.inputs.dates import date_reader
from xlbond.inputs.numbers import read_count, read_number, thousands_in
from xlbond.inputs.reader import ChoiceError, Operation, ReportTable, TableKind
from xlbond.inputs.reader.contents import number_in
from xlbond.inputs.reader.operations import side_in_title
from xlbond.inputs.reader.remarks import UNSETTLED
from xlbond.inputs.reader.roles import claim_of, squeezed
from xlbond.inputs.reader.stems import MOVED
from xlbond.inputs.reader.titles import names_place
from xlbond.inputs.tables import TableRow

ACCRUED = ("accrued", "accrued per bond")
_SUMS = ("price", "amount", *ACCRUED)
_REPO = re.compile(r"(?i)^(?!.*\b(?:не|без|кроме|not?)\b).*\b(?:репо|repo)\b")
_OF_A_SALE = re.compile(r"(?i)продаж|получен|sale|sold|received")
_SOLD = re.compile(
    r"(?i)^(?:кол\S* )?(?:(?:продан|списан|выбыл|реализован)\w*|(?:quantity )?sold)"
    r"(?:\W+(?:шт|кол|qty).*)?$"
)
_BALANCE = re.compile(r"(?i)^(?!.*измен).*(?:остат|позици|balance|position|holding)")
_LATE_DAYS = 14
"""How long after a repayment a broker may still report it."""


@dataclass(slots=True)
class TradeRow:
    """A row of the user's table, and what was made of it."""

    record: TableRow
    name: str
    portfolio: str
    entry: Entry | None
    moves: list[Move] = field(default_factory=list)
    error: BondError | None = None
    """Why the row is refused."""
    doubt: Text | None = None
    """Why it needs attention, though it is used."""
    note: Text | None = None
    doubted: int = 0
    """Which of the moves the doubt is about."""
    is_pending: bool = False
    """Whether it is refused only because it has not settled."""

    def is_refused_by(self, last: date) -> bool:
        return bool(self.error) and not (self.is_pending and self.moves[0].day > last)

    def doubt_within(self, first: date, last: date) -> Text | None:
        """The accrued of a trade matters only to the period that it falls in."""
        days = (move.day for move in self.moves[self.doubted :][:1])
        return self.doubt if any(first <= day <= last for day in days) else None


class RowReader:
    def __init__(self, table: ReportTable) -> None:
        self._table, self._is_lots = table, table.kind is TableKind.LOTS
        self._dated = "purchase date" if self._is_lots else "date"
        self._read_day = date_reader([*table.column(self._dated), *table.column("sale date")])
        self._accrued = [role for role in ACCRUED if role in table.figures]
        thousands = thousands_in(cell for role in self._accrued for cell in table.column(role))
        self._read_money = partial(read_number, thousands=thousands)
        self._is_of_sales = any(_OF_A_SALE.search(table.headings[r]) for r in self._accrued)
        self._sold = [at for at, heading in table.others.items() if _SOLD.search(heading)]
        heading = table.headings.get("quantity", "")
        self._is_balances = bool(_BALANCE.search(heading))
        self._is_running = bool(re.search("(?i)остат|сальдо|balance", heading)) and any(
            re.search(MOVED, squeezed(other)) for other in table.others.values()
        )

    def read(self, line: Position | BadPosition) -> TradeRow:
        record = line.record
        row = TradeRow(record, line.name, portfolio_of(record), line.entry)
        day = attempt(record.read, self._dated, self._read_day)
        operation = attempt(self._table.operation, record)
        try:
            if row.entry and operation in (Operation.COUPON, Operation.REPAYMENT):
                _check_payment(row, row.entry, known(day), known(operation))
            elif isinstance(line, BadPosition):
                known(line.error)
            elif self._is_lots:
                self._read_lot(row, line, known(day))
            else:
                row.moves = [self._move(row, line, known(day), known(operation))]
        except BondError as error:
            row.error = error.with_traceback(None)
            # A balance that cannot be read leaves the days before it unknown too.
            is_balance = operation is Operation.BALANCE
            since = day if isinstance(day, date) and not is_balance else ANY_DAY
            row.moves = [Gap(since, row.error)]
        return row

    def _read_lot(self, row: TradeRow, line: Position, bought: date) -> None:
        is_held = is_empty(row.record.get("sale date"))
        sold = None if is_held else row.record.read("sale date", self._read_day)
        if line.quantity < 0 or (sold and sold < bought):
            raise BadInputError(
                "a lot's quantity cannot be below zero, nor its sale precede its purchase"
            ).at(row.record.place)
        gone = self._sold_part(row, line.quantity if sold else 0)
        quantity = line.quantity + gone * (self._is_balances and bool(self._sold))
        if gone > quantity or (gone and not sold and not self._is_balances):
            raise BadInputError(
                "'{label}' shows that the lot is sold in part; give each part a row",
                label=self._table.others[self._sold[0]],
            ).at(row.record.place)
        line = replace(line, quantity=quantity if sold else line.quantity)
        paid = None if self._is_of_sales else self._their_accrued(row, line, bought)
        row.moves = [Trade(bought, line.quantity, paid)]
        if sold:
            line = replace(line, quantity=gone)
            received = self._their_accrued(row, line, sold) if self._is_of_sales else None
            row.moves.append(Trade(sold, -gone, received))
            row.doubted = int(self._is_of_sales)

    def _sold_part(self, row: TradeRow, whole: int) -> int:
        cells = [row.record.cells[at] for at in self._sold if not is_empty(row.record.cells[at])]
        return read_count(cells[0]) if cells and number_in(cells[0]) != 0 else whole

    def _move(self, row: TradeRow, line: Position, day: date, operation: Operation | None) -> Move:
        quantity = line.quantity
        day = settled_on(line, self._table, day)
        if mark := _marked(self._table, row.record, UNSETTLED):
            row.is_pending = True
            raise BadInputError(
                "the row is marked '{text}'; delete the row, or the mark if the row counts",
                text=shown(mark),
            ).at(row.record.place)
        if operation is Operation.REPO or is_repo(self._table, row.record):
            raise BadInputError(
                "a repo is not a purchase or a sale; account for it apart, and remove the row"
            ).at(row.record.place)
        if operation is Operation.BALANCE or (operation is None and self._is_balances):
            return Balance(day, quantity)
        if self._is_running:
            raise BadInputError(
                "'{label}' may be the balance after the trade; give the trade's own quantity",
                label=self._table.headings["quantity"],
            ).at(row.record.place)
        if operation is Operation.BUY and quantity < 0:
            raise BadInputError(
                "a purchase has a quantity below zero; correct the side or the sign"
            ).at(row.record.place)
        if operation is Operation.SELL and quantity < 0 and self._has_unsigned_sales:
            raise BadInputError(
                "other sales have no minus, so this one may be a reversal; "
                "delete it with the sale that it reverses, or delete the minus"
            ).at(row.record.place)
        quantity = -abs(quantity) if operation is Operation.SELL else quantity
        return Trade(day, quantity, self._their_accrued(row, line, day))

    @cached_property
    def _has_unsigned_sales(self) -> bool:
        unsigned = (row for row in self._table if (number_in(row.get("quantity")) or 0) > 0)
        return any(attempt(self._table.operation, row) is Operation.SELL for row in unsigned)

    def _their_accrued(self, row: TradeRow, line: Position, day: date) -> Amount | None:
        """For the whole trade. Its sign only shows which way the money went."""
        record, bond, quantity = row.record, line.bond, abs(line.quantity)
        role = next((role for role in self._accrued if not is_empty(record.get(role))), None)
        if role is None:
            return None
        unit = self._table.units.get(role)
        stated = (unit and unit.currency) or self._table.currency(record)
        if stated not in (None, bond.currency):
            row.doubt = Text(
                "the row's accrued is in {stated}, and the issue is in {currency}; ours is used",
                stated=stated,
                currency=bond.currency,
            )
            return None
        figure = attempt(record.read, role, self._read_money)
        if isinstance(figure, BondError):
            row.doubt = figure.text
            return figure
        figure, each = abs(figure), attempt(bond.accrued_in_a_trade, day)
        is_of_one = role == "accrued per bond"
        if not is_of_one and quantity > 1 and isinstance(each, Decimal):
            # A bare heading "НКД" stands over either, and the two differ at least twofold.
            is_of_one = abs(figure - each) * 10 < each
            row.note = Text("the accrued is taken as that of one bond") if is_of_one else None
        theirs, ours = half_up(figure * quantity if is_of_one else figure), times(each, quantity)
        if isinstance(ours, BondError):
            row.note = Text("the table's accrued is used unchecked: {cause}", cause=ours)
        elif theirs != ours:
            row.doubt = Text(
                "the table's accrued, {theirs}, is used; ours is {ours}", theirs=theirs, ours=ours
            )
        return theirs


def check_sides(table: ReportTable) -> None:
    """Trades without a side or a minus are purchases, unless something may tell them apart."""
    is_balances = _BALANCE.search(table.headings.get("quantity", ""))
    if "side" in table.positions or table.is_signed or is_balances or table.kind is TableKind.LOTS:
        return
    titled = {table.operation(record) is not None for record in table}
    sums = {at: table.headings[role] for role, at in table.positions.items() if role in _SUMS}
    columns = table.others | sums
    labels = [h for at, h in columns.items() if _may_tell_sales(h, [r.cells[at] for r in table])]
    titles = dict.fromkeys(table.section(record) for record in table)
    labels += (title for title in titles if _may_head_sales(title, is_alone=len(titles) == 1))
    if len(titled) > 1:
        labels = [table.section(record) for record in table if table.operation(record)]
    if labels and False in titled:
        raise ChoiceError(
            "the trades may all be purchases, or '{label}' may tell the sales; "
            "add a column headed side (операция)",
            label=labels[0],
        )


def _may_head_sales(title: str, *, is_alone: bool) -> bool:
    """Among several, any title may that names no account, day or bond."""
    is_neutral = is_alone or not title or names_place(title) or re.search(r"\d{4}", title)
    return bool(re.match(r"(?i)[\d. ]*(?:списан|расход|вывод)", title)) or not is_neutral


def _may_tell_sales(heading: str, cells: list[object]) -> bool:
    """By its words or its signs, or because its meaning is unknown and it sorts the rows."""
    texts = {shown(cell) for cell in cells if not is_empty(cell)}
    numbers = list(filter(None, map(number_in, cells)))
    speaks_of_sale = any(side_in_title(text) is Operation.SELL for text in (heading, *texts))
    sorts = len(set(cells)) == 2 or (len(texts) > 1 and not numbers)
    has_both_signs = len({number > 0 for number in numbers}) > 1
    return bool(texts) and (speaks_of_sale or has_both_signs or (sorts and not claim_of(heading)))


def _check_payment(row: TradeRow, entry: Entry, day: date, operation: Operation | None) -> None:
    """A redemption that the terms do not know has taken bonds away."""
    repaid = (coupon.end for coupon in entry.bond().known_coupons if coupon.repayment_if_known)
    if operation is Operation.REPAYMENT and not any(
        0 <= (day - end).days <= _LATE_DAYS for end in repaid
    ):
        raise BadInputError(
            "the terms have no repayment on {day}; if bonds were given up, enter a sale", day=day
        ).at(row.record.place)
    row.note = Text("a payment, not a trade: payments are taken from the terms")


def settled_on(line: Position, table: ReportTable, day: date) -> date:
    days = table.days_to_settle(line.record)
    return line.bond.calendars.working.add(day, days) if days else day


def is_repo(table: ReportTable, record: TableRow) -> bool:
    """A repo's legs are often a sale and a purchase, which only the board or a remark tells."""
    return _marked(table, record, _REPO) is not None


def _marked(table: ReportTable, record: TableRow, mark: re.Pattern[str]) -> str | None:
    cells = (record.cells[at] for at in (*table.typing, *table.others))
    return next((c for c in cells if isinstance(c, str) and mark.search(c[:200])), None)


def is_empty(cell: object) -> bool:
    return is_blank(cell) or str(cell).strip() in ("-", "–", "—")
