"""A range note's income, day by day, ready to sign."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from xlbond.catalog import Entry
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cells import Grid
from xlbond.inputs.dates import looks_like_date
from xlbond.inputs.files import (
    choose_sheet,
    decode,
    is_workbook,
    parse_json,
    parse_sheets,
    read_bytes,
)
from xlbond.inputs.fixings import observe
from xlbond.reports.footer import Footer
from xlbond.reports.model import (
    Chart,
    Column,
    FormSheet,
    Heading,
    Report,
    Style,
    TableSheet,
)


def range_note(
    entry: Entry, fixings: Grid, start_price: Decimal, as_of: date | None = None
) -> Report:
    note = entry.range_note()
    seen = observe(note, fixings, start_price, as_of)
    if not seen.prices:
        raise BadInputError("the observation begins on {day}", day=note.days[0])
    columns = [
        Column(Text("Date"), Style.DATE),
        Column(Text("Fixing"), Style.PER_BOND),
        Column(Text("Low"), Style.PER_BOND),
        Column(Text("High"), Style.PER_BOND),
        Column(Text("Result"), Style.NAME),
        Column(Text("Days in range so far"), Style.COUNT),
    ]
    days = TableSheet(
        Text("Days"), Text("{issue}: the fixings day by day", issue=entry.name), columns
    )
    count = 0
    for day, price in seen.prices.items():
        count += day in seen.inside
        if price is None:
            result = Text("undetermined")
        elif day in seen.inside:
            result = Text("in range")
        else:
            result = Text("below the range") if price < seen.low else Text("above the range")
        days.add(day, price, seen.low, seen.high, result, count, flagged=price is None)
    days.charts.append(
        Chart("line", Text("Fixings against the range"), (1, 2, 3), range(len(days.rows)))
    )
    summary = FormSheet(
        Text("Calculation"),
        Text("{issue}: additional income", issue=entry.name),
        [
            Heading(Text("Calculation")),
            (
                Text("observation period"),
                Text("{first} to {last}", first=note.days[0], last=note.days[-1]),
            ),
            (Text("nominal"), entry.terms.nominal),
            (Text("formula"), f"{entry.terms.k} × d / D × 100%"),
            *seen.summary(),
            Heading(Text("Signatures")),
            (Text("Calculated by (name, signature, date)"), None),
            (Text("Checked by (name, signature, date)"), None),
        ],
        chart_of=days,
    )
    footer = Footer()
    footer.use(entry)
    warning = None
    if entry.terms.redeemed_on:
        warning = Text("redeemed early on {day}", day=entry.terms.redeemed_on)
    elif len(seen.prices) < seen.total_days:
        warning = Text("Not final: the fixings through {day} only.", day=as_of)
    return Report([summary, days], footer, warning=warning)


def read_fixings_file(path: Path, sheet: str | None = None) -> Grid:
    """A table, or the LBMA's JSON, in which `v` lists USD, GBP and EUR."""
    data = read_bytes(path)
    if is_workbook(data) or not (text := decode(data)).lstrip().startswith("["):
        sheets = parse_sheets(data)
        dated = [
            name
            for name, rows in sheets.items()
            if any(looks_like_date(cell) for row in rows[:100] for cell in row)
        ]
        return choose_sheet(sheets, sheet, dated)
    try:
        # Only the name of the file tells gold_am.json from gold_pm.json.
        return [["date", path.stem], *([row["d"], row["v"][0]] for row in parse_json(text))]
    except (TypeError, LookupError):
        raise BadInputError("it is not the LBMA's list of prices") from None
