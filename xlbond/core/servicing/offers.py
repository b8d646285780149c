"""What a put, a call or an early redemption pays."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.checks import as_date, as_member
from xlbond.core.basics.errors import (
    BadInputError,
    BondError,
    MissingDataError,
    OutOfRangeError,
    Text,
    attempt,
)
from xlbond.core.basics.money import ZERO, Amount, percent_of
from xlbond.core.contract.options import LATEST_PURCHASE, PAR, SAME_OFFER, Option
from xlbond.core.coupons.coupon import Coupon
from xlbond.core.instruments.bond import Bond
from xlbond.core.terms import OfferKind, not_given, required

KnownDate = date | BondError


@dataclass(frozen=True)
class Offer:
    """A row of the table of offers. A part that the terms leave open holds the reason."""

    kind: OfferKind
    day: KnownDate
    """The day of the purchase or the redemption."""
    amount: Amount
    after_coupon: int | None = None
    window_start: KnownDate | None = None
    window_end: KnownDate | None = None
    decide_by: date | None = None
    clause: str | None = None

    @property
    def earliest(self) -> date:
        """The first date known of it."""
        days = (self.window_start, self.window_end, self.day)
        return next((day for day in days if isinstance(day, date)), date.max)


def offers(bond: Bond) -> list[Offer]:
    """Every put and call in the bond's life, earliest first."""
    return sorted((_offer(bond, option) for option in bond.options), key=lambda o: o.earliest)


def may_be_an_offer(bond: Bond, day: date) -> bool:
    """Whether `day` is near a dated put or call, or could be the day of a put that has no date.

    Such a put is bought early in a period. One is presumed before a rate that is not set yet.
    """
    if any(option.day and abs(option.day - day) <= SAME_OFFER for option in bond.options):
        return True
    coupon = bond.coupon_on(day)
    if day - coupon.start > LATEST_PURCHASE:
        return False
    is_unset = coupon.published_amount is None and None in coupon.rates and not coupon.formula
    return is_unset or any(
        option.day is None and option.after_coupon == coupon.number - 1 for option in bond.options
    )


def redemption_on_demand(bond: Bond, day: date) -> Decimal:
    """Outstanding nominal plus accrued interest."""
    if as_date(day) == bond.end and bond.is_complete:
        return _with_interest(bond, bond.end, PAR)
    return bond.clean_price(day, PAR) + bond.earned(day)


def redemption(bond: Bond, day: date, kind: OfferKind) -> Decimal:
    """What one bond is bought or redeemed for under the put or the call on that day."""
    day, kind = as_date(day), as_member(OfferKind, kind)
    candidates = [option for option in bond.options if option.kind is kind]
    if on_the_day := [option for option in candidates if option.day == day]:
        return _amount(bond, kind, day, price_of(on_the_day))
    if not candidates:
        raise OutOfRangeError("the terms provide for no {kind}", kind=Text.of(kind))
    raise OutOfRangeError(
        "the terms allow no {kind} on {day}, only on {dates}",
        kind=Text.of(kind),
        day=day,
        dates=sorted(required(option.day, "put purchase") for option in candidates),
    )


def premium(bond: Bond, coupon: Coupon) -> Amount:
    """What is paid over the nominal with a coupon: nothing, unless a call ends the bond there."""
    if coupon.end != bond.schedule.redeemed_on:
        return ZERO
    calls = [o for o in bond.options if (o.kind, o.day) == (OfferKind.CALL, coupon.end)]
    if not calls:
        return ZERO
    return attempt(lambda: percent_of(coupon.nominal, price_of(calls)) - coupon.nominal)


def price_of(options: list[Option]) -> Decimal:
    """The price of the puts, or the calls, of one day."""
    kind, prices = options[0].kind, {option.price for option in options}
    if None in prices and kind is OfferKind.CALL:
        raise MissingDataError(
            "the price of the call is not published; give 'call premium' with 'call date', "
            "or a price in a card's offer table"
        )
    if None in prices:
        raise MissingDataError(
            "the price of the offer is not published; give it in a card's offer table"
        )
    price, *others = sorted(price for price in prices if price is not None)
    if others:
        raise BadInputError(
            "the terms give more than one {kind} on {day}, at {prices}; keep one",
            kind=Text.of(kind),
            day=options[0].day,
            prices=[price, *others],
        )
    return price


def _amount(bond: Bond, kind: OfferKind, day: date, price: Decimal) -> Decimal:
    if kind is OfferKind.CALL:
        return _with_interest(bond, day, price)
    return bond.clean_price(day, price) + bond.earned(day)


def _with_interest(bond: Bond, day: date, price: Decimal) -> Decimal:
    """A redemption settles the period that it ends, so on an end date it holds the whole coupon."""
    bond.coupon_on(day)
    coupon = bond.coupon_on(day - DAY)
    if day == coupon.end:
        return percent_of(coupon.nominal, price) + coupon.amount
    return bond.clean_price(day, price) + bond.earned(day)


def _offer(bond: Bond, option: Option) -> Offer:
    kind, day = option.kind, option.day or not_given("put purchase")
    amount = (
        day
        if isinstance(day, BondError)
        else attempt(lambda: _amount(bond, kind, day, price_of([option])))
    )
    if kind is OfferKind.CALL:
        decide_by = None
        if kind in bond.deadlines.events and isinstance(day, date):
            decide_by = bond.deadlines.after(kind, day, bond.calendars.working)[0].due
        return Offer(kind, day, amount, option.after_coupon, None, None, decide_by, option.clause)
    no_window = MissingDataError(
        "the put window is not published; give 'put window' in a card, "
        "or its dates in the offer table"
    )
    window = option.window_start or no_window, option.window_end or no_window
    return Offer(kind, day, amount, option.after_coupon, *window, None, option.clause)
