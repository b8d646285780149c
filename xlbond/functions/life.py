"""Puts, calls, deadlines and default."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from xlbond.catalog import Catalog, Entry
from xlbond.core import Index, RateSeries
from xlbond.core.basics.calendars import check_order
from xlbond.core.basics.errors import Text
from xlbond.core.basics.money import total
from xlbond.core.contract.deadlines import Deadlines
from xlbond.core.servicing.default import (
    LateRun,
    PaymentKind,
    late_interest,
    standing,
    statutory_interest,
)
from xlbond.core.servicing.events import caveat, events
from xlbond.core.servicing.offers import offers, redemption, redemption_on_demand
from xlbond.core.terms import OfferKind
from xlbond.functions import arguments as arg
from xlbond.functions.arguments import FROM_DATE, ISSUE, TO_DATE, Argument
from xlbond.functions.declare import Rows, Steps, worksheet_function
from xlbond.functions.example import MTS_CARD, OTKRITIE, Example
from xlbond.inputs.cells import Reader
from xlbond.inputs.dates import date_reader
from xlbond.inputs.numbers import read_number
from xlbond.inputs.records import user_rates
from xlbond.inputs.words import CALL, PUT, Vocabulary, read_event

_KINDS = Vocabulary(
    {
        "demand": "demand | требование | по требованию",
        "put": PUT,
        "call": CALL,
    }
)
_PAYMENTS = Vocabulary(
    {
        PaymentKind.COUPON: "coupon | купон",
        PaymentKind.PRINCIPAL: "principal | номинал | nominal | основной долг | погашение",
    }
)
_REFUSAL = Vocabulary({True: "refused | refusal | отказ"})


def _paid_reader(_: object, column: Sequence[object]) -> Reader:
    read_day = date_reader(column)
    return lambda cell: None if _REFUSAL.get(cell) else read_day(cell)


_DUE = arg.day(Text("The day the payment was due."))
_OVERDUE = arg.number(Text("The overdue amount."), read_number)
_PAID = arg.day(Text("The day it was paid."))
_RATES = arg.table(Text("Your own table of dates and rates. Default: the key rate."), user_rates)


@worksheet_function(
    Text("A table of each put's window, purchase date and amount, and of each call."),
    Example(OTKRITIE, gives=date(2019, 1, 25), at=(2, 3)),
    issue=ISSUE,
)
def BOND_OFFERS(issue: Entry) -> Rows:
    bond = issue.bond()
    header = ["kind", "after coupon", "window start", "window end", "date", "amount", "decide by"]
    rows: Rows = [[*header, "clause", "note"]]
    for offer in offers(bond):
        note = caveat(bond, offer.day if isinstance(offer.day, date) else offer.earliest)
        dates = [offer.window_start, offer.window_end, offer.day]
        rows.append(
            [
                offer.kind,
                offer.after_coupon,
                *dates,
                offer.amount,
                offer.decide_by,
                offer.clause,
                note,
            ]
        )
    return rows


@worksheet_function(
    Text("What one bond is redeemed or bought for on demand, under a put or under a call."),
    Example(MTS_CARD, "04.05.2023", gives=1000.21),
    issue=ISSUE,
    on_date=arg.day(Text("The day of the redemption or the purchase.")),
    kind=arg.value(Text("demand (the default), put or call."), _KINDS.choose),
)
def BOND_REDEMPTION(issue: Entry, on_date: date, kind: str = "demand") -> Decimal:
    if kind == "demand":
        return redemption_on_demand(issue.bond(), on_date)
    return redemption(issue.bond(), on_date, OfferKind(kind))


@worksheet_function(
    Text("A table of every payment, record date, rate deadline, put and call."),
    Example(OTKRITIE, "01.02.2016", "29.02.2016", gives=62.33, at=(3, 4)),
    issue=ISSUE,
    from_date=FROM_DATE,
    to_date=TO_DATE,
)
def BOND_EVENTS(issue: Entry, from_date: date | None = None, to_date: date | None = None) -> Rows:
    check_order(from_date, to_date)
    found = events(issue.bond(), from_date or date.min, to_date or date.max)
    rows: Rows = [["date", "event", "coupon", "amount", "clause", "note"]]
    return rows + [[e.day, e.kind, e.coupon, e.amount, e.clause, e.note] for e in found]


# The argument is not called `event`, which is a reserved word in VBA.
@worksheet_function(
    Text("A table of what is due by when after an event, with the clause."),
    Example("MTS-BO-03", "demand", "20.12.2024", gives=date(2025, 5, 12), at=(4, 2)),
    issue=ISSUE,
    event_name=arg.value(Text("The event, such as placement, call, demand or claim."), read_event),
    on_date=arg.day(Text("The day of the event.")),
)
def BOND_DEADLINES(issue: Entry, event_name: str, on_date: date) -> Rows:
    calendars = issue.market.calendars
    rows: Rows = [["action", "due", "offset", "counted from", "clause", "note"]]
    for deadline in Deadlines.of(issue.terms).after(event_name, on_date, calendars.working):
        rule = deadline.rule
        note = Text("provisional date") if calendars.is_provisional(deadline.due) else None
        rows.append(
            [rule.action, deadline.due, rule.offset, rule.after or rule.event, rule.clause, note]
        )
    return rows


@worksheet_function(
    Text("Whether a payment was on time, a technical default or a default."),
    Example("MTS-BO-03", "coupon", "02.05.2024", "09.05.2024", gives="technical default"),
    issue=ISSUE,
    payment=arg.value(Text("coupon or principal."), _PAYMENTS.choose),
    due_date=_DUE,
    paid_date=Argument(Text("The day it was paid, or the word refused."), _paid_reader),
)
def BOND_DEFAULT(issue: Entry, payment: PaymentKind, due_date: date, paid_date: date | None) -> str:
    working = issue.market.calendars.working
    return standing(Deadlines.of(issue.terms), payment, due_date, paid_date, working)


def _late_runs(
    catalog: Catalog, amount: Decimal, due: date, paid: date, rates: RateSeries | None
) -> list[LateRun]:
    if rates:
        return late_interest(amount, due, paid, rates)
    return statutory_interest(amount, due, paid, catalog.series(Index.KEY_RATE))


def _late_steps(
    catalog: Catalog, amount: Decimal, due_date: date, paid_date: date, rates: RateSeries | None
) -> Steps:
    return [
        (Text("{days} days at {rate}% / {year} from {first}", **vars(run)), run.interest)
        for run in _late_runs(catalog, amount, due_date, paid_date, rates)
    ]


@worksheet_function(
    Text("Interest on a late payment under article 395 of the Civil Code."),
    Example(1000000, "11.12.2023", "15.01.2024", gives=15160.12),
    steps=_late_steps,
    amount=_OVERDUE,
    due_date=_DUE,
    paid_date=_PAID,
    rates=_RATES,
)
def LATE_INTEREST(
    catalog: Catalog,
    amount: Decimal,
    due_date: date,
    paid_date: date,
    rates: RateSeries | None = None,
) -> object:
    return total(*(run.interest for run in _late_runs(catalog, amount, due_date, paid_date, rates)))


@worksheet_function(
    Text("A table of the late interest for each run of days at one rate."),
    Example(1000000, "11.12.2023", "15.01.2024", gives=2465.75, at=(2, 6)),
    amount=_OVERDUE,
    due_date=_DUE,
    paid_date=_PAID,
    rates=_RATES,
)
def LATE_INTEREST_DETAILS(
    catalog: Catalog,
    amount: Decimal,
    due_date: date,
    paid_date: date,
    rates: RateSeries | None = None,
) -> Rows:
    runs = _late_runs(catalog, amount, due_date, paid_date, rates)
    days, interest = sum(run.days for run in runs), total(*(run.interest for run in runs))
    return [
        ["from", "through", "days", "rate", "days in year", "interest"],
        *([run.first, run.last, run.days, run.rate, run.year, run.interest] for run in runs),
        ["total", None, days, None, None, interest],
    ]
