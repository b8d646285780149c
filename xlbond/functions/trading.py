"""Trades, yields and a portfolio's payments."""

from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import TYPE_CHECKING

from xlbond.catalog import Catalog, Entry
from xlbond.core import BondError
from xlbond.core.basics.calendars import check_order
from xlbond.core.basics.errors import Text, attempt
from xlbond.core.basics.money import times
from xlbond.core.servicing.events import payments, runs_past_schedule
from xlbond.core.servicing.yields import Flows
from xlbond.functions import arguments as arg
from xlbond.functions.arguments import FROM_DATE, ISSUE, TO_DATE
from xlbond.functions.declare import Rows, Steps, worksheet_function
from xlbond.functions.example import OTKRITIE, Example
from xlbond.inputs.cells import Grid
from xlbond.inputs.numbers import read_count, read_price
from xlbond.texts import say

if TYPE_CHECKING:  # The reader of reports is loaded only by a formula that has one to read.
    from xlbond.inputs.reader import ReportTable


def _read_positions(rows: Grid) -> "ReportTable":
    from xlbond.catalog.trades import HELD_OR_TRADED
    from xlbond.inputs.reader import read_range

    return read_range(rows, HELD_OR_TRADED)


_CONSTANT = Text("the quantity is taken as constant")
_SETTLEMENT = arg.day(Text("The settlement date."))
_PRICE = arg.value(Text("The clean price in percent of the outstanding nominal."), read_price)
_HORIZON = arg.day(
    Text(
        "The day of redemption, at par or at its offer's price. Default: the next put, or maturity."
    )
)


def _settlement_steps(issue: Entry, on_date: date, price: Decimal, quantity: int) -> Steps:
    return issue.bond().explain(on_date)


@worksheet_function(
    Text("The cash for a trade or a placement, accrued interest included."),
    Example(OTKRITIE, "25.09.2018", 99.5, 2, gives=2265.28),
    steps=_settlement_steps,
    issue=ISSUE,
    on_date=_SETTLEMENT,
    price=_PRICE,
    quantity=arg.number(Text("The number of bonds. Default: 1."), read_count, whole=True),
)
def BOND_SETTLEMENT(issue: Entry, on_date: date, price: Decimal, quantity: int = 1) -> object:
    return times(issue.bond().dirty_price(on_date, price), quantity)


# The examples have one flow of 1181.20 in 182 days, and 119.27 accrued. At a price of 100, the
# yield is (1181.20 / 1119.27) ^ (365 / 182) - 1.
@worksheet_function(
    Text("The effective yield in percent, as the Moscow Exchange computes it."),
    Example(OTKRITIE, "02.08.2018", 100, "31.01.2019", gives=11.4052502055),
    issue=ISSUE,
    on_date=_SETTLEMENT,
    price=_PRICE,
    to_date=_HORIZON,
)
def BOND_YIELD(issue: Entry, on_date: date, price: Decimal, to_date: date | None = None) -> float:
    return Flows(issue.bond(), on_date, to_date).effective_yield(price)


@worksheet_function(
    Text("The clean price, in percent of the outstanding nominal, that gives a yield."),
    Example(OTKRITIE, "02.08.2018", 15, "31.01.2019", gives=98.2415582203),
    issue=ISSUE,
    on_date=_SETTLEMENT,
    yield_pct=arg.percent(Text("The effective yield in percent.")),
    to_date=_HORIZON,
)
def BOND_PRICE(
    issue: Entry, on_date: date, yield_pct: Decimal, to_date: date | None = None
) -> float:
    return Flows(issue.bond(), on_date, to_date).price(yield_pct)


@worksheet_function(
    Text("The Macaulay duration in days."),
    Example(OTKRITIE, "02.08.2018", 100, "31.01.2019", gives=182),
    issue=ISSUE,
    on_date=_SETTLEMENT,
    price=_PRICE,
    to_date=_HORIZON,
)
def BOND_DURATION(
    issue: Entry, on_date: date, price: Decimal, to_date: date | None = None
) -> float:
    return Flows(issue.bond(), on_date, to_date).duration(price)


@worksheet_function(
    Text("A table of a portfolio's payments between two dates, by the day they are paid."),
    Example(
        (("issue", "quantity"), (OTKRITIE, 10)), "01.01.2019", "31.01.2019", gives=1812, at=(2, 8)
    ),
    positions=arg.table(
        Text(
            "Issue and quantity, taken as constant; or trades or lots, counted at each record date."
        ),
        _read_positions,
    ),
    from_date=FROM_DATE,
    to_date=TO_DATE,
)
def BOND_PAYMENTS(
    catalog: Catalog, positions: "ReportTable", from_date: date, to_date: date
) -> Rows:
    from xlbond.catalog.held import holdings
    from xlbond.catalog.portfolio import BadPosition, OtherAsset
    from xlbond.catalog.trades import followed

    check_order(from_date, to_date)
    payments_of = cache(partial(payments, first=from_date, last=to_date))
    dated: list[tuple[date, list[object]]] = []

    def refuse(name: str, quantity: int | None, error: BondError) -> None:
        unknown = [None, name, quantity, None, None, error, error, error, None, say(error)]
        dated.append((date.max, list(unknown)))

    for held in holdings(followed(positions, from_date), catalog, from_date, to_date):
        if isinstance(held, OtherAsset):
            dated.append((date.max, [None, held.name, *[None] * 7, say(held.note)]))
            continue
        if isinstance(held, BadPosition):
            refuse(held.name, held.quantity, held.error)
            continue
        bond = held.entry.bond()
        for paid in payments_of(bond):
            quantity = attempt(held.entitled_to, paid.coupon)
            if quantity == 0 and not isinstance(held.quantity, int):
                continue
            amounts = [
                quantity if isinstance(quantity, BondError) else times(each, quantity)
                for each in (paid.interest, paid.principal, paid.total)
            ]
            note = say(quantity) if isinstance(quantity, BondError) else paid.note
            if isinstance(held.quantity, int):
                note = "; ".join(map(str, filter(None, [note, say(_CONSTANT)])))
            which = [held.name, quantity, paid.coupon.number or None, paid.record_date]
            dated.append((paid.day, [paid.day, *which, *amounts, bond.currency, note]))
        if runs_past_schedule(bond, from_date, to_date) and held.is_held(from_date, to_date):
            constant = held.quantity if isinstance(held.quantity, int) else None
            refuse(held.name, constant, bond.cut_short())
        if faults := held.faults():
            dated.append((date.max, [None, held.name, *[None] * 7, say(faults)]))
    header = ["payment date", "issue", "quantity", "number", "record date", "coupon", "repayment"]
    dated.sort(key=lambda row: row[0])
    return [[*header, "total", "currency", "note"], *(row for _, row in dated)]
