"""The one merge. A card in a range, a saved card, an edition and an import all go through it."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from xlbond.core.basics.calendars import Calendars
from xlbond.core.basics.errors import BadInputError, BondError, Text, attempt
from xlbond.core.basics.money import KOPECK
from xlbond.core.contract.rate_rules import FORMULA_TERMS, RATE_TERMS
from xlbond.core.contract.schedule import Period, lay_out
from xlbond.core.editions.amendment import Amendment
from xlbond.core.editions.items import coupon_item, items_of, row_item, selected, term_item
from xlbond.core.editions.overlay import overlay
from xlbond.core.terms import MAX_PERIODS, Terms
from xlbond.core.terms.rows import stated
from xlbond.core.terms.stated import Superseded

_LONGEST_SETTLEMENT = timedelta(days=14)
_FROM_THE_START = ("nominal", "currency", "placement_date")
"""The terms that cannot change for later coupons alone."""


def amend(terms: Terms, amendment: Amendment) -> Terms:
    """`terms` as an amendment leaves them, without whatever depended on a term that it changes."""
    change = amendment.terms
    kept = _without(terms, set(amendment.withdrawn))
    new = overlay(kept, change)
    if change.spread is not None or change.index is not None:  # A formula that is stated decides.
        new = replace(new, formula_presumed=change.formula_presumed)
    _check_currency(terms, amendment)
    _check_repayments(kept, change)
    new = _without(new, _settled(terms, amendment))
    before = _periods(terms)
    if not before:  # No coupon was known, so nothing depends on what has changed.
        return new
    if amendment.day:
        new = _from_its_date(terms, new, change, amendment.day)
    if change.periods and change.maturity_date:
        new = _without_later_coupons(new, change)
    if after := _periods(new):
        if amendment.day:
            _check_past_is_kept(terms, new, change, amendment.day, before, after)
            new = _without(new, _rates_replaced(terms, change, amendment.day, after))
        new = _without(new, _outdated(terms, before, after) - items_of(change).keys())
    return new


def _without(terms: Terms, items: set[str]) -> Terms:
    return selected(terms, lambda item: item not in items) if items else terms


def _periods(terms: Terms) -> list[Period]:
    """No periods, if the terms are still open or contradict each other: a bond will say which."""
    periods = attempt(lay_out, terms, Calendars().working)
    return [] if isinstance(periods, BondError) else periods


def _settled(terms: Terms, amendment: Amendment) -> set[str]:
    """The exchange's figures that a card overrules: those of the periods that it speaks of.

    A card that was saved before a period was first listed cannot have meant to.
    """
    if not terms.listed_accrued:
        return set()
    change, saved = amendment.terms, amendment.source.day
    rules = (*RATE_TERMS, *_FROM_THE_START, "periods", "maturity_date", "rounds_down", "trades")
    speaks_of_all = any(name in stated(change) for name in rules)
    named = {c.number for c in change.coupons if stated(c).keys() - {"number", "record_date"}}
    repaid = [c.number for c in change.coupons if (c.repayment, c.amortisation) != (None, None)]
    named.update(range(min(repaid, default=MAX_PERIODS), MAX_PERIODS))
    named.update(coupon.number + 1 for coupon in change.coupons if coupon.end_date)
    spans = [(p.start, p.end) for p in _periods(terms) if speaks_of_all or p.number in named]
    spans += [(p.day, p.end_date) for p in terms.listed_periods if speaks_of_all]
    spans += [(p.day, p.end_date) for p in change.listed_periods]
    items: set[str] = set()
    for start, end in spans:
        rows = [row for row in terms.listed_accrued if start <= row.day < end]
        was_listed = rows and (saved is None or rows[0].day <= saved + _LONGEST_SETTLEMENT)
        if was_listed and end > (amendment.day or date.min):
            items.update(map(row_item, rows))
    return items - items_of(change).keys()


def _check_currency(terms: Terms, amendment: Amendment) -> None:
    currency = terms.currency or "RUB"
    if amendment.sums_in not in (None, currency):
        raise BadInputError(
            "the card's sums are in {unit}, and the issue is in {currency}; "
            "give them in {currency}",
            unit=amendment.sums_in,
            currency=currency,
        )


def _check_repayments(terms: Terms, change: Terms) -> None:
    if terms.nominal is None or change.nominal in (None, terms.nominal):
        return
    restated = {c.number for c in change.coupons if (c.repayment, c.amortisation) != (None, None)}
    if stale := [c.number for c in terms.coupons if c.repayment and c.number not in restated]:
        raise BadInputError(
            "the repayments with coupons {numbers} are sums out of the old nominal; "
            "state them again beside the new one",
            numbers=stale,
        )


def _without_later_coupons(terms: Terms, change: Terms) -> Terms:
    """New periods with their maturity are the whole schedule, which may be shorter than the old."""
    count = max([sum(run.count for run in change.periods), *(c.number for c in change.coupons)])
    return replace(terms, coupons=tuple(c for c in terms.coupons if c.number <= count))


def _from_its_date(old: Terms, new: Terms, change: Terms, day: date) -> Terms:
    """An edition's rate is for the coupons that begin from its date. The others keep the old."""
    if change.rate is not None and change.index is None:
        no_formula: dict[str, Any] = {name: getattr(change, name) for name in FORMULA_TERMS}
        new = replace(new, **no_formula)
    elif change.index is not None and change.rate is None:
        new = replace(new, rate=None)
    changed = [name for name in RATE_TERMS if getattr(old, name) != getattr(new, name)]
    earlier = tuple(Superseded(name, getattr(old, name), day) for name in changed)
    return replace(new, superseded=new.superseded + earlier)


