"""Effective yield, price and duration, by the Moscow Exchange's conventions.

The flows are exact money. Discounting them gives a rate or a quote, and is done in floats.
"""

import math
from datetime import date
from decimal import Decimal
from functools import lru_cache

from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.checks import as_decimal
from xlbond.core.basics.errors import MissingDataError, OutOfRangeError, Text, known
from xlbond.core.basics.money import ZERO, percent_of
from xlbond.core.contract.options import SAME_OFFER
from xlbond.core.coupons.coupon import Coupon
from xlbond.core.instruments.bond import Bond
from xlbond.core.servicing.offers import may_be_an_offer, premium, price_of
from xlbond.core.terms import OfferKind, not_given

_YEAR = 365
_LOG_YIELD_RANGE = (-12.0, 25.0)
_MAX_EXPONENT = 600.0
_MOST_STEPS = 100
_USUAL = 0.1
_LAST_STEP = 1e-7
"""The error that is left after a step is about its square."""


def horizon(bond: Bond, day: date) -> date:
    """The next put that lay ahead on `day`, or else maturity."""
    if bond.is_complete and not bond.options:
        return bond.end
    puts = [o for o in bond.options if o.kind is OfferKind.PUT and (o.announced or day) <= day]
    ahead = [put.day for put in puts if put.day and put.day > day]
    next_dated = min(ahead, default=date.max)
    for put in puts:
        if put.day is None and day < bond.coupon(put.after_coupon or 1).end <= next_dated:
            raise not_given("put purchase").at(Text("the next put has no date, so give to_date"))
    if ahead:
        # The exchange lists some puts twice, days apart, and counts to the later date.
        return max(other for other in ahead if other <= next_dated + SAME_OFFER)
    if not bond.is_complete:
        raise bond.cut_short()
    return bond.end


def _redeemed_at(bond: Bond, day: date) -> Decimal:
    """What is paid for the nominal left on `day`: the price of that day's put or call, or par."""
    left = bond.outstanding(day)
    for kind in OfferKind:
        options = [o for o in bond.options if (o.kind, o.day) == (kind, day) and o.price]
        if options:
            return percent_of(left, price_of(options))
    return left


def _interest_at(bond: Bond, day: date) -> Decimal:
    """What has accrued by a redemption on `day`. At an offer, the exchange leaves that out."""
    coupon = bond.coupon_on(day)
    if day in (coupon.start, coupon.end) or may_be_an_offer(bond, day):
        return ZERO
    return bond.earned(day)


def _is_fixed_by(coupon: Coupon, day: date) -> bool:
    """Rates published after a day must not reach back into that day's yield."""
    if coupon.published_amount is not None or None not in coupon.rates:
        return True
    if coupon.formula:
        return (coupon.end - day).days <= coupon.formula.lookback
    return coupon.start <= day


def _check_fixed_by(coupon: Coupon, day: date) -> None:
    if not _is_fixed_by(coupon, day):
        raise MissingDataError(
            "coupon {number} floats and is not known on {day}, so there is no yield",
            number=coupon.number,
            day=day,
        )


