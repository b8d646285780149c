"""How a fixed coupon accrues, as its published amounts show."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import ROUND_DOWN, Decimal
from itertools import product

from xlbond.core import AccrualRule, CouponTerms, Span, Terms, Unit
from xlbond.core.basics.calendars import WEEKDAYS
from xlbond.core.basics.money import KOPECK, half_up
from xlbond.core.coupons.accrual import days_360
from xlbond.exchange.facts import Facts
from xlbond.exchange.schedule import PublishedPeriod, end_of

_WORST_CONVERSION = Decimal("0.05")
"""How far the rouble may have moved between a payment and the day of the rate used for it."""


def with_day_count(terms: Terms, periods: list[PublishedPeriod], facts: Facts) -> Terms:
    accrual = None
    if facts.text("SECID").startswith("SU"):
        accrual = AccrualRule.AMOUNT
    elif _is_30_360(periods, terms.currency) or (
        not periods and terms.currency != "RUB" and _is_listed_on_30_360(facts)
    ):
        accrual = AccrualRule.THIRTY_360
    coupons = [_in_whole_cents(period, accrual) for period in periods]
    if len(periods) > 1 and (first := _paid_in_full(periods, coupons)):
        coupons[0] = first
    rounds_down = _rounds_down(periods) or None
    if accrual is AccrualRule.THIRTY_360:
        accrual = _variant_of_30_360(periods, facts)
    return replace(terms, accrual=accrual, coupons=tuple(coupons), rounds_down=rounds_down)


def _is_30_360(periods: list[PublishedPeriod], currency: str | None) -> bool:
    """Former eurobonds. Those paid yearly follow the period's length, unless in Swiss francs."""
    priced = [period for period in periods if period.coupon.rate and period.coupon.amount]
    fitting = [period for period in priced if period.is_explained(on_30_360=True)]
    if currency != "CHF":
        fitting = [period for period in fitting if period.days < 360 and not period.is_explained()]
    # Not all need fit: a replacement bond pays a whole coupon for its short first period.
    return 2 * len(fitting) > len(priced)


def _variant_of_30_360(periods: list[PublishedPeriod], facts: Facts) -> AccrualRule:
    """The amounts never tell it, but a listing on a day when the variants differ does."""
    variants = {AccrualRule.THIRTY_360_US, AccrualRule.THIRTY_360_EUROPEAN}
    for quote, period in product(facts.quotes, periods):
        rate = period.coupon.rate
        if quote.accrued and rate and period.start < quote.day < end_of(period.coupon):
            daily = period.nominal * rate / 36000
            counts = {rule: min(days_360(period.start, quote.day, rule)) for rule in variants}
            variants = {rule for rule in variants if half_up(daily * counts[rule]) == quote.accrued}
    return variants.pop() if len(variants) == 1 else AccrualRule.THIRTY_360


def _is_listed_on_30_360(facts: Facts) -> bool:
    for quote in facts.quotes[-1:]:
        if quote.start and quote.end and quote.nominal and quote.rate:
            days = (quote.end - quote.start).days
            months = round(days / Decimal("30.4"))
            yearly = quote.nominal * quote.rate / 100
            is_whole = quote.amount == half_up(yearly * months / 12) and months < 12
            return is_whole and quote.amount != half_up(yearly * days / 365)
    return False


def _in_whole_cents(period: PublishedPeriod, accrual: AccrualRule | None) -> CouponTerms:
    """A paid amount was worked back from roubles, and not always at the rate of its own day."""
    coupon = period.coupon
    if coupon.amount is None or coupon.amount == half_up(coupon.amount):
        return coupon
    cents = half_up(coupon.amount)
    by_rate = set(_by_rate(period, on_30_360=accrual is AccrualRule.THIRTY_360))
    regular = [half_up(period.nominal * (coupon.rate or 0) / 100 / n) for n in (1, 2, 4)]
    is_sound = cents in (*by_rate, *regular) and abs(cents - coupon.amount) < KOPECK / 5
    furthest = coupon.amount * _WORST_CONVERSION
    if not is_sound and any(abs(each - coupon.amount) <= furthest for each in by_rate):
        return replace(coupon, amount=by_rate.pop() if len(by_rate) == 1 else None)
    return replace(coupon, amount=cents)


def _by_rate(period: PublishedPeriod, *, on_30_360: bool) -> Iterator[Decimal]:
    if rate := period.coupon.rate:
        counts = days_360(period.start, end_of(period.coupon)) if on_30_360 else {period.days}
        for days in counts:
            yield half_up(period.nominal * rate * days / (36000 if on_30_360 else 36500))


def _paid_in_full(periods: list[PublishedPeriod], coupons: list[CouponTerms]) -> CouponTerms | None:
    """A replacement bond's short first period pays the whole coupon of the bond it replaced."""
    first, second = periods[:2]
    rate, months = second.coupon.rate, round(second.days / Decimal("30.4"))
    if not rate or months not in (3, 6, 12) or first.coupon.rate not in (None, rate):
        return None
    start: date = Span(months, Unit.MONTHS).before(end_of(first.coupon), WEEKDAYS)
    whole = half_up(first.nominal * rate * months / 1200)
    if start < first.start and coupons[0].amount == whole and not first.is_explained():
        return replace(coupons[0], rate=rate, accrues_from=start)
    return None


def _rounds_down(periods: list[PublishedPeriod]) -> bool:
    """It does if every coupon is its rate's figure cut short, and several would have rounded up."""
    telling = 0
    for period in periods:
        rate, amount = period.coupon.rate, period.coupon.amount
        if rate and amount:
            exact = period.nominal * rate * period.days / 36500
            if amount != exact.quantize(KOPECK, ROUND_DOWN):
                return False
            telling += amount != half_up(exact)
    return telling > 1
