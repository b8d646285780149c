"""What the listings show of a bond: how it trades, its nominal, and periods past its schedule."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from xlbond.core import (
    AccrualRule,
    DailyNominal,
    ListedAccrued,
    ListedPeriod,
    OfferKind,
    OfferTerms,
    Span,
    Terms,
    Trading,
    Unit,
)
from xlbond.core.basics.calendars import WEEKDAYS
from xlbond.core.basics.money import half_up
from xlbond.core.contract.options import LATEST_PURCHASE
from xlbond.exchange.facts import Facts, Quote
from xlbond.exchange.repayments import is_securitisation
from xlbond.exchange.schedule import PublishedPeriod, end_of

_HALF_KOPECK = Decimal("0.005")
_TOKEN_RATE = Decimal("0.1")


def with_listed_coupons(facts: Facts) -> Facts:
    """The rate and the amount of a coupon that was set after the schedule was published."""
    quotes = {(q.start, q.end): q for q in facts.quotes if _is_set_ahead(q, facts)}
    rows = []
    for row in facts.coupons or ():
        quote = quotes.get((row.start, row.end))
        if quote and not (row.rate or row.amount) and quote.day > (row.as_of or date.min):
            row = replace(row, rate=quote.rate, amount=quote.amount, as_of=quote.day)
        rows.append(row)
    return replace(facts, coupons=tuple(rows)) if rows else facts


def _is_set_ahead(quote: Quote, facts: Facts) -> bool:
    """For a coupon that follows an index day by day, the listing's figures are only estimates."""
    paid = [row for row in facts.coupons or () if row.amount]
    return bool(quote.rate and quote.amount) and all(row.rate for row in paid[-3:])


def with_evidence(terms: Terms, periods: list[PublishedPeriod], facts: Facts) -> Terms:
    in_default = bool(terms.in_default) or any(quote.in_default for quote in facts.quotes[-1:])
    positive = [quote for quote in facts.quotes if quote.accrued]
    last_positive = positive[-1].day if positive else date.min
    zeros = [q for q in facts.quotes if q.accrued == 0 and _would_accrue(q, periods, facts)]
    later_zeros = [quote for quote in zeros if quote.day > last_positive]
    trades = flat_from = None
    if later_zeros and (in_default or facts.text("HASTECHNICALDEFAULT") == "1"):
        flat_from = later_zeros[0].day
    elif facts.quotes and not positive and not in_default:
        trades = Trading.FLAT if zeros else _without_proof(periods, facts)
        # Notes at a token rate never trade otherwise. An ordinary bond may, in other periods.
        if zeros and not _is_token(zeros[0]) and not is_securitisation(facts):
            trades = Trading.UNKNOWN
    disproving = [] if trades is Trading.FLAT or in_default or flat_from else zeros
    listed = (_listed(q, q in positive or q in disproving, facts) for q in facts.quotes)
    return replace(
        terms,
        in_default=in_default or None,
        trades=trades,
        settles_flat_from=flat_from,
        offers=(*terms.offers, *_new_puts(terms, facts)),
        nominals=tuple(_nominals(terms, facts)),
        listed_accrued=tuple(listed),
        listed_periods=tuple(_listed_periods(terms, periods, facts)),
    )


def _listed(quote: Quote, has_accrued: bool, facts: Facts) -> ListedAccrued:
    row = ListedAccrued(quote.day, quote.accrued if has_accrued else None, quote.nominal)
    # An older listing may show terms that have since been changed.
    if not (_is_newer(quote, facts) and quote.end and quote.day < quote.end):
        return row
    maturity = None if quote.maturity == facts.day("MATDATE") else quote.maturity
    return replace(row, end_date=quote.end, amount=quote.amount, maturity_date=maturity)


def _is_newer(quote: Quote, facts: Facts) -> bool:
    return bool(facts.coupons) and quote.day > (facts.as_of or date.min)


def _new_puts(terms: Terms, facts: Facts) -> Iterator[OfferTerms]:
    for quote in facts.quotes[-1:]:
        put = quote.put
        is_ahead = put and terms.coupons and quote.day <= put < (terms.maturity_date or date.max)
        if put and is_ahead and _is_newer(quote, facts) and not has_offer_near(put, facts):
            yield OfferTerms(OfferKind.PUT, put, price=quote.put_price)


