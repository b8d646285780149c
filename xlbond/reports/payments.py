"""A portfolio's calendar of payments and deadlines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import NAMESPACE_URL, uuid5

import icalendar

from xlbond.catalog import Catalog, Entry
from xlbond.catalog.held import Held, holdings, shared_cells
from xlbond.catalog.portfolio import BadPosition, OtherAsset, portfolio_of
from xlbond.catalog.trades import followed, reading_of
from xlbond.core import BondError, Coupon
from xlbond.core.basics.calendars import DAY, check_order, days_between
from xlbond.core.basics.errors import Text, attempt
from xlbond.core.basics.money import ZERO, times
from xlbond.core.servicing.events import PAYMENTS, Event, EventKind, events, payments
from xlbond.inputs.reader import ReportTable
from xlbond.progress import Progress, silent
from xlbond.reports.footer import Footer
from xlbond.reports.model import UNKNOWN, Chart, Column, Report, Style, TableSheet, incomplete
from xlbond.texts import say, tr

_DEADLINES = frozenset(
    {
        EventKind.RATE_DEADLINE,
        EventKind.CALL_DECISION,
        EventKind.PUT_OPENS,
        EventKind.PUT_CLOSES,
        EventKind.PUT_PURCHASE,
    }
)
_COLUMNS = [
    Column(Text("Date"), Style.DATE),
    Column(Text("Issue"), Style.NAME),
    Column(Text("Name"), Style.NAME),
    Column(Text("Event"), Style.NAME),
    Column(Text("Coupon no."), Style.ROW),
    Column(Text("Quantity"), Style.COUNT),
    Column(Text("Per bond"), Style.PER_BOND),
    Column(Text("Currency"), Style.CODE),
    Column(Text("Amount"), Style.MONEY),
    Column(Text("Note"), Style.NOTE),
    Column(Text("Falls due on"), Style.DATE),
]


@dataclass(frozen=True)
class _Line:
    """An event of the bonds that one portfolio holds."""

    event: Event
    entry: Entry
    portfolio: str
    quantity: int | BondError
    due: date | None
    """The contract's date of a payment, which a day off may move."""
    source: list[object]


def payment_calendar(
    catalog: Catalog, table: ReportTable, first: date, last: date, progress: Progress = silent
) -> Report:
    """Rows of the same issue and portfolio are added together."""
    check_order(first, last)
    title = Text("Payments and deadlines from {first} to {last}", first=first, last=last)
    table = followed(table, first)
    has_portfolios = "portfolio" in table.positions
    columns = _COLUMNS + [Column(Text("Portfolio"), Style.NAME)] * has_portfolios
    sheet = TableSheet(Text("Calendar"), title, columns, signed=True)
    sheet.carry(table.others)
    footer, months = Footer(), _Months()

    def add(cells: list[object], portfolio: str, source: list[object], flagged: bool) -> None:
        sheet.add(*cells, *[portfolio or None] * has_portfolios, flagged=flagged, source=source)

    def refusal(name: str, quantity: int | None, currency: str | None, why: object) -> list[object]:
        months.leave_out(currency, None)
        return [None, name, None, None, None, quantity, None, currency, UNKNOWN, why, None]

    groups: dict[tuple[Entry, str], list[Held]] = defaultdict(list)
    footer.show_reading(reading_of(table))
    for row in holdings(table, catalog, first, last, progress):
        if isinstance(row, OtherAsset):
            footer.show_reading([row.note])
        elif isinstance(row, BadPosition):
            cells = refusal(row.name, row.quantity, row.currency, row.error)
            add(cells, portfolio_of(row.record), shared_cells(table, [row.record]), True)
        else:
            groups[row.entry, row.portfolio].append(row)
            if faults := row.faults():
                add([None, row.name, *[None] * 7, faults, None], row.portfolio, [], True)
    lines: list[_Line] = []
    for (entry, portfolio), group in groups.items():
        footer.use(entry)
        if isinstance(found := attempt(list, _lines(table, group, first, last)), BondError):
            quantity = attempt(sum, (held.on(last) for held in group))
            shown = quantity if isinstance(quantity, int) else None
            add(refusal(entry.name, shown, entry.bond().currency, found), portfolio, [], True)
        else:
            lines += found
    lines.sort(key=lambda line: line.event.near)
    for line in lines:
        footer.use_date(line.entry, line.event.near)
        cells, flagged = _cells(line, months)
        add(cells, line.portfolio, line.source, flagged)
    for remark in dict.fromkeys(held.assumption for group in groups.values() for held in group):
        if remark:
            footer.remark(remark)
    left_out = sheet.total_up(
        [8], label=1, currency=7, note=9, portfolio=len(_COLUMNS) if has_portfolios else None
    )
    faulty = sum(bool(held.faults()) for group in groups.values() for held in group)
    by_month, deadlines = months.sheet(first, last), _deadlines_file(lines)
    return Report([sheet, by_month], footer, left_out + faulty, incomplete(left_out), deadlines)