class _Stream:
    """The payments from one coupon through a last day. Every day of that period shares them."""

    def __init__(self, bond: Bond, first: date, last: date) -> None:
        coupons = bond.coupons_ending(first, last)
        self.payments = [(c.end, c.amount + c.repayment + known(premium(bond, c))) for c in coupons]
        redeemed, self.last_interest = _redeemed_at(bond, last), _interest_at(bond, last)
        self.payments.append((last, redeemed + self.last_interest))
        self.first = self.payments[0][0]
        self._flows = [((when - self.first).days / _YEAR, float(x)) for when, x in self.payments]
        self._steepest = _MAX_EXPONENT / (self._flows[-1][0] or 1)
        self._at_usual = value, duration = self.value(_USUAL)
        self._variance = sum(
            paid * math.exp(-_USUAL * years - value) * (years - duration) ** 2
            for years, paid in self._flows
        )

    def value(self, log_yield: float) -> tuple[float, float]:
        """The logarithm of their value on the day of the first, and their duration from it."""
        rate, exp = min(-log_yield, self._steepest), math.exp
        total = weighted = 0.0
        for years, paid in self._flows:
            worth = paid * exp(rate * years)
            total += worth
            weighted += worth * years
        if not total:  # A zero coupon first, and a yield so high that the rest is worth nothing.
            raise OutOfRangeError("the yield is too high to be meant")
        return math.log(total), weighted / total

    def log_yield(self, cost: float, wait: float) -> float | None:
        """ln(1 + yield) for a cost paid `wait` years before the first payment.

        Newton's method: the logarithm of the value is convex, so the steps close in from any start.
        """
        target = math.log(cost)
        value, years = self._at_usual
        step = (value - _USUAL * wait - target) / (years + wait)
        if abs(step) < _USUAL:  # Near the usual yield, the curvature there saves a step.
            step += self._variance * step**2 / (2 * (years + wait))
        log_yield = _USUAL + step
        for _ in range(_MOST_STEPS):
            value, years = self.value(log_yield)
            step = (value - log_yield * wait - target) / (years + wait)
            log_yield += step
            if abs(step) < _LAST_STEP:
                return log_yield
        return None


_stream = lru_cache(maxsize=4096)(_Stream)


class Flows:
    """What a bond bought on `day` pays until `to_date`, when the rest is redeemed.

    Dates are not moved for days off, and at an offer, interest after the last coupon is left out.
    """

    def __init__(self, bond: Bond, day: date, to_date: date | None = None) -> None:
        self._accrued, self._outstanding = bond.accrued_in_a_trade(day), bond.outstanding(day)
        last = to_date or horizon(bond, day)
        if last <= day:
            raise OutOfRangeError("nothing is paid after {day} and by {last}", day=day, last=last)
        if bond.terms.linked_nominal:
            raise MissingDataError("the nominal is linked, so later payments give no yield")
        first = max(bond.coupon_on(day).end, day + DAY)
        for coupon in bond.coupons_ending(first, last) if bond.terms.index else ():
            _check_fixed_by(coupon, day)
        self._stream = _stream(bond, first, last)
        if bond.terms.index and self._stream.last_interest:
            _check_fixed_by(bond.coupon_on(last), day)
        self._wait = (self._stream.first - day).days / _YEAR

    @property
    def payments(self) -> list[tuple[date, Decimal]]:
        return list(self._stream.payments)

    def effective_yield(self, price: Decimal) -> float:
        """In percent, at a clean price in percent of the outstanding nominal."""
        return math.expm1(self._solve(price)) * 100

    def duration(self, price: Decimal) -> float:
        """Macaulay duration in days."""
        _, years = self._stream.value(self._solve(price))
        return round((years + self._wait) * _YEAR, 8)

    def price(self, yield_percent: Decimal) -> float:
        """The clean price in percent of the outstanding nominal."""
        rate = float(yield_percent) / 100
        if rate <= -1:
            raise OutOfRangeError("the yield must be above -100%")
        value, _ = self._stream.value(math.log1p(rate))
        dirty = math.exp(min(value - math.log1p(rate) * self._wait, _MAX_EXPONENT))
        return (dirty - float(self._accrued)) / float(self._outstanding) * 100

    def _solve(self, price: Decimal) -> float:
        price = as_decimal(price)
        if price <= 0:
            raise OutOfRangeError("the price must be above zero")
        cost = float(self._outstanding * price / 100 + self._accrued)
        log_yield = self._stream.log_yield(cost, self._wait)
        low, high = _LOG_YIELD_RANGE
        if log_yield is None or not low < log_yield < high:
            raise OutOfRangeError("no meaningful yield gives a price of {price}", price=price)
        return log_yield
