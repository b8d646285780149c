"""A period's postings, on the user's accounts."""

from collections.abc import Iterator
from datetime import date

from xlbond.catalog import Catalog
from xlbond.catalog.accounts import ChartOfAccounts
from xlbond.catalog.portfolio import BadPosition, portfolio_of
from xlbond.catalog.trades import Stake
from xlbond.core import Account, BondError, PeriodIncome, Posting, postings
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import half_up
from xlbond.inputs.words import fold
from xlbond.reports.model import UNKNOWN, Cells, Column, Style, TableSheet

StakeIncome = tuple[Stake, PeriodIncome | BondError]

_COLUMNS = [
    Column(Text("Date"), Style.DATE),
    Column(Text("Debit"), Style.NAME),
    Column(Text("Credit"), Style.NAME),
    Column(Text("Amount"), Style.MONEY),
    Column(Text("Currency"), Style.CODE),
    Column(Text("In roubles"), Style.MONEY),
    Column(Text("Issue"), Style.NAME),
    Column(Text("Name"), Style.NAME),
    Column(Text("Portfolio"), Style.NAME),
    Column(Text("Purpose"), Style.NOTE),
]
_ROLES: dict[Account, str | Text] = {role: role.value for role in Account}


def postings_sheet(
    catalog: Catalog,
    title: Text,
    incomes: list[StakeIncome],
    strays: list[BadPosition],
    accounts: ChartOfAccounts | None,
) -> TableSheet:
    """An issue whose income is unknown gets no postings, and a row at the top that says so."""
    sheet = TableSheet(Text("Postings"), title, _COLUMNS, signed=True)

    def refuse(currency: str | None, whose: Cells, error: BondError) -> None:
        note = Text("postings are missing: {cause}", cause=error)
        sheet.add(None, None, None, UNKNOWN, currency, None, *whose, note, flagged=True)

    for row in strays:
        refuse(None, [row.name, None, portfolio_of(row.record) or None], row.error)
    dated: list[tuple[date, Cells]] = []
    for stake, period in incomes:
        currency = stake.ledger.bond.currency
        whose = [stake.name, stake.entry.terms.name, stake.portfolio or None]
        found = period if isinstance(period, BondError) else attempt(postings, period)
        if isinstance(found, BondError):
            refuse(currency, whose, found)
            continue
        numbers = accounts.of(stake.entry, stake.portfolio) if accounts else _ROLES
        for posting in found:
            sides = [numbers[posting.debit], numbers[posting.credit]]
            roubles = attempt(_in_roubles, catalog, posting, currency, stake, known(period))
            money = [
                posting.amount,
                currency,
                UNKNOWN if isinstance(roubles, BondError) else roubles,
            ]
            dated.append((posting.day, [*sides, *money, *whose, posting.purpose]))
    for day, cells in sorted(dated, key=lambda pair: pair[0]):
        sheet.add(day, *cells)
    sheet.total_up([3], label=1, currency=4, note=9, portfolio=8)
    return sheet


def _in_roubles(
    catalog: Catalog, posting: Posting, currency: str, stake: Stake, period: PeriodIncome
) -> object:
    """The income is that of the rouble amounts, so that the rouble postings close as well."""
    if currency == "RUB":
        return posting.amount
    if Account.INCOME in (posting.debit, posting.credit):
        income = known(stake.in_roubles(period, catalog).income)
        return income if posting.credit is Account.INCOME else -income
    return half_up(posting.amount * catalog.currency_rates(currency).on(posting.day))


def account_remarks(accounts: ChartOfAccounts | None, stakes: list[Stake]) -> Iterator[Text]:
    """What the table of accounts lacks, and what in it was not used."""
    charts = [accounts.of(s.entry, s.portfolio) for s in stakes] if accounts else [_ROLES]
    if roles := [r.value for r in Account if any(isinstance(c[r], Text) for c in charts)]:
        yield Text("Postings stand on roles where no account is given: {roles}.", roles=roles)
    traded = {fold(stake.portfolio) for stake in stakes}
    if accounts and (idle := sorted(p for p in accounts.portfolios if fold(p) not in traded)):
        yield Text("These portfolios have accounts and no trades: {names}.", names=idle)
