"""A table of trades or lots, as a ledger for each issue and portfolio."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from xlbond.catalog.balances import BalanceColumn, balance_columns
from xlbond.catalog.entry import Entry
from xlbond.catalog.portfolio import (
    BadPosition,
    Line,
    OtherAsset,
    Position,
    portfolio_of,
    positions,
)
from xlbond.catalog.stated_balances import check_balance_lines, running_balance_fault
from xlbond.catalog.store import Catalog
from xlbond.catalog.trade_rows import ACCRUED, RowReader, TradeRow, check_sides
from xlbond.core import BadInputError, Balance, BondError, Gap, Ledger, PeriodIncome
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.servicing.ledger import ANY_DAY, Move
from xlbond.inputs.reader import HELD, ReportTable, TableKind, Want
from xlbond.progress import Progress, silent

_USED = ("issue", "quantity", "currency", *ACCRUED)
_LOTS = Want(
    (TableKind.LOTS,),
    (*_USED, "purchase date", "sale date"),
    ("quantity", *ACCRUED),
    consults=("portfolio",),
)
_TRADES = Want(
    (TableKind.TRADES,),
    (*_USED, "date", "side"),
    ("quantity", *ACCRUED),
    needs_date=True,
    consults=("portfolio",),
)
TRADED = replace(_TRADES, otherwise=(_LOTS,))
HELD_OR_TRADED = replace(HELD, kinds=(TableKind.HOLDINGS,), otherwise=(_LOTS, _TRADES))

_MOST_REMARKS = 2


@dataclass(frozen=True)
class Stake:
    """One issue in one portfolio."""

    entry: Entry
    rows: list[TradeRow]
    ledger: Ledger

    @classmethod
    def of(
        cls, entry: Entry, rows: list[TradeRow], opens: date | None, gaps: Iterable[Move] = ()
    ) -> "Stake":
        """Each row is told what the ledger finds wrong with it."""
        moves = [move for row in rows for move in row.moves]
        ledger = Ledger(entry.bond(), [*moves, *gaps], opens)
        for row in rows:
            fault = next(filter(None, map(ledger.faults.get, row.moves)), None)
            row.error = row.error or (fault and fault.at(row.record.place))
            if ledger.opening in row.moves:
                row.note = Text("dated on the period's first day, and taken as its opening")
        return cls(entry, rows, ledger)

    @property
    def name(self) -> str:
        """As the table first spells it."""
        return self.rows[0].name

    @property
    def portfolio(self) -> str:
        return self.rows[0].portfolio

    def faults(self) -> Text | None:
        return _first_of([row.error for row in self.rows if row.error])

    def needs_attention(self, first: date, last: date) -> bool:
        return any(row.is_refused_by(last) or row.doubt_within(first, last) for row in self.rows)

    def remarks(self, first: date, last: date, error: BondError | None = None) -> Text | None:
        """What a reader of a period's figures must know, beginning with why any is unknown."""
        found: list[object] = [row.error for row in self.rows if row.is_refused_by(last)]
        if error and not any(str(fault).endswith(str(error)) for fault in found):
            found.insert(0, error)
        for row in self.rows:
            is_opening = self.ledger.opening in row.moves
            if cause := row.note if is_opening else row.doubt_within(first, last):
                found.append(Text("{where}: {cause}", where=row.record.place, cause=cause))
        return _first_of(found)

    def in_roubles(self, period: PeriodIncome, catalog: Catalog) -> PeriodIncome:
        currency = self.ledger.bond.currency
        return period if currency == "RUB" else period.converted(catalog.currency_rates(currency))


def _first_of(remarks: Sequence[object]) -> Text | None:
    more = [f"… (+{len(remarks) - _MOST_REMARKS})"] * (len(remarks) > _MOST_REMARKS)
    return Text.joined([*remarks[:_MOST_REMARKS], *more], "; ") if remarks else None


@dataclass(frozen=True)
class TradeBook:
    rows: list[TradeRow]
    stakes: list[Stake]
    strays: list[BadPosition]
    """The rows whose bond is not known. No total is complete without them."""
    passed_over: list[OtherAsset]


def has_dates(table: ReportTable) -> bool:
    """Whether a table tells how its positions change. A sale may be shown only by its sign."""
    if table.kind in (TableKind.TRADES, TableKind.LOTS):
        return table.kind is TableKind.LOTS or "date" in table.positions
    return "date" in table.positions and table.is_signed


def followed(table: ReportTable, first: date) -> ReportTable:
    """The report's trades in place of its balances, if those are not from before `first`."""
    has_trades = any(
        part.kind is TableKind.TRADES and part.issues and "date" in part.positions
        for part in table.beside
    )
    is_chosen = any(part.chosen for part in table.all_tables)
    if has_dates(table) or is_chosen or not has_trades or not table.read_again:
        return table
    if not any(c.day and c.day >= first for c in balance_columns(table, table.all_tables)):
        return table
    trades = table.read_again(replace(_TRADES, otherwise=(HELD,)))
    return trades if has_dates(trades) else table


