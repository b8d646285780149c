"""The formulas that a floater's paid coupons allow."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache

from xlbond.core.basics.errors import Text
from xlbond.core.basics.money import from_kopecks, half_up
from xlbond.core.basics.rates import Index, Market, RateSeries
from xlbond.core.contract.rate_rules import FloatingRate
from xlbond.core.contract.schedule import Period
from xlbond.core.coupons.formula import Formula
from xlbond.core.coupons.readings import readings_of
from xlbond.core.terms import required

PROOF_COUPONS = 3
"""A fitted formula reproduces at least this many of the latest paid coupons in a row."""
LONG_PROOF = 6
"""And this many in all if it is set ahead, or is of a rare kind and fails on an earlier one."""

_USUAL = ((7, False), (5, False))
_COMMON = (*_USUAL, (5, True))
_LOOKBACKS = tuple(
    dict.fromkeys([*_COMMON, *((n, False) for n in range(11)), *((n, True) for n in range(1, 8))])
)
_FIXINGS = (*((n, False) for n in (*range(16), 20, 30)), *((n, True) for n in (*range(1, 11), 15)))
"""Each is a number of days, and whether they are working days."""

_NO_INDEX = RateSeries(Text("no index"), [(date.min, Decimal(0))])
_WIDEST_REACH = 500
"""In steps of the grid. It is met only by a nominal so small that any spread gives its coupon."""


@dataclass(frozen=True)
class _Trial:
    """One convention against the paid coupons, which are counted back from the latest."""

    formulas: list[Formula]
    """One for each spread that is left."""
    hits: frozenset[int]
    misses: frozenset[int]

    @property
    def is_rival(self) -> bool:
        """A rate set ahead may have been excused its first coupon."""
        return len(self.hits) + self.formulas[0].set_ahead >= PROOF_COUPONS

    @property
    def is_proof(self) -> bool:
        """Asked only of a rival."""
        if self.formulas[0].set_ahead:  # Caps, floors and rare fixings hide behind a few coupons.
            return not self.misses and len(self.hits) >= LONG_PROOF
        is_usual = any(map(_is_usual, self.formulas))
        return is_usual or not self.misses or len(self.hits) >= LONG_PROOF


def reproduces(formula: Formula, period: Period, day: date, figure: Decimal) -> bool | None:
    """Whether the formula gives this figure; None where the rates do not reach."""
    kopecks = formula.kopecks(period, day)
    return None if kopecks is None else from_kopecks(kopecks) == figure


def pays(formula: Formula, period: Period) -> bool | None:
    return None if period.amount is None else reproduces(formula, period, period.end, period.amount)


def stated_formulas(rule: FloatingRate, paid: Sequence[Period], market: Market) -> list[Formula]:
    """A card's formula. Without a look-back, the paid coupons choose among the usual ones."""
    stated = Formula(
        readings_of(market.series(rule.index), market.calendars.working),
        required(rule.spread, "spread"),
        *(rule.lookback_days or _USUAL[0]),
        rule.leap_years,
        bool(rule.compounded),
        bool(rule.daily_rounding),
    )
    if rule.lookback is not None:
        return [stated]
    usual = [replace(stated, lookback=days) for days, _ in _USUAL]
    testable = [p for p in reversed(paid) if stated.series.get(_last_read(p)) is not None]

    def run(formula: Formula) -> int:
        return next((n for n, p in enumerate(testable) if not pays(formula, p)), len(testable))

    best = max(usual, key=run)
    return [best] if run(best) or not testable else []


def _last_read(period: Period) -> date:
    return date.fromordinal(period.end.toordinal() - min(_USUAL)[0])


def allowed_formulas(rule: FloatingRate, paid: Sequence[Period], market: Market) -> list[Formula]:
    """Every formula that the paid coupons leave standing, the likeliest first."""
    latest_first = paid[::-1]
    working = market.calendars.working
    # While the index stands still, a rate that does not follow it fits as well as any formula.
    flat = Formula(readings_of(_NO_INDEX, working), Decimal(0), 0, set_ahead=True, fitted=True)
    if rule.index is not Index.UNKNOWN:
        spread = required(rule.spread, "spread")
        described = (replace(f, spread=spread) for f in _conventions(rule, rule.index, market))
        if trials := _best([_try(formula, latest_first) for formula in described]):
            if all(trial.misses for trial in trials):
                trials = _best([*trials, _try(flat, latest_first)])
            return [formula for trial in trials for formula in trial.formulas]
    if len(paid) < PROOF_COUPONS:
        return []
    indices = (Index.KEY_RATE, Index.RUONIA) if rule.index is Index.UNKNOWN else (rule.index,)
    bare = [replace(f, fitted=True) for i in indices for f in _conventions(rule, i, market)]
    tried = [_try(formula, latest_first) for formula in (*bare, flat)]
    trials = _best([trial for trial in tried if trial and trial.is_rival])
    if not any(trial.is_proof for trial in trials):
        return []
    formulas = [formula for trial in trials for formula in trial.formulas]
    # Among so many look-backs, one may match a few coupons by chance, on a spread of its own.
    if usual := {formula.spread for formula in formulas if _is_usual(formula)}:
        formulas = [f for f in formulas if f.spread in usual or not _has_rare_lookback(f)]
    return sorted(formulas, key=lambda formula: not _is_round(formula.spread))


