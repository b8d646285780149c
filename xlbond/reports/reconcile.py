"""Another party's amounts against ours. The method is in docs/reconciliation.md.

statement  what each row says
leftovers  the columns that are not compared
question   what a sum asks of the bond
comparing  one row against our amounts
causes     the usual mistakes behind a break
dues       the rows together: repeated and missing payments, and quantities
"""

import re
from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import islice

from xlbond.catalog import Catalog
from xlbond.catalog.portfolio import OtherAsset, Position, positions
from xlbond.core.basics.errors import Text, attempt
from xlbond.inputs.reader import ReportTable
from xlbond.progress import Progress, silent
from xlbond.reports.comparing import Comparer, SumFinding
from xlbond.reports.dues import Dues, mark_repeats
from xlbond.reports.footer import Footer
from xlbond.reports.model import UNKNOWN, Column, Report, Style, TableSheet, incomplete
from xlbond.reports.statement import StatementReader

_OF_A_POSITION = re.compile("(?i)сумм|всего|итог|общ|позиц|пакет|amount|total|position")
_SAMPLE = 50
_COLUMNS = [
    Column(Text("Row"), Style.ROW),
    Column(Text("Issue"), Style.NAME),
    Column(Text("Date"), Style.DATE),
    Column(Text("Quantity"), Style.COUNT),
    Column(Text("Kind"), Style.NAME),
    Column(Text("Currency"), Style.CODE),
    Column(Text("Theirs"), Style.THEIR_MONEY),
    Column(Text("Ours"), Style.MONEY),
    Column(Text("Difference"), Style.THEIR_MONEY),
    Column(Text("Result"), Style.NOTE),
    Column(Text("Name"), Style.NAME),
]


def reconcile(
    catalog: Catalog,
    table: ReportTable,
    progress: Progress = silent,
    holdings: ReportTable | None = None,
) -> Report:
    footer, statement = Footer(), StatementReader(table)
    footer.show_reading(table.reading)
    if _is_accrued_of_one_bond(catalog, statement):
        statement.per_bond.add("accrued")
        footer.show_reading(
            [
                Text(
                    "«{heading}» is taken as the accrued of one bond.",
                    heading=table.headings["accrued"],
                )
            ]
        )
    comparer = Comparer(catalog, statement)
    findings: list[SumFinding] = []
    for line in progress(positions(table, catalog), Text("Computing"), len(table)):
        if isinstance(line, OtherAsset):
            footer.show_reading([line.note])
            continue
        if isinstance(line, Position):
            footer.use(line.entry)
        findings += comparer.findings(line)
    if holdings is None:
        mark_repeats(findings)
        footer.remark(
            Text("No holdings were given: quantities and missing payments are unchecked.")
        )
    else:
        findings += Dues(catalog, statement, holdings, footer).check(findings)
    footer.remark(Text("Sums are compared before tax. Tax, prices and fees are not checked."))

    sheet = _sheet(table, findings)
    portfolio = len(_COLUMNS) if "portfolio" in table.positions else None
    sheet.total_up([6, 7, 8], label=1, currency=5, note=9, portfolio=portfolio)
    breaks = sum(bool(finding.breaks) for finding in findings)
    warning = incomplete(sum(finding.refusal is not None for finding in findings))
    if breaks:
        warning = Text("Breaks: {count}. {rest}", count=breaks, rest=warning or "")
    return Report([sheet], footer, sum(not finding.agrees for finding in findings), warning)


def _is_accrued_of_one_bond(catalog: Catalog, statement: StatementReader) -> bool:
    """A bare "НКД" stands over either, and the two differ at least twofold.

    One row may be a mistake. Every row being about the size of one bond's is the column's meaning.
    """
    table = statement.table
    heading = table.headings.get("accrued")
    if heading is None or _OF_A_POSITION.search(heading) or "accrued per bond" in table.positions:
        return False
    fits = []
    for line in islice(positions(table, catalog), _SAMPLE):
        if isinstance(line, Position) and abs(line.quantity) > 1:
            row = statement.row(line.record, line.quantity)
            theirs = row.sums[0].amount
            each = attempt(line.bond.accrued, row.day) if isinstance(row.day, date) else None
            if isinstance(theirs, Decimal) and isinstance(each, Decimal) and theirs:
                fits.append(0 < abs(theirs) < each * Decimal("1.5"))
    return len(fits) > 1 and all(fits)


def _sheet(table: ReportTable, findings: list[SumFinding]) -> TableSheet:
    by_portfolio = "portfolio" in table.positions
    columns = _COLUMNS + [Column(Text("Portfolio"), Style.NAME)] * by_portfolio
    title = Text("Reconciliation of a statement")
    sheet = TableSheet(Text("Reconciliation"), title, columns, signed=True)
    sheet.carry(table.others)
    faults = Counter(f.record.number for f in findings if f.record and not f.agrees)
    for finding in findings:
        record, theirs, ours = finding.record, finding.theirs, finding.ours
        sheet.add(
            record.number if record else None,
            finding.name,
            finding.day,
            finding.quantity,
            finding.kind.value if finding.kind else None,
            finding.currency,
            theirs,
            UNKNOWN if ours is None else ours,
            UNKNOWN if ours is None or theirs is None else theirs - ours,
            _result(finding, is_row_right=not (record and faults[record.number])),
            finding.entry.terms.name if finding.entry else None,
            *[finding.portfolio or None] * by_portfolio,
            flagged=not finding.agrees,
            source=record.cells if record else (),
        )
    return sheet


def _result(finding: SumFinding, *, is_row_right: bool) -> Text:
    parts = (
        [Text("break: {causes}", causes=Text.joined(finding.breaks, "; "))]
        if finding.breaks
        else []
    )
    if finding.refusal:
        parts.append(finding.refusal.text)
    if finding.agrees:
        parts = [Text("agrees") if is_row_right else Text("this sum matches, but not all the row")]
    return Text.joined([*parts, *finding.remarks], "; ")