def reading_of(table: ReportTable) -> list[Text]:
    """How the table was read, and what is taken or assumed in order to follow its trades."""
    lines = list(table.reading)
    if not has_dates(table):
        return lines
    if sources := [column.source for column in balance_columns(table, table.beside)]:
        lines.append(Text("Balances are nevertheless taken from {sources}.", sources=sources))
    if any(row.number in table.by_trade_day and not table.days_to_settle(row) for row in table):
        lines.append(
            Text(
                "There is no settlement date, so each trade is taken as settled on its trade "
                "date. If it settled later, its accrued and its right to a coupon may differ."
            )
        )
    return lines


def read_book(
    table: ReportTable, catalog: Catalog, opens: date | None = None, progress: Progress = silent
) -> TradeBook:
    """`opens` is the first day of the period in question, if there is one."""
    if table.kind is not TableKind.LOTS and "date" not in table.positions:
        raise BadInputError(
            "the table has no dates; give trades with a settlement date, or lots with a "
            "purchase date"
        )
    check_sides(table)
    reader, book = RowReader(table), TradeBook([], [], [], [])
    grouped: dict[tuple[Entry, str], list[TradeRow]] = defaultdict(list)
    nameless: dict[tuple[str, date], Move] = {}
    for line in progress(positions(table, catalog), Text("Computing"), len(table)):
        if isinstance(line, OtherAsset):
            book.passed_over.append(line)
            continue
        book.rows.append(row := reader.read(line))
        if row.entry:
            grouped[row.entry, row.portfolio].append(row)
        elif isinstance(line, BadPosition):
            book.strays.append(replace(line, currency=None))
            if not line.name:  # It may be a trade in any issue.
                nameless.setdefault((row.portfolio, row.moves[0].day), row.moves[0])
    for column in balance_columns(table, table.beside):
        _add_balances(book, grouped, column, positions(column.read(table), catalog))
    for (entry, portfolio), rows in grouped.items():
        gaps = [gap for (whose, _), gap in nameless.items() if whose in ("", portfolio)]
        stake = Stake.of(entry, rows, opens, gaps)
        if fault := running_balance_fault(table, rows, stake.ledger):
            rows[0].error = rows[0].error or fault
            stake = Stake.of(entry, rows, opens, [*gaps, Gap(ANY_DAY, fault)])
        book.stakes.append(stake)
    if not any(isinstance(move, Balance) for row in book.rows for move in row.moves):
        check_balance_lines(table)
    return book


def _add_balances(
    book: TradeBook,
    grouped: dict[tuple[Entry, str], list[TradeRow]],
    column: BalanceColumn,
    lines: Iterable[Line],
) -> None:
    """Puts another table's balances among the trades, which the ledger then checks by them."""
    portfolios = {portfolio.casefold(): portfolio for _, portfolio in grouped}
    sole = next(iter(portfolios.values())) if len(portfolios) == 1 else None
    found: dict[tuple[Entry, str], list[Position | BadPosition]] = defaultdict(list)
    listed = {stray.name for stray in book.strays}
    for line in lines:
        if isinstance(line, OtherAsset):
            continue
        if line.entry:
            own = "" if sole == "" else portfolio_of(line.record)
            found[line.entry, portfolios.get(own.casefold(), own or sole or "")].append(line)
        elif isinstance(line, BadPosition) and line.quantity != 0 and line.name not in listed:
            book.strays.append(replace(line, currency=None))
    for (entry, portfolio), group in found.items():
        is_shared = not portfolio and len(portfolios) > 1 and "" not in portfolios
        sharing = [whose for issue, whose in grouped if is_shared and issue is entry]
        for whose in sharing or [portfolio]:
            rows = grouped[entry, whose]
            if not column.day and any(isinstance(m, Balance) for r in rows for m in r.moves):
                continue
            row = TradeRow(group[0].record, group[0].name, whose, entry, note=column.source)
            balance = attempt(_balance, column, group, is_shared=len(sharing) > 1)
            if isinstance(balance, BondError):
                row.error = balance.at(column.source)
            row.moves = [Gap(ANY_DAY, row.error) if row.error else known(balance)]
            rows.insert(0 if column.is_opening else len(rows), row)
            book.rows.append(row)


def _balance(
    column: BalanceColumn, lines: list[Position | BadPosition], *, is_shared: bool
) -> Balance:
    if column.day is None:
        raise BadInputError("the balance has no date; add it, or the period, to the table's title")
    if is_shared:
        raise BadInputError("the balance names no portfolio, and the trades have several; add it")
    held = (known(line.error) if isinstance(line, BadPosition) else line.quantity for line in lines)
    return Balance(column.day, sum(held), column.is_closing)
