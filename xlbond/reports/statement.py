"""What each row of a statement says: which sums, of which kind, and in which currency."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum
from functools import partial

from xlbond.catalog.portfolio import portfolio_of
from xlbond.catalog.report_period import period_in
from xlbond.catalog.trade_rows import is_repo
from xlbond.core import BadInputError, BondError
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import ZERO, Amount, half_up
from xlbond.inputs.cells import DASHES, is_blank
from xlbond.inputs.dates import date_reader
from xlbond.inputs.numbers import read_number, thousands_in
from xlbond.inputs.reader import Operation, ReportTable, TableKind
from xlbond.inputs.reader.roles import claim_of
from xlbond.inputs.tables import TableRow
from xlbond.inputs.units import unit_of
from xlbond.reports.leftovers import Leftovers


class SumKind(Enum):
    ACCRUED = Text("accrued")
    COUPON = Text("coupon")
    REPAYMENT = Text("repayment")


PER_BOND = "accrued per bond"
_NAMED = {
    "accrued": SumKind.ACCRUED,
    PER_BOND: SumKind.ACCRUED,
    "coupon": SumKind.COUPON,
    "repayment": SumKind.REPAYMENT,
}
_PLAIN = ("amount", "net amount")
_PAID = {Operation.COUPON: SumKind.COUPON, Operation.REPAYMENT: SumKind.REPAYMENT}
_OWNER = re.compile(
    r"(?i)сч[её]т\w* (?:депо|№|\d)|субсч|портфел|клиент|владел|получател|держател|депонент|\bфио\b"
    r"|\bфонд\b|брокер\b|место хранения|account|holder|beneficiary|custodian"
)
_FEE = re.compile(r"(?i)комисси|\bfees?\b|commission")


@dataclass(frozen=True, slots=True)
class Stated:
    """One sum of a row, for the whole position and before tax."""

    kind: SumKind
    amount: Amount
    currency: str | None = None
    """None where the row names none, and so means the issue's."""
    is_per_bond: bool = False
    """Whether it was multiplied up from the amount of one bond."""
    may_be_net: bool = False
    """Whether it is a sum to pay, from which a tax that the row does not give may be gone."""


@dataclass(slots=True)
class StatementRow:
    day: date | BondError
    is_trade: bool = False
    sums: list[Stated] = field(default_factory=list)
    echo: Stated | None = None
    """The accrued per bond, where the row gives the position's too."""
    tax: Decimal | None = None
    fault: BondError | None = None
    """Why none of the row can be compared."""
    slip: Text | None = None
    """How the row's sums contradict one another."""


