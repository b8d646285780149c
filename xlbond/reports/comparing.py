"""One row of a statement against our amounts."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

from xlbond.catalog import Catalog, Entry
from xlbond.catalog.portfolio import BadPosition, Position, portfolio_of
from xlbond.catalog.trade_rows import settled_on
from xlbond.core import BadInputError, BondError, MissingDataError, Payment
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import ZERO, half_up, times
from xlbond.inputs.currencies import ROUBLE
from xlbond.inputs.tables import TableRow
from xlbond.reports.causes import causes
from xlbond.reports.question import Question, last_day_to_credit, no_payment, payment_of
from xlbond.reports.statement import Stated, StatementReader, StatementRow, SumKind


@dataclass(slots=True)
class SumFinding:
    """What came of one sum. It agrees if it has no break and no refusal."""

    record: TableRow | None
    """None for what the statement lacks."""
    name: str
    entry: Entry | None
    portfolio: str
    day: date | None
    quantity: int | None
    kind: SumKind | None
    currency: str | None
    theirs: Decimal | None
    ours: Decimal | None = None
    each: Decimal | None = None
    """Ours for one bond, in the row's currency."""
    is_trade: bool = False
    is_repeat: bool = False
    account: tuple[str, ...] = ()
    paid: Payment | None = None
    breaks: list[Text] = field(default_factory=list)
    refusal: BondError | None = None
    remarks: list[Text] = field(default_factory=list)
    """What a reader should know, though it is no break."""

    @property
    def agrees(self) -> bool:
        return not self.breaks and self.refusal is None


