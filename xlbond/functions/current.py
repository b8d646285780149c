"""What holds for an issue on one day."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from xlbond.catalog import Entry
from xlbond.core import AccrualRule, Bond, Coupon, MissingDataError, OfferKind, OutOfRangeError
from xlbond.core.basics.errors import Text, attempt
from xlbond.core.contract.options import LATEST_PURCHASE
from xlbond.core.coupons.coupon import rate_not_set
from xlbond.core.terms import not_given
from xlbond.functions import arguments as arg
from xlbond.functions.arguments import ISSUE, ON_DATE
from xlbond.functions.declare import worksheet_function
from xlbond.functions.example import OTKRITIE, Example
from xlbond.inputs.words import Vocabulary

NO_PUT = "none"


def _running(bond: Bond, day: date) -> Coupon:
    """The period that holds the day. Only the day of redemption belongs to one that has ended."""
    coupon = bond.coupon_on(day)
    if day < coupon.end or (bond.is_complete and day == bond.end):
        return coupon
    if day < bond.end:
        raise MissingDataError("{day} falls in a gap between two coupon periods", day=day)
    raise bond.cut_short()


def _number(bond: Bond, day: date) -> int:
    coupon = _running(bond, day)
    if not coupon.number:
        raise MissingDataError(
            "only the listing gives the period from {start}, and not its number; "
            "import the issue by its ISIN",
            start=coupon.start,
        )
    return coupon.number


def _rate(bond: Bond, day: date) -> Decimal:
    coupon = _running(bond, day)
    if coupon.formula:
        raise MissingDataError("the rate floats: {formula}", formula=coupon.formula.text)
    periods = (*bond.schedule.periods, *bond.schedule.listed_only)
    period = next(period for period in periods if period.start == coupon.start)
    parts_ended = sum(end <= day for end, _ in period.parts)
    rate = coupon.rates[min(parts_ended, len(coupon.rates) - 1)]
    if rate is None and coupon.number and period.is_unset:
        raise rate_not_set(coupon.number)
    if rate is None or (not rate and bond.terms.accrual is AccrualRule.NONE):
        raise MissingDataError("no rate is published for this coupon")
    return rate


def _next_coupon(bond: Bond, day: date) -> Coupon:
    coupon = _running(bond, day)
    if coupon.end == day:
        raise OutOfRangeError("the bonds are redeemed on {day}", day=day)
    return coupon


def _next_put(bond: Bond, day: date) -> date | str:
    puts = [option for option in bond.options if option.kind is OfferKind.PUT]
    ahead = min((put.day for put in puts if put.day and put.day > day), default=None)
    for put in puts:
        if put.day is None:
            period_end = bond.coupon(put.after_coupon or 1).end
            if day < period_end + LATEST_PURCHASE and period_end <= (ahead or date.max):
                raise not_given("put purchase").at(
                    Text("the put after the period that ends on {day}", day=period_end)
                )
    if ahead:
        return ahead
    if not bond.is_complete:
        raise bond.cut_short()
    if unset := [p.number for p in bond.schedule.begun if p.is_unset and p.start > day]:
        raise MissingDataError(
            "no put is stated, but one may come with the rate of coupon {number}, which is not set",
            number=unset[0],
        )
    return NO_PUT


_PARTS: dict[str, Callable[[Bond, date], object]] = {
    "coupon number": _number,
    "rate": _rate,
    "nominal": Bond.outstanding,
    "next coupon": lambda bond, day: _next_coupon(bond, day).amount,
    "next coupon date": lambda bond, day: _next_coupon(bond, day).end,
    "next put": _next_put,
}
_FIELDS = Vocabulary(
    {
        "coupon number": "coupon number | номер купона",
        "rate": "rate | ставка | ставка купона | текущая ставка | coupon rate",
        "nominal": "nominal | номинал | непогашенный номинал | текущий номинал",
        "next coupon": "next coupon | следующий купон | ближайший купон",
        "next coupon date": "next coupon date | дата следующего купона | дата ближайшего купона",
        "next put": "next put | следующая оферта | ближайшая оферта | дата оферты | оферта",
    }
)


@worksheet_function(
    Text(
        "What holds on a day: the coupon's number and rate, the nominal, the next coupon and put."
    ),
    Example(OTKRITIE, "25.09.2018", "next coupon", gives=181.2),
    issue=ISSUE,
    on_date=ON_DATE,
    field=arg.value(
        Text(
            "coupon number, rate, nominal, next coupon, next coupon date or next put. "
            "Default: all of them, as a table."
        ),
        _FIELDS.choose,
    ),
)
def BOND_CURRENT(issue: Entry, on_date: date, field: str | None = None) -> object:
    bond = issue.bond()
    if isinstance(outside := attempt(bond.coupon_on, on_date), OutOfRangeError):
        raise outside
    if field:
        return _PARTS[field](bond, on_date)
    parts = ([name, attempt(part, bond, on_date)] for name, part in _PARTS.items())
    return [["field", "value"], *parts]