class StatementReader:
    def __init__(self, table: ReportTable) -> None:
        self.table = table
        self.is_of_trades = table.kind is TableKind.TRADES
        self.per_bond = set(table.per_bond)
        self._roles = [role for role in (*_NAMED, *_PLAIN) if role in table.figures]
        cells = (cell for role in (*self._roles, "tax") for cell in table.column(role))
        self._read_money = partial(read_number, thousands=thousands_in(cells))
        self._read_day = date_reader(table.column("date"))
        self._read_trade_day = date_reader(table.column("trade date"))
        self._fees = [at for at, heading in table.others.items() if _FEE.search(heading)]
        self._owners = [at for at, heading in table.others.items() if _names_owner(heading)]
        self.leftovers = Leftovers(table, self._read_money)

    def row(self, record: TableRow, quantity: int) -> StatementRow:
        row = StatementRow(attempt(record.read, "date", self._read_day))
        operation = attempt(self.table.operation, record)
        paid = _PAID.get(operation) if isinstance(operation, Operation) else None
        is_dealt = self.is_of_trades and not paid
        row.is_trade = is_dealt and operation is not Operation.BALANCE
        # The plain sum of a trade is its value, which depends on a price that is not ours to check.
        roles = [role for role in self._roles if not (is_dealt and role in _PLAIN)] or self._roles
        if operation in (Operation.BUY, Operation.SELL):  # Its "principal" is its value too.
            roles = [role for role in roles if _NAMED.get(role) is SumKind.ACCRUED] or roles
        given = {r: self._amount(record, r) for r in roles if not is_blank(record.get(r))}
        if paid or is_dealt:
            needed = {r: x for r, x in given.items() if x or (is_dealt and r == "accrued")}
            given = needed or dict(list(given.items())[:1])
        given = given or {roles[0]: self._amount(record, roles[0])}
        for role in self.per_bond & given.keys():
            if isinstance(each := given[role], Decimal):
                given[role] = each * quantity
        try:
            if known(operation) is Operation.REPO or (is_dealt and is_repo(self.table, record)):
                raise BadInputError("a repo is not compared; check it by hand")
            self._fill(row, record, given, paid)
        except BondError as error:
            role, amount = next(iter(given.items()))
            row.fault = error
            row.sums = row.sums or [Stated(paid or _NAMED.get(role, SumKind.COUPON), amount)]
        return row

    def unexplained(self, record: TableRow, row: StatementRow, currency: str) -> BondError | None:
        """Any other sum must be one of the row's, or their total less the tax or the fees."""
        sums = [abs(each.amount) for each in row.sums if isinstance(each.amount, Decimal)]
        gross, tax, fees = sum(sums, ZERO), row.tax or ZERO, self._fees_of(record)
        nets = {whole - less for whole in (*sums, gross) for less in (0, tax, fees, tax + fees)}
        is_accrued = all(each.kind is SumKind.ACCRUED for each in row.sums)
        return self.leftovers.unexplained(record, nets, currency, is_accrued=is_accrued)

    def trade_day(self, record: TableRow) -> date | None:
        return record.optional("trade date", self._read_trade_day)

    def account(self, record: TableRow) -> tuple[str, ...]:
        """Whatever tells one account from another: a column, or the title of a section."""
        section = self.table.section(record)
        owners = (str(record.cells[at]) for at in self._owners)
        return (portfolio_of(record).casefold(), *owners, section if _OWNER.search(section) else "")

    def period(self) -> tuple[date, date] | None:
        """The days that the titles name, if they name any."""
        periods = list(filter(None, map(period_in, set(self.table.sections.values()))))
        return (min(periods)[0], max(last for _, last in periods)) if periods else None

    def _fill(
        self, row: StatementRow, record: TableRow, given: dict[str, Amount], paid: SumKind | None
    ) -> None:
        if "tax" in self.table.figures and not is_blank(record.get("tax")):
            row.tax = abs(known(self._amount(record, "tax")))
        kinds = self._kinds(given, paid, row.tax)
        currencies = {role: self._currency(record, role) for role in given}
        for role, kind in kinds.items():
            amount = _before_tax(given, role, row.tax)
            stated = Stated(
                kind,
                amount,
                currencies[role],
                role in self.per_bond,
                role == "net amount" and row.tax is None,
            )
            if role == PER_BOND and "accrued" in kinds:
                row.echo = stated
            else:
                row.sums.append(stated)
        if plain := [role for role in given if role in _PLAIN]:
            taxed = [self._currency(record, "tax")] if row.tax else []
            if len({*currencies.values(), *taxed} - {None}) > 1:
                raise BadInputError("the row's sums are in different currencies; give them in one")
            gross = sum((known(s.amount) for s in row.sums if s.kind is not SumKind.ACCRUED), ZERO)
            for role in (role for role in plain if role not in kinds):
                withheld = (row.tax or 0) + self._fees_of(record)
                row.slip = row.slip or self._slip(
                    role, known(given[role]), gross, row.tax, withheld
                )

    def _kinds(
        self, given: dict[str, Amount], paid: SumKind | None, tax: Decimal | None
    ) -> dict[str, SumKind]:
        """The columns to compare with ours, and what each holds."""
        kinds = {role: _NAMED[role] for role in given if role in _NAMED}
        plain = next((role for role in _PLAIN if role in given), None)
        if paid is None:
            if plain and set(kinds.values()) <= {SumKind.ACCRUED}:
                raise BadInputError(
                    "the row does not say whether this sum is a coupon or a repayment; add a "
                    "column headed payment kind (вид выплаты)"
                )
            return kinds
        # Brokers put a coupon under whichever heading their table of trades has for interest.
        kinds = {
            r: SumKind.COUPON if kind is SumKind.ACCRUED else kind for r, kind in kinds.items()
        }
        if paid in kinds.values():
            return kinds
        if plain and _before_tax(given, plain, tax) not in [given[role] for role in kinds]:
            return kinds | {plain: paid}
        has_own_column = any(_NAMED.get(role) is paid for role in self._roles)
        return kinds if has_own_column else dict.fromkeys(kinds, paid)

    def _fees_of(self, record: TableRow) -> Decimal:
        fees = (attempt(self._read_money, record.cells[at]) for at in self._fees)
        return sum((abs(fee) for fee in fees if isinstance(fee, Decimal)), ZERO)

    def _slip(
        self, role: str, amount: Decimal, gross: Decimal, tax: Decimal | None, withheld: Decimal
    ) -> Text | None:
        """The fees may come out of the sum, or be charged apart."""
        net = gross - (tax or 0)
        if amount in (net, gross - withheld) or (role == "amount" and amount == gross):
            return None
        return Text(
            "'{label}' is {theirs}, and the row's other sums give {ours}",
            label=self.table.headings[role],
            theirs=half_up(amount),
            ours=half_up(gross if role == "amount" else net),
        )

    def _amount(self, record: TableRow, role: str) -> Amount:
        if record.get(role) in DASHES:
            return ZERO
        amount = attempt(record.read, role, self._read_money)
        if isinstance(amount, BondError):
            return amount
        # A sheet's own formulas leave float noise far below a kopeck.
        precise = half_up(amount, 8 if role in self.per_bond else 4)
        # A CSV shows every decimal that a sum has, and 4488,0000 does not look like money.
        return half_up(precise) if half_up(precise) == precise else precise

    def _currency(self, record: TableRow, role: str) -> str | None:
        """A sum's own cell and heading outrank the row's column, which may be the nominal's."""
        units = (self.table.units.get(role), unit_of(record.get(role)))
        named = {unit.currency for unit in units if unit and unit.currency}
        if len(named) > 1:
            raise BadInputError("the row's sums are in different currencies; give them in one")
        return named.pop() if named else self.table.currency(record)


def _names_owner(heading: str) -> bool:
    claim = claim_of(heading)
    if claim and claim.role == "portfolio":
        return True
    return bool(_OWNER.search(heading)) and (not claim or "хранения" in heading)


def _before_tax(given: dict[str, Amount], role: str, tax: Decimal | None) -> Amount:
    amount = given[role]
    if role != "net amount" or isinstance(amount, BondError) or tax is None:
        return amount
    return amount + tax.copy_sign(amount)