def _conventions(rule: FloatingRate, index: Index, market: Market) -> Iterator[Formula]:
    """The ways to follow an index, as far as the terms leave them open."""
    readings = readings_of(market.series(index), market.calendars.working)
    stated = rule.lookback_days

    def formulas(lookbacks: Sequence[tuple[int, bool]], **way: bool) -> Iterator[Formula]:
        for days, working in [stated] if stated else lookbacks:
            formula = Formula(readings, Decimal(0), days, working, rule.leap_years, **way)
            compounding_fits = rule.compounded in (None, formula.compounded)
            rounding_fits = rule.daily_rounding in (None, formula.daily_rounding)
            if compounding_fits and rounding_fits:
                yield formula

    yield from formulas(_LOOKBACKS)
    yield from formulas(_COMMON, daily_rounding=True)
    if index is Index.RUONIA:
        yield from formulas(_USUAL, compounded=True)
    elif not stated:
        yield from formulas(_FIXINGS, set_ahead=True)


def _try(formula: Formula, latest_first: Sequence[Period]) -> _Trial | None:
    """None if it fails on one of the latest coupons. A fitted formula finds its own spread."""
    needed = PROOF_COUPONS if formula.fitted else 1
    formulas = [] if formula.fitted else [formula]
    hits: set[int] = set()
    misses: set[int] = set()
    for number, period in enumerate(latest_first):
        left = _paying(formulas, period) if formulas else _with_spreads(formula, period)
        if left == [] and formula.set_ahead and _is_set_at_placement(period, formulas):
            continue
        if left:
            formulas = left
            hits.add(number)
        elif left is not None:
            if len(hits) < needed:
                return None
            misses.add(number)
    return _Trial(formulas, frozenset(hits), frozenset(misses)) if formulas else None


def _is_set_at_placement(period: Period, formulas: list[Formula]) -> bool:
    """A first coupon at a round rate, or at the index of its day, says nothing of later fixings."""
    if period.number != 1 or period.amount is None:
        return False
    per_percent = period.nominal * (period.end - period.start).days / 36500
    rate = half_up(period.amount / per_percent * 4, 0) / 4
    on_the_day = (replace(formula, lookback=0) for formula in formulas)
    return half_up(rate * per_percent) == period.amount or any(pays(f, period) for f in on_the_day)


def _paying(formulas: list[Formula], period: Period) -> list[Formula] | None:
    """Those that give the coupon, of formulas in order of spread. None if it cannot be told."""

    @cache
    def coupon(place: int) -> int | None:
        return formulas[place].kopecks(period, period.end)

    def amount(place: int) -> Decimal:
        return from_kopecks(coupon(place) or 0)

    if coupon(len(formulas) // 2) is None:
        return None
    places, paid = range(len(formulas)), required(period.amount, "amount")
    return formulas[bisect_left(places, paid, key=amount) : bisect_right(places, paid, key=amount)]


def _with_spreads(bare: Formula, period: Period) -> list[Formula] | None:
    """The formula with each spread on a grid of 0.01 that gives the coupon."""
    at_index = bare.kopecks(period, period.end)
    if at_index is None:
        return None
    days = (period.end - period.start).days
    step = period.nominal * days / 36500  # The kopecks that 0.01% adds.
    implied = round((required(period.amount, "amount") * 100 - at_index) / step)
    rounding = days if bare.daily_rounding else 1
    reach = min(int(rounding / step) + 1 + abs(implied) * bare.leap_years // 365, _WIDEST_REACH)
    grid = range(implied - reach, implied + reach + 1)
    return _paying([replace(bare, spread=from_kopecks(n)) for n in grid], period)


def _best(trials: Sequence[_Trial | None]) -> list[_Trial]:
    """A convention is out if another explains all that it does, and a coupon that it does not."""
    standing = list(filter(None, trials))
    records = {(trial.hits, trial.misses) for trial in standing}
    return [
        trial
        for trial in standing
        if not any(hits & trial.misses and not misses & trial.hits for hits, misses in records)
    ]


def is_flat(formula: Formula) -> bool:
    """Whether it is one rate for all periods, which follows no index."""
    return formula.series is _NO_INDEX


def _is_round(spread: Decimal) -> bool:
    return spread % Decimal("0.05") == 0


def _has_rare_lookback(formula: Formula) -> bool:
    return not formula.set_ahead and (formula.lookback, formula.in_working_days) not in _COMMON


def _is_usual(formula: Formula) -> bool:
    is_daily = (formula.lookback, formula.in_working_days) in _USUAL and not formula.set_ahead
    return is_daily and not formula.daily_rounding and _is_round(formula.spread)
