"""A period's interest income from trades or lots, with its postings."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

from xlbond.catalog import Catalog, Entry
from xlbond.catalog.accounts import ChartOfAccounts
from xlbond.catalog.portfolio import BadPosition, portfolio_of
from xlbond.catalog.trades import Stake, TradeBook, read_book, reading_of
from xlbond.core import Balance, BondError, Gap, IncomePart, PeriodIncome, Trade, period_income
from xlbond.core.basics.calendars import check_order
from xlbond.core.basics.errors import Text, attempt
from xlbond.core.servicing.ledger import ANY_DAY, Move
from xlbond.inputs.reader import ReportTable
from xlbond.progress import Progress, silent
from xlbond.reports.footer import Footer
from xlbond.reports.model import UNKNOWN, Column, Report, Style, TableSheet, incomplete
from xlbond.reports.postings import StakeIncome, account_remarks, postings_sheet

_AMOUNTS = [
    IncomePart.OPENING.value,
    IncomePart.PAID.value,
    IncomePart.RECEIVED.value,
    Text("Coupons paid"),
    Text("Coupons due, not yet paid"),
    IncomePart.CLOSING.value,
    Text("Income"),
    IncomePart.REPAYMENT.value,
]
_COLUMNS = [
    Column(Text("Issue"), Style.NAME),
    Column(Text("Name"), Style.NAME),
    Column(Text("Portfolio"), Style.NAME),
    Column(Text("Currency"), Style.CODE),
    *(Column(heading, Style.MONEY) for heading in _AMOUNTS),
    Column(Text("Closing quantity"), Style.COUNT),
    Column(Text("Note"), Style.NOTE),
]
_METHOD = Text(
    "Income = closing accrued − opening accrued − accrued paid + accrued received + coupons. "
    "A coupon goes to the holder on its record date, and is shown as paid once its payment day "
    "has come. Repayments are not income."
)
_SCOPE = Text("Gains on price, amortised cost and tax are not computed.")
_START = Text("Where the table gives no balance, nothing was held before the first trade.")
_ROUBLES = Text(
    "In roubles, each amount is at the Bank of Russia's rate of its own day, so the income "
    "includes the change of the rate on accrued interest."
)


def income_report(
    catalog: Catalog,
    table: ReportTable,
    first: date,
    last: date,
    accounts: ChartOfAccounts | None = None,
    progress: Progress = silent,
) -> Report:
    check_order(first, last)
    book = read_book(table, catalog, first, progress)
    incomes = [(s, attempt(period_income, s.ledger, first, last)) for s in book.stakes]
    footer = Footer()
    footer.show_reading([*reading_of(table), *(other.note for other in book.passed_over)])
    for stake in book.stakes:
        footer.use(stake.entry)
    for remark in (_METHOD, _SCOPE, _START, *account_remarks(accounts, book.stakes)):
        footer.remark(remark)

    title = Text("Interest income from {first} to {last}", first=first, last=last)
    main = TableSheet(Text("Income"), title, _COLUMNS, signed=True)
    for stake, period in incomes:
        note = stake.remarks(first, last, _error(period))
        _add(main, stake, stake.portfolio, period, note, stake.needs_attention(first, last))
    left_out = _total(main, book.strays, by_portfolio=True)
    sheets = [main]
    if len({stake.portfolio for stake in book.stakes}) > 1:
        sheets.append(_by_issue(title, incomes, book.strays))
    if any(stake.ledger.bond.currency != "RUB" for stake in book.stakes):
        sheets.append(_in_roubles(catalog, title, incomes, book.strays))
        footer.remark(_ROUBLES)
    title = Text("Postings from {first} to {last}", first=first, last=last)
    posted = postings_sheet(catalog, title, incomes, book.strays, accounts)
    trades = _trades_sheet(table, book, first, last)
    warning = incomplete(left_out)
    if trades.flagged:
        rows = [trades.rows[at][0] for at in sorted(trades.flagged)]
        warning = Text("Check rows {rows} of the trades. {rest}", rows=rows, rest=warning or "")
    # A program that loads the postings would take a total for one more of them.
    beside = {"postings": replace(posted, totals=[])}
    problems = left_out + len(trades.flagged)
    return Report([*sheets, posted, trades], footer, problems, warning, beside=beside)


def _error(period: PeriodIncome | BondError) -> BondError | None:
    amounts = [period] if isinstance(period, BondError) else (i.amount for i in period.items)
    return next((amount for amount in amounts if isinstance(amount, BondError)), None)


def _add(
    sheet: TableSheet,
    stake: Stake,
    portfolio: str,
    period: PeriodIncome | BondError,
    note: object,
    flagged: bool = False,
    currency: str | None = None,
) -> None:
    figures: list[object] = [period] * (len(_AMOUNTS) + 1)
    if isinstance(period, PeriodIncome):
        figures = [
            *map(period.of, (IncomePart.OPENING, IncomePart.PAID, IncomePart.RECEIVED)),
            period.coupons(paid=True),
            period.coupons(paid=False),
            period.of(IncomePart.CLOSING),
            period.income,
            period.of(IncomePart.REPAYMENT),
            period.closing_quantity,
        ]
    cells = [UNKNOWN if isinstance(figure, BondError) else figure for figure in figures]
    whose = [stake.name, stake.entry.terms.name, portfolio or None]
    currency = currency or stake.ledger.bond.currency
    sheet.add(*whose, currency, *cells, note, flagged=flagged or UNKNOWN in cells)


def _total(sheet: TableSheet, strays: list[BadPosition], *, by_portfolio: bool) -> int:
    for row in strays:
        whose = [row.name, None, portfolio_of(row.record) or None, None]
        sheet.add(*whose, *[UNKNOWN] * (len(_AMOUNTS) + 1), row.error, flagged=True)
    return sheet.total_up(
        range(4, 4 + len(_AMOUNTS)),
        label=0,
        currency=3,
        note=len(_COLUMNS) - 1,
        portfolio=2 if by_portfolio else None,
    )


def _by_issue(title: Text, incomes: list[StakeIncome], strays: list[BadPosition]) -> TableSheet:
    sheet = TableSheet(Text("By issue"), Text("{title}, by issue", title=title), _COLUMNS)
    grouped: dict[Entry, list[StakeIncome]] = defaultdict(list)
    for income in incomes:
        grouped[income[0].entry].append(income)
    for group in grouped.values():
        whole = attempt(PeriodIncome.joined, [period for _, period in group])
        _add(sheet, group[0][0], "", whole, _error(whole))
    _total(sheet, strays, by_portfolio=False)
    return sheet


def _in_roubles(
    catalog: Catalog, title: Text, incomes: list[StakeIncome], strays: list[BadPosition]
) -> TableSheet:
    sheet = TableSheet(Text("In roubles"), Text("{title}, in roubles", title=title), _COLUMNS)
    for stake, period in incomes:
        if isinstance(period, PeriodIncome):
            period = attempt(stake.in_roubles, period, catalog)
        currency = stake.ledger.bond.currency
        source = None if currency == "RUB" else Text("from {currency}", currency=currency)
        _add(sheet, stake, stake.portfolio, period, _error(period) or source, currency="RUB")
    _total(sheet, strays, by_portfolio=True)
    return sheet


def _trades_sheet(table: ReportTable, book: TradeBook, first: date, last: date) -> TableSheet:
    columns = [
        Column(Text("Row"), Style.ROW),
        Column(Text("Issue"), Style.NAME),
        Column(Text("Portfolio"), Style.NAME),
        Column(Text("Date"), Style.DATE),
        Column(Text("Operation"), Style.COUNT),
        Column(Text("Quantity"), Style.COUNT),
        Column(Text("Note"), Style.NOTE),
    ]
    sheet = TableSheet(Text("Trades"), Text("The trades as they were read"), columns)
    sheet.carry(table.others)
    for row in book.rows:
        trouble = row.error or row.doubt_within(first, last)
        start = [row.record.number, row.name, row.portfolio or None]
        described = [_described(move) for move in row.moves] or [[None, None, None]]
        for at, cells in enumerate(described):
            note = None if at else trouble or row.doubt or row.note
            source = row.record.cells if row.record.table is table else ()
            sheet.add(*start, *cells, note, flagged=bool(trouble and not at), source=source)
    return sheet


def _described(move: Move) -> list[object]:
    match move:
        case Balance():
            return [move.day, Text("balance"), move.quantity]
        case Trade():
            return [
                move.day,
                Text("sale") if move.quantity < 0 else Text("purchase"),
                move.quantity,
            ]
        case Gap():
            return [None if move.day == ANY_DAY else move.day, UNKNOWN, None]