def _rates_replaced(old: Terms, change: Terms, day: date, periods: list[Period]) -> set[str]:
    """What was set for single coupons gives way to an edition's rate for all from its date."""
    begins_to_float = change.index is not None and old.index is None
    if change.rate is None and not begins_to_float:
        return set()
    named = {c.number for c in change.coupons if (c.rate, c.amount) != (None, None)}
    later = (p.number for p in periods if p.start >= day and p.number not in named)
    return {coupon_item(n, name) for n in later for name in ("rate", "amount", "earlier_parts")}


def _check_past_is_kept(
    old: Terms, new: Terms, change: Terms, day: date, before: list[Period], after: list[Period]
) -> None:
    for name in _FROM_THE_START:
        unstated = "RUB" if name == "currency" else None
        was, now = getattr(old, name) or unstated, getattr(new, name) or unstated
        if was != now and before[0].start < day:
            raise BadInputError(
                "the edition of {day} changes {label}, which would alter earlier coupons too; "
                "to correct a mistake, leave out the edition date",
                day=day,
                label=Text.of(f"'{term_item(name)}'"),
            )
    named = {coupon.number for coupon in change.coupons}
    shapes = {period.number: _shape(period) for period in after}
    altered = [
        period.number
        for period in before
        if period.end < day
        and period.number not in named
        and (
            shapes.get(period.number) != _shape(period) or (change.redeemed_on or day) < period.end
        )
    ]
    if altered:
        raise BadInputError(
            "the edition of {day} would alter coupons {numbers}, which ended before it; name them "
            "in its table or, to correct a mistake, leave out the edition date",
            day=day,
            numbers=altered,
        )


def _shape(period: Period) -> tuple[date, date, Decimal]:
    return period.start, period.end, period.nominal


def _outdated(old: Terms, before: list[Period], after: list[Period]) -> set[str]:
    """The items that were worked out from dates or a nominal that have changed."""
    items: set[str] = set()
    for was, now in zip(before, after, strict=False):
        if was.end != now.end:
            items.update(coupon_item(was.number, name) for name in ("record_date", "accrues_from"))
        if _shape(was) != _shape(now) and was.amount is not None:
            items.add(coupon_item(was.number, "amount"))
            if not _rate_gives_amount(was):
                items.add(coupon_item(was.number, "rate"))
    if old.maturity_date == before[-1].end != after[-1].end:
        items.add(term_item("maturity_date"))
    return items


def _rate_gives_amount(period: Period) -> bool:
    """If it did not, the rate is no way to the new amount either."""
    if period.rate is None or period.amount is None or len(period.parts) > 1:
        return True
    if period.rule.accrual.counts_360:
        return True
    by_rate = period.nominal * period.rate * (period.end - period.start).days / 36500
    return abs(by_rate - period.amount) <= KOPECK