class Comparer:
    def __init__(self, catalog: Catalog, statement: StatementReader) -> None:
        self._catalog, self._statement = catalog, statement
        self._payment_of = cache(payment_of)

    def findings(self, line: Position | BadPosition) -> list[SumFinding]:
        row = self._statement.row(line.record, line.quantity or 0)
        if isinstance(line, Position) and row.is_trade and isinstance(row.day, date):
            row.day = settled_on(line, self._statement.table, row.day)
        found = [self._finding(line, row, stated) for stated in row.sums]
        if row.echo:
            echo, first = self._finding(line, row, row.echo), found[0]
            if first.agrees:
                first.refusal = echo.refusal
                first.breaks = [Text("the accrued per bond: {cause}", cause=c) for c in echo.breaks]
        if row.slip:
            found[0].breaks.append(row.slip)
        if all(finding.agrees for finding in found) and (currency := found[0].currency):
            found[0].refusal = self._statement.unexplained(line.record, row, currency)
        # A zero beside another sum only fills a column, unless something was due.
        return [f for f in found if not (f.agrees and f.theirs == 0)] or found[:1]

    def _finding(
        self, line: Position | BadPosition, row: StatementRow, stated: Stated
    ) -> SumFinding:
        own = line.currency if isinstance(line, BadPosition) else line.bond.currency
        finding = SumFinding(
            line.record,
            line.name,
            line.entry if isinstance(line, Position) else None,
            portfolio_of(line.record),
            row.day if isinstance(row.day, date) else None,
            line.quantity,
            stated.kind,
            stated.currency or own,
            stated.amount if isinstance(stated.amount, Decimal) else None,
            is_trade=row.is_trade,
        )
        if isinstance(line, BadPosition):
            finding.refusal = line.error
        else:
            finding.refusal = row.fault or attempt(self._compare, finding, line, row, stated)
        return finding

    def _compare(
        self, finding: SumFinding, line: Position, row: StatementRow, stated: Stated
    ) -> None:
        bond, day = line.bond, known(row.day)
        if stated.kind is not SumKind.ACCRUED:
            finding.paid = self._payment_of(bond, day)
            if finding.paid is None and stated.amount == 0 and len(row.sums) > 1:
                finding.ours = ZERO
                return
            if finding.paid is None:
                raise no_payment(day)
            credited = self._statement.leftovers.credited_on(line.record)
            if credited and credited > last_day_to_credit(bond, finding.paid):
                raise BadInputError(
                    "due on {day}, and received on {received}; ask the payer about the delay",
                    day=finding.paid.day,
                    received=credited,
                )
            finding.account = self._statement.account(line.record)
            if (delay := (day - finding.paid.day).days) > 0:
                late = Text("due on {day}; days late: {count}", day=finding.paid.day, count=delay)
                finding.remarks.append(late)
        theirs, quantity = known(stated.amount), line.quantity
        if self._statement.is_of_trades:
            # Among trades, a sign only shows which way the bonds or the money went.
            quantity = -abs(quantity) if theirs < 0 and row.is_trade else abs(quantity)
        question = Question(line.entry, bond, day, stated.kind, row.is_trade, finding.paid)
        ours, rate = times(question.answer, quantity), Decimal(1)
        column = self._statement.table.currency(line.record)
        if column not in (None, finding.currency, bond.currency):
            raise BadInputError("the row's sums are in different currencies; give them in one")
        if finding.currency != bond.currency:
            if theirs and theirs == ours:
                finding.breaks.append(
                    Text(
                        "the figure is the sum in {currency}, and is stated in {stated}",
                        currency=bond.currency,
                        stated=finding.currency,
                    )
                )
            rate = self._rate(finding, line, question)
            ours = _converted(question.to_convert * Fraction(rate), quantity, theirs, stated)
        if stated.may_be_net and abs(theirs) < abs(ours):
            raise BadInputError("the sum is after tax; add the tax withheld, or the sum before tax")
        finding.ours, finding.each = ours, half_up(question.answer * rate)
        if ours == theirs or finding.breaks:
            return
        if row.tax and theirs + row.tax == ours:
            finding.breaks.append(Text("the sum is after tax"))
        elif finding.currency != bond.currency and self._is_at_rate(day, question, line, theirs):
            finding.breaks.append(Text("converted at the rate of {day}", day=day))
        else:
            unexplained = Text("no usual cause gives their figure")
            finding.breaks += causes(question, quantity, theirs, rate) or [unexplained]

    def _rate(self, finding: SumFinding, line: Position, question: Question) -> Decimal:
        currency = question.bond.currency
        if finding.currency != ROUBLE:
            raise BadInputError(
                "the row is in {stated}, and the issue is in {currency}; it is not compared",
                stated=finding.currency,
                currency=currency,
            )
        day = question.paid.day if question.paid else question.day
        if question.is_trade and not question.paid:
            day = self._statement.trade_day(line.record) or self._likely_day(
                finding, line, question
            )
        rate = self._catalog.currency_rates(currency).get(day)
        if rate is None:
            raise MissingDataError(
                "the rate of {currency} for {day} is not known; update the rates or supply them",
                currency=currency,
                day=day,
            )
        finding.remarks.append(
            Text("{currency} at {rate}, the rate of {day}", currency=currency, rate=rate, day=day)
        )
        return rate

    def _likely_day(self, finding: SumFinding, line: Position, question: Question) -> date:
        """A trade is made on its settlement day, or on the working day before."""
        days = [line.bond.calendars.working.add(question.day, -1), question.day]
        rates = self._catalog.currency_rates(line.bond.currency)
        fitting = [d for d in days if self._is_at_rate(d, question, line, finding.theirs or ZERO)]
        # A day whose rate is unknown might have given their figure, so it comes before a break.
        day = [*fitting, *(d for d in days if rates.get(d) is None), *days][0]
        finding.remarks.append(Text("there is no trade date, and {day} is taken for it", day=day))
        return day

    def _is_at_rate(self, day: date, question: Question, line: Position, theirs: Decimal) -> bool:
        """Whether the rate of that day gives their figure."""
        rate = self._catalog.currency_rates(line.bond.currency).get(day)
        return rate is not None and abs(theirs) in _roundings(
            question.to_convert * Fraction(rate), abs(line.quantity)
        )


def _roundings(per_bond: Fraction, quantity: int) -> tuple[Decimal, Decimal]:
    """No rule says whether the roubles are rounded per bond or on the total, so both are right."""
    return times(half_up(per_bond), quantity), half_up(per_bond * quantity)


def _converted(per_bond: Fraction, quantity: int, theirs: Decimal, stated: Stated) -> Decimal:
    each, on_total = _roundings(per_bond, quantity)
    if stated.is_per_bond and theirs == half_up(per_bond, 8) * quantity:
        return theirs
    return on_total if theirs == on_total else each