def has_offer_near(day: date, facts: Facts) -> bool:
    return any(abs(row.day - day) <= LATEST_PURCHASE for row in facts.offers or ())


def _would_accrue(quote: Quote, periods: list[PublishedPeriod], facts: Facts) -> bool:
    """A 0 proves nothing on a day when the terms give 0 too."""
    if quote.start is None or quote.end is None or not quote.start < quote.day < quote.end:
        return False
    days, length = (quote.day - quote.start).days, (quote.end - quote.start).days
    rate, amount = quote.rate, quote.amount
    for period in periods:
        if end_of(period.coupon) == quote.end:
            rate, amount = period.coupon.rate or rate, period.coupon.amount or amount
    figures = [amount * days / length] if amount else []
    if rate and quote.nominal:
        figures.append(quote.nominal * rate * days / 36500)
    if figures and (quote.rate or quote.amount):
        return min(figures) >= _HALF_KOPECK
    # Elsewhere a 0 beside an unknown coupon says only that the exchange has not been told the rate.
    return is_securitisation(facts) or "структурн" in facts.text("BOND_TYPE").lower()


def _without_proof(periods: list[PublishedPeriod], facts: Facts) -> Trading | None:
    last = facts.quotes[-1]
    if last.accrued != 0:
        return None
    if last.end is None:  # It has no coupon at all, or the row is from a history.
        return None if periods else Trading.FLAT
    return Trading.UNKNOWN if (last.rate or last.amount) and _is_token(last) else None


def _is_token(quote: Quote) -> bool:
    if quote.rate or not quote.amount:
        return (quote.rate or 0) <= _TOKEN_RATE
    if not (quote.nominal and quote.start and quote.end):
        return False
    return quote.amount / quote.nominal * 36500 / (quote.end - quote.start).days <= _TOKEN_RATE


def _nominals(terms: Terms, facts: Facts) -> Iterator[DailyNominal]:
    for quote in facts.quotes if terms.linked_nominal else ():
        if quote.nominal:
            yield DailyNominal(quote.day, quote.nominal)


def _listed_periods(
    terms: Terms, periods: list[PublishedPeriod], facts: Facts
) -> list[ListedPeriod]:
    scheduled_to = end_of(periods[-1].coupon) if periods else date.min
    scheduled_to = min(scheduled_to, terms.repayments_known_through or date.max)
    found: dict[date, ListedPeriod] = {}
    for quote in facts.quotes:
        if quote.nominal and quote.start and quote.end:
            if scheduled_to <= quote.start <= quote.day < quote.end:
                # A period whose end has moved is known by its latest row.
                found = {end: row for end, row in found.items() if end <= quote.start}
                found[quote.end] = _listed_period(
                    terms, facts, quote, quote.start, quote.end, quote.nominal
                )
        elif (
            quote.nominal
            and not periods
            and not found
            and quote.day < (terms.maturity_date or date.min)
        ):
            end = terms.maturity_date or date.max
            found[end] = ListedPeriod(quote.day, end, quote.nominal)
    return list(found.values())


def _listed_period(
    terms: Terms, facts: Facts, quote: Quote, start: date, end: date, nominal: Decimal
) -> ListedPeriod:
    """A rule must give the listed coupon. The bond then holds it to the listed accrued."""
    days, rate, amount = (end - start).days, quote.rate, quote.amount
    if terms.index and not (terms.coupons and _is_set_ahead(quote, facts)):
        return ListedPeriod(start, end, nominal)  # Only a formula from paid coupons can give it.
    if terms.linked_nominal:
        return ListedPeriod(
            start, end, nominal, rate
        )  # Its amount is only the exchange's estimate.
    if terms.accrual and terms.accrual.counts_360:
        start = (
            Span(days // 30, Unit.MONTHS).before(end, WEEKDAYS)
            if days % 30 == 0 and start.day != end.day
            else start
        )
    elif not quote.accrued and not (rate and amount == half_up(nominal * rate * days / 36500)):
        rate = amount = None  # No accrued was listed that could prove a share of the amount.
    if terms.accrual is AccrualRule.NONE or amount is None:
        rate = None
    return ListedPeriod(start, end, nominal, rate, amount)
