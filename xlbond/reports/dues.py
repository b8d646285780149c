"""A statement's rows together: payments made twice or not at all, and the quantities paid on."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

from xlbond.catalog import Catalog, Entry
from xlbond.catalog.portfolio import BadPosition, Position, portfolio_of, positions
from xlbond.catalog.trades import followed, has_dates, read_book, reading_of
from xlbond.core import BadInputError, BondError, Payment, payments
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import ZERO, Amount, times
from xlbond.core.servicing.events import runs_past_schedule
from xlbond.inputs.reader import ReportTable
from xlbond.reports.comparing import SumFinding
from xlbond.reports.footer import Footer
from xlbond.reports.question import last_day_to_credit
from xlbond.reports.statement import StatementReader, SumKind

_Holder = tuple[Entry, str]
"""An issue, and the portfolio in lower case if both tables name portfolios."""


def mark_repeats(findings: Iterable[SumFinding]) -> None:
    """The same payment on the same bonds and account is due once, unless it was reversed."""
    first_rows: dict[object, int] = {}
    for finding in findings:
        if not (finding.paid and finding.record and finding.quantity and finding.theirs):
            continue
        due = (finding.entry, finding.paid.coupon.end, finding.kind)
        key, row = (*due, finding.account, abs(finding.quantity)), finding.record.number
        if finding.theirs < 0:
            first_rows.pop(key, None)
        elif (first := first_rows.setdefault(key, row)) != row:
            finding.breaks.insert(0, Text("the same payment as in row {row}", row=first))
            finding.ours, finding.is_repeat = ZERO, True


@dataclass(frozen=True)
class _OwnBonds:
    name: str
    portfolio: str
    quantity: Callable[[date], int]
    """At the end of a day. It refuses where that is not known."""


class Dues:
    """What the user's own holdings or trades say should be in a statement."""

    def __init__(
        self, catalog: Catalog, statement: StatementReader, table: ReportTable, footer: Footer
    ) -> None:
        self._statement, self._footer = statement, footer
        table = followed(table, date.min)
        self._by_portfolio = all(any(map(portfolio_of, t)) for t in (table, statement.table))
        self._held: dict[_Holder, list[_OwnBonds]] = defaultdict(list)
        self._strays: list[SumFinding] = []
        footer.show_reading([Text("Holdings: {line}", line=line) for line in reading_of(table)])
        if has_dates(table):
            self._read_trades(catalog, table)
        else:
            self._read_balances(catalog, table)
            footer.remark(Text("The holdings are balances, and are taken as constant."))

    def check(self, findings: list[SumFinding]) -> list[SumFinding]:
        """Adds its breaks to the findings, and gives new ones for what the statement lacks."""
        groups: dict[tuple[_Holder, date, SumKind | None], list[SumFinding]] = defaultdict(list)
        for finding in findings:
            is_balance = finding.kind is SumKind.ACCRUED and not finding.is_trade
            day = finding.paid.record_date if finding.paid else is_balance and finding.day
            if finding.entry and day:
                holder = self._holder(finding.entry, finding.portfolio)
                groups[holder, day, finding.kind].append(finding)
        for (holder, day, _), group in groups.items():
            _check_quantity(group, day, attempt(self._quantity, holder, day))
        valued = {day for _, day, kind in groups if kind is SumKind.ACCRUED}
        if len(valued) == 1:
            listed = {self._holder(f.entry, f.portfolio) for f in findings if f.entry}
            self._strays += self._left_out(listed, valued.pop())
        days = [f.day for f in findings if f.day and f.kind is not SumKind.ACCRUED]
        if not days:
            self._footer.remark(Text("The statement lists no payments, so none is looked for."))
            return self._strays
        first, last = self._statement.period() or (min(days), max(days))
        self._footer.show_reading(
            [Text("Payments due from {first} to {last} were looked for.", first=first, last=last)]
        )
        missing = [
            finding
            for holder in self._held
            for finding in self._due(holder, first, last)
            if not finding.paid or (holder, finding.paid.record_date, finding.kind) not in groups
        ]
        return missing + self._strays

    def _left_out(self, listed: set[_Holder], day: date) -> Iterator[SumFinding]:
        """The bonds that were held on the day of a valuation, and are not in it."""
        for holder, holdings in self._held.items():
            if holder not in listed and attempt(self._quantity, holder, day) != 0:
                error = BadInputError("held on {day}, and not in the statement", day=day)
                yield _stray(holdings[0].name, error)

    def _read_trades(self, catalog: Catalog, table: ReportTable) -> None:
        book = read_book(table, catalog)
        for stake in book.stakes:
            holding = _OwnBonds(stake.name, stake.portfolio, stake.ledger.quantity)
            self._held[self._holder(stake.entry, stake.portfolio)].append(holding)
        self._strays += (_stray(row.name, row.error) for row in book.strays if row.error)

    def _read_balances(self, catalog: Catalog, table: ReportTable) -> None:
        for line in positions(table, catalog):
            if isinstance(line, BadPosition) and not line.entry:
                self._strays.append(_stray(line.name, line.error))
            elif isinstance(line, Position | BadPosition) and line.entry:
                held = line.error if isinstance(line, BadPosition) else line.quantity
                holding = _OwnBonds(line.name, portfolio_of(line.record), partial(_constant, held))
                self._held[self._holder(line.entry, holding.portfolio)].append(holding)

    def _holder(self, entry: Entry, portfolio: str) -> _Holder:
        return entry, portfolio.casefold() if self._by_portfolio else ""

    def _quantity(self, holder: _Holder, day: date) -> int:
        return sum(holding.quantity(day) for holding in self._held.get(holder, ()))

    def _due(self, holder: _Holder, first: date, last: date) -> Iterator[SumFinding]:
        """Each payment of the period, as the finding that it makes if it is missing."""
        entry, holding = holder[0], self._held[holder][0]
        if isinstance(bond := attempt(entry.bond), BondError):
            yield _stray(holding.name, bond)
            return
        self._footer.use(entry)
        if runs_past_schedule(bond, first, last):
            yield _stray(holding.name, bond.cut_short())
        for paid in payments(bond, first, last):
            quantity = attempt(self._quantity, holder, paid.record_date)
            for kind, each in (
                (SumKind.COUPON, paid.interest),
                (SumKind.REPAYMENT, paid.principal),
            ):
                if quantity != 0 and each != 0:
                    finding = self._missing(holder, paid, kind, each, quantity)
                    if (limit := last_day_to_credit(bond, paid)) > last:
                        finding.remarks.append(Text("it may yet be credited by {day}", day=limit))
                    yield finding

    def _missing(
        self, holder: _Holder, paid: Payment, kind: SumKind, each: Amount, quantity: int | BondError
    ) -> SumFinding:
        entry, holding = holder[0], self._held[holder][0]
        ours = quantity if isinstance(quantity, BondError) else times(each, quantity)
        finding = SumFinding(
            record=None,
            name=holding.name,
            entry=entry,
            portfolio=holding.portfolio if self._by_portfolio else "",
            day=paid.day,
            quantity=quantity if isinstance(quantity, int) else None,
            kind=kind,
            currency=entry.bond().currency,
            theirs=ZERO,
            paid=paid,
        )
        if isinstance(ours, BondError):
            finding.refusal = ours.at(Text("not in the statement"))
        else:
            finding.ours = ours
            finding.breaks.append(Text("the payment was due, and is not in the statement"))
        return finding


