"""Which rule of accrual each period of a floater follows."""

from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal

from xlbond.core.basics.errors import BondError, MissingDataError, attempt
from xlbond.core.basics.rates import Index, Market
from xlbond.core.contract.rate_rules import FloatingRate
from xlbond.core.contract.schedule import Period
from xlbond.core.coupons.accrual import Accrual, Unknown
from xlbond.core.coupons.coupon import rate_not_set
from xlbond.core.coupons.fitted_formulas import (
    allowed_formulas,
    is_flat,
    pays,
    reproduces,
    stated_formulas,
)
from xlbond.core.coupons.formula import Floating, Formula
from xlbond.core.terms import AccrualRule, required

AtRate = Callable[[Period, Decimal | None], Accrual]
"""How a period accrues at one rate."""

_NEAR = timedelta(days=14)
"""An offer is settled up to this long before or after the end of the period that it closes."""


class Floater:
    """The periods that follow one floating rate."""

    def __init__(
        self, rule: FloatingRate, periods: list[Period], market: Market, at_rate: AtRate
    ) -> None:
        self._at_rate = at_rate
        self._rule = rule
        self._market = market
        self._contradicted_from = date.max
        self._proved_to = date.max
        self._reset: date | None = None
        paid = [period for period in periods if period.amount is not None]
        # Where some amounts come without rates, or on OFZ-PK, a published rate is an average
        # worked out afterwards, and does not give the days inside the period.
        self._in_arrears = rule.accrual is AccrualRule.AMOUNT or any(p.rate is None for p in paid)
        if rule.fixing is not None:
            self._formulas = []
        elif rule.is_stated:
            self._formulas = stated_formulas(rule, paid, market)
        else:
            self._formulas = allowed_formulas(rule, paid, market)
            self._weigh(periods, paid)

    def _weigh(self, periods: list[Period], paid: list[Period]) -> None:
        """Hold the formulas that nobody has stated against the listing and the offers."""
        proofs = (p for p in reversed(paid) if any(pays(f, p) for f in self._formulas))
        last_proof = next(proofs, None)
        if last_proof and all(formula.set_ahead for formula in self._formulas):
            # Such issues often have a cap or a floor, which shows only when the index reaches it.
            self._proved_to = last_proof.end
        since = last_proof.start + _NEAR if last_proof else periods[0].start
        ends = (period.end for period in periods if period.number in self._rule.resets_after)
        self._reset = min((d for d in (*self._rule.resets, *ends) if d > since), default=None)
        for period in periods:
            if not period.listed or self._is_past_reset(period):
                continue
            if left := self._giving(period):
                self._formulas = left
            elif last_proof is None or period.start >= last_proof.start:
                self._contradicted_from = min(self._contradicted_from, period.start)
        if self._rule.index is Index.UNKNOWN and any(map(is_flat, self._formulas)):
            self._formulas = []  # A rate that was never seen to move names no index.
        elif last_proof and not any(formula.set_ahead for formula in self._formulas):
            self._in_arrears = True

    def accrual(self, period: Period) -> Accrual:
        is_average = period.amount is not None and self._in_arrears
        is_set_ahead = period.rate is not None and not is_average
        formulas = self._for(period)
        # A published amount decides. Until the rates reach it, only a rate set ahead objects.
        is_daily = bool(formulas) and all(not f.set_ahead and pays(f, period) for f in formulas)
        if is_set_ahead and not is_daily:
            return self._at_rate(period, period.rate)
        if formulas:
            return Floating(period, formulas)
        rate = attempt(self._fixed_once, period) if self._rule.fixing else self._no_formula(period)
        if isinstance(rate, BondError):
            return Unknown(period.start, lambda _: rate, opening=0)
        return self._at_rate(period, rate)

    def _for(self, period: Period) -> list[Formula]:
        if self._rule.is_stated:
            return [formula for formula in self._formulas if pays(formula, period) is not False]
        if self._is_past_reset(period) or period.start >= self._contradicted_from:
            return []
        if period.start > self._proved_to and not period.listed:
            return []
        return self._giving(period)

    def _giving(self, period: Period) -> list[Formula]:
        """The formulas that neither the period's amount nor its listed figures contradict."""
        return [
            formula
            for formula in self._formulas
            if pays(formula, period) is not False
            and False not in (reproduces(formula, period, *listed) for listed in period.listed)
        ]

    def _is_past_reset(self, period: Period) -> bool:
        if self._reset is None:
            return False
        return self._reset <= period.start or self._reset < period.end - _NEAR

    def _fixed_once(self, period: Period) -> Decimal:
        rule = self._rule
        fixing = required(rule.fixing, "index fixing")
        day = fixing.before(period.start, self._market.calendars.working)
        return self._market.series(rule.index).on(day) + required(rule.spread, "spread")

    def _no_formula(self, period: Period) -> MissingDataError:
        if self._formulas and self._is_past_reset(period):
            return MissingDataError(
                "the spread of coupon {number} may be reset at the offer of {day}; import the "
                "issue again, or state 'index', 'spread' and 'lookback' in a card",
                number=period.number,
                day=self._reset,
            )
        if self._formulas and period.start >= self._contradicted_from:
            return MissingDataError(
                "no formula gives the accrued interest that the exchange listed in the period "
                "from {day}; state 'index', 'spread' and 'lookback' in a card",
                day=self._contradicted_from,
            )
        if period.start > self._proved_to:
            return rate_not_set(period.number)
        if self._rule.index is not Index.UNKNOWN:
            return MissingDataError(
                "no formula holds for coupon {number}: the paid coupons contradict the stated one; "
                "check 'index' and 'spread', or state 'lookback' in a card",
                number=period.number,
            )
        return MissingDataError(
            "coupon {number} floats, and no formula is proved by the paid coupons; update the "
            "rates, or state 'index', 'spread' and 'lookback' in a card",
            number=period.number,
        )
