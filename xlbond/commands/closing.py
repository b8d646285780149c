"""Closing a period from its trades."""

from datetime import date
from pathlib import Path

from xlbond.catalog import Catalog
from xlbond.catalog.accounts import ACCOUNTS, ChartOfAccounts
from xlbond.catalog.trades import TRADED
from xlbond.commands import asking
from xlbond.commands.declare import (
    Button,
    Context,
    Flag,
    Group,
    Input,
    Ribbon,
    Subcommand,
    Typed,
    command,
)
from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import as_grid, is_range, read_text
from xlbond.inputs.files import read_table
from xlbond.inputs.reader import ReportTable
from xlbond.inputs.tables import Table
from xlbond.reports.model import Report


def _accounts_in_file(catalog: Catalog, path: Path, _: str | None = None) -> ChartOfAccounts:
    """`--sheet` speaks of the trades, so the sheet of accounts is found by its header."""
    return ChartOfAccounts(read_table(path, ACCOUNTS), catalog)


def _accounts_in_cells(catalog: Catalog, cells: object) -> ChartOfAccounts:
    """A range, or the path of a file."""
    if is_range(cells):
        return ChartOfAccounts(Table(as_grid(cells), ACCOUNTS), catalog)
    return _accounts_in_file(catalog, asking.pasted_path(read_text(cells)))


@command(
    Button(
        "Income",
        Group.REPORTS,
        Text("Income and postings"),
        Text("A period's interest income and postings, from the selected trades or lots."),
        "AccountingFormat",
    ),
    Subcommand("report income", "Income and postings from trades, both dates included."),
    writes="income",
    trades=asking.table(TRADED, "TRADES"),
    from_date=asking.day(Text("First date, DD.MM.YYYY"), "--from", required=True),
    to_date=asking.day(Text("Last date, DD.MM.YYYY"), "--to", required=True),
    accounts=Input(
        _accounts_in_cells,
        Ribbon.ASK,
        Text("The file of your accounts (empty to post on roles)"),
        Flag("--accounts", "A table of roles and your accounts.", Typed.FILE, metavar="FILE"),
        default=asking.nothing,
        read_file=_accounts_in_file,
    ),
)
def report_income(
    context: Context,
    trades: ReportTable,
    from_date: date,
    to_date: date,
    accounts: ChartOfAccounts | None,
) -> Report:
    from xlbond.reports.income import income_report

    return income_report(context.catalog, trades, from_date, to_date, accounts, context.progress)
