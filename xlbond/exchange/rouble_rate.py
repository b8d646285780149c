"""The rate at which a listing gives a foreign accrued in roubles. It is not published there.

224.853083 roubles is 20.27 yuan at 11.0929: whole cents times a rate of four decimals. So each
figure allows only a few rates, those that leave whole cents near its share of the coupon.
"""

from collections import Counter
from decimal import Decimal

from xlbond.core.basics.money import half_up
from xlbond.core.coupons.accrual import days_360
from xlbond.exchange.facts import Quote

_DAYS_OFF = 3
"""How far the ways of counting days may put an accrued from its share of the coupon."""
_MOST_CENTS_TRIED = 10**6
_LEAST_LONE_ACCRUED = 10
"""A smaller sum, having few cents, would too often divide a figure by chance."""


def proved_rate(quotes: list[Quote]) -> Decimal | None:
    """The one rate that most of the figures allow. A lone figure must also follow its terms."""
    by_figure = {quote.accrued: quote for quote in quotes}  # A bond repeats across boards.
    allowed = {quote: rates for quote in by_figure.values() if (rates := _allowed_rates(quote))}
    votes = Counter(rate for rates in allowed.values() for rate in rates)
    most = max(votes.values(), default=0)
    leaders = [rate for rate, count in votes.items() if count == most]
    if len(leaders) != 1 or 2 * most <= len(allowed):
        return None
    rate = leaders[0]
    return rate if most > 1 or any(_follows_terms(q, rate) for q in allowed) else None


def _allowed_rates(quote: Quote) -> list[Decimal]:
    if not (quote.accrued and quote.amount and quote.start and quote.end):
        return []
    millionths, days = quote.accrued * 10**6, (quote.day - quote.start).days
    daily = 100 * quote.amount / (quote.end - quote.start).days
    near = range(max(1, int(daily * (days - _DAYS_OFF))), int(daily * (days + _DAYS_OFF)) + 2)
    whole = int(millionths)
    if whole != millionths or days <= 0 or near.stop - near.start > _MOST_CENTS_TRIED:
        return []
    return [Decimal(whole // cents).scaleb(-4) for cents in near if not whole % cents]


def _follows_terms(quote: Quote, rouble_rate: Decimal) -> bool:
    """Whether the accrued is, to the cent, a share of the coupon or interest at the bond's rate."""
    assert quote.accrued and quote.amount and quote.start and quote.end
    days = (quote.day - quote.start).days
    figures = [quote.amount * days / (quote.end - quote.start).days]
    if quote.nominal and quote.rate:
        yearly = quote.nominal * quote.rate / 100
        figures.append(yearly * days / 365)
        figures += [yearly * count / 360 for count in days_360(quote.start, quote.day)]
    accrued = quote.accrued / rouble_rate
    return accrued >= _LEAST_LONE_ACCRUED and accrued in map(half_up, figures)