def _check_quantity(group: list[SumFinding], day: date, held: int | BondError) -> None:
    """Rows of one payment are parts of it if they add up to the bonds held."""
    if _stated(group) == held:
        return
    mark_repeats(group)
    group = [finding for finding in group if not finding.is_repeat]
    stated, last = _stated(group), group[-1]
    if isinstance(held, BondError):
        for finding in group:
            finding.refusal = finding.refusal or held.at(Text("the holdings"))
    elif stated != held:
        text = Text(
            "the statement counts {stated} bonds, and {held} were held on {day}",
            stated=stated,
            held=held,
            day=day,
        )
        for finding in group:
            finding.breaks.append(text)
        if last.ours is not None and last.each is not None:
            last.ours += times(last.each, held - stated)


def _stated(group: Iterable[SumFinding]) -> int:
    """A row that gives one sum in two columns counts once, and a reversal counts against."""
    by_row = {f.record.number: (f.quantity or 0, f.theirs or 0) for f in group if f.record}
    return sum(-abs(count) if amount < 0 else abs(count) for count, amount in by_row.values())


def _constant(quantity: int | BondError, _: date) -> int:
    return known(quantity)


def _stray(name: str, error: BondError) -> SumFinding:
    """A holding whose payments cannot be looked for."""
    refusal = error.at(Text("the holdings"))
    return SumFinding(None, name, None, "", None, None, None, None, None, refusal=refusal)