def _lines(table: ReportTable, group: list[Held], first: date, last: date) -> Iterator[_Line]:
    """A payment is on the bonds held at its record date; any other event, on those held then."""
    entry, portfolio = group[0].entry, group[0].portfolio
    source = shared_cells(table, [record for held in group for record in held.records])
    coupons = {
        (p.day, p.coupon.number or None): p.coupon for p in payments(entry.bond(), first, last)
    }
    is_constant = all(isinstance(held.quantity, int) for held in group)
    for event in events(entry.bond(), first, last):
        coupon = coupons[event.near, event.coupon] if event.kind in PAYMENTS else None
        quantity = attempt(_quantity, group, event, coupon)
        is_cut = event.kind is EventKind.SCHEDULE_ENDS
        if quantity or is_constant or (is_cut and any(h.is_held(event.near, last) for h in group)):
            due = coupon.end if coupon else None
            yield _Line(event, entry, portfolio, quantity, due, source)


def _quantity(group: list[Held], event: Event, coupon: Coupon | None) -> int:
    return sum(held.entitled_to(coupon) if coupon else held.on(event.near) for held in group)


def _cells(line: _Line, months: "_Months") -> tuple[list[object], bool]:
    """The row, and whether it needs attention."""
    event, entry, currency = line.event, line.entry, line.entry.bond().currency
    parts = (event.day, event.amount, line.quantity)
    error = next((part for part in parts if isinstance(part, BondError)), None)
    # A put or a call may never happen, so its amount is shown per bond and counts in no total.
    amount: object = None
    if (
        event.kind in PAYMENTS
        and isinstance(event.amount, Decimal)
        and isinstance(line.quantity, int)
    ):
        amount = money = times(event.amount, line.quantity)
        months.add(currency, event.near, money, is_coupon=event.kind is EventKind.COUPON)
    elif event.kind in PAYMENTS or event.kind is EventKind.SCHEDULE_ENDS:
        amount = UNKNOWN
        months.leave_out(currency, event.near if event.kind in PAYMENTS else None)
    day, per_bond, quantity = (UNKNOWN if isinstance(x, BondError) else x for x in parts)
    what = [entry.name, entry.terms.name, Text.of(event.kind), event.coupon, quantity]
    return [day, *what, per_bond, currency, amount, error or event.note, line.due], bool(error)


class _Months:
    def __init__(self) -> None:
        self._sums: dict[tuple[str, date], list[Decimal]] = defaultdict(lambda: [ZERO, ZERO])
        self._gaps: set[tuple[str | None, date | None]] = set()

    def add(self, currency: str, day: date, amount: Decimal, *, is_coupon: bool) -> None:
        self._sums[currency, day.replace(day=1)][not is_coupon] += amount

    def leave_out(self, currency: str | None, day: date | None) -> None:
        """None stands for any currency, or any month."""
        self._gaps.add((currency, day and day.replace(day=1)))

    def sheet(self, first: date, last: date) -> TableSheet:
        columns = [
            Column(Text("Month"), Style.MONTH),
            Column(Text("Currency"), Style.CODE),
            Column(Text("Coupons"), Style.MONEY),
            Column(Text("Repayments"), Style.MONEY),
            Column(Text("Note"), Style.NAME),
        ]
        sheet = TableSheet(Text("By month"), Text("Payments by month"), columns)
        months = sorted({day.replace(day=1) for day in days_between(first, last)})
        for currency in sorted(
            {currency for currency, _ in [*self._sums, *self._gaps] if currency}
        ):
            rows = range(len(sheet.rows), len(sheet.rows) + len(months))
            title = Text("Payments by month, {currency}", currency=currency)
            sheet.charts.append(Chart("column", title, (2, 3), rows))
            for month in months:
                gap = bool({(currency, month), (currency, None), (None, None)} & self._gaps)
                # In an incomplete month, a zero is not known to be one.
                sums = [None if gap and not x else x for x in self._sums[currency, month]]
                sheet.add(month, currency, *sums, Text("incomplete") if gap else None, flagged=gap)
        return sheet


def _deadlines_file(lines: list[_Line]) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//xlbond//deadlines//EN")
    # Several portfolios share one deadline.
    dated = {(line.entry, line.event.kind, line.event.near): line.event for line in lines}
    for (entry, _, _), event in dated.items():
        if event.kind in _DEADLINES and isinstance(event.day, date):
            item = icalendar.Event()
            # The same deadline keeps its id, so importing a newer file updates it in place.
            item.add(
                "uid",
                uuid5(NAMESPACE_URL, f"{entry.name}/{event.kind}/{event.coupon or event.day}"),
            )
            item.add("dtstamp", datetime.now(UTC))
            item.add("dtstart", event.day)
            item.add("dtend", event.day + DAY)
            item.add("summary", tr("{where}: {cause}", where=entry.name, cause=Text.of(event.kind)))
            notes = [event.clause and Text("clause {clause}", clause=event.clause), event.note]
            if description := "; ".join(say(note) for note in notes if note):
                item.add("description", description)
            calendar.add_component(item)
    return bytes(calendar.to_ical())
