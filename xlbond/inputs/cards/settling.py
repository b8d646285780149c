"""The terms that take several lines to state, in the order in which they rest on one another."""

from collections.abc import Callable
from datetime import date

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cards import (
    cross_checks,
    formulas,
    options,
    rates,
    repayments,
    schedule,
    sizes,
    strangers,
)
from xlbond.inputs.cards.draft import Draft, Part, Said
from xlbond.inputs.cells import shown

Step = Callable[[Part, Said], None]


_STEPS: dict[str, Step] = {
    "put": options.settle_put,
    "put_window": options.settle_window,
    "call": options.settle_call,
    "repaid": repayments.settle_repayments,
    "repaid_last": repayments.check_repaid_last,
    "rate": rates.settle_rate,
    "same_rate": rates.settle_same_rate,
    "fixed_once": formulas.settle_fixed_once,
    "floating": rates.check_floating,
    "set_later": rates.check_set_later,
    "stepped": rates.check_stepped,
    "coupon_sum": cross_checks.settle_coupon_sum,
    "record_date": cross_checks.settle_record_date,
    "payday": cross_checks.check_payday,
    "nominal_now": cross_checks.check_nominal_now,
    "quote": cross_checks.check_quote,
    "promised": cross_checks.check_promised,
    "absent": cross_checks.check_absent,
}


def settle(draft: Draft) -> None:
    """The later steps are left out once a line is refused: their errors would be echoes."""
    for part in draft.parts:
        options.settle_kind(part)
        _settle_start(draft, part)
        sizes.settle_nominal(draft, part)
        _each(draft, part, {"premium": _settle_premium})
        strangers.settle_strangers(draft, part)
        _settle_names(draft, part)
    if draft.errors:
        return
    sizes.check_currencies(draft)
    for part in draft.parts:
        sizes.settle_size(draft, part)
        _settle_periods(draft, part)
        if not draft.errors:
            _each(draft, part, _STEPS)
            _tell_defaults(draft, part)


def _each(draft: Draft, part: Part, steps: dict[str, Step]) -> None:
    for name, step in steps.items():
        for said in sorted(
            part.all(name), key=lambda said: not said.whens or said.is_for("CURRENT")
        ):
            with draft.at(said.line):
                step(part, said)


def _settle_premium(part: Part, said: Said) -> None:
    """A bare "Премия" is a call's. In a card with no call, it is the spread of an index."""
    values = part.section.values
    has_call = cross_checks.has(part, "call") or part.all("call")
    if not (has_call or part.is_an_addition) and "index" in values and "spread" not in values:
        part.set("spread", said.value)
    elif has_call or part.is_an_addition:
        part.set("call_premium", said.value)
    else:
        raise BadInputError("a premium needs a call, or an index to be the spread of; add it")


def _settle_start(draft: Draft, part: Part) -> None:
    values = part.section.values
    for said in part.all("placement_date"):
        with draft.at(said.line):
            part.set("placement_date", said.value)
    for said in part.all("period_start"):
        if min(said.coupons, default=1) == 1 and isinstance(said.value, date):
            values.setdefault("placement_date", said.value)
    for said in part.all("other_start"):
        with draft.at(said.line):
            _settle_other_start(draft, part, said)


def _settle_other_start(draft: Draft, part: Part, said: Said) -> None:
    """A day such as the start of trading serves for want of the placement date.

    It may be some days later. The periods then miss the maturity date, and the card is refused.
    """
    values, label = part.section.values, shown(said.line.filled[0])
    if "placement_date" in values or "nominal" not in values:
        draft.pass_over(label)
        return
    if "maturity_date" in values:
        part.say("maturity", said.line, values["maturity_date"])
    part.set("placement_date", said.value)
    draft.readings.append(Text("'{label}' was read as the placement date", label=label))


def _settle_names(draft: Draft, part: Part) -> None:
    """Many issuers have a series БО-01, so it names an issue only together with its issuer."""
    values = part.section.values
    for name in ("issuer", "name"):
        for said in part.all(name):
            if values.setdefault(name, said.value) != said.value:
                draft.pass_over(said.line.filled[0])
    is_new = "nominal" in values and not values.keys() & {"based_on", "name"}
    for position, said in enumerate(part.all("series")):
        if is_new and not position and ("issuer" in values or not values.keys() & {"code", "isin"}):
            values["name"] = f"{values.get('issuer', '')} {said.value}".strip()
        else:
            draft.pass_over(said.line.filled[0])


def _settle_periods(draft: Draft, part: Part) -> None:
    """The time to maturity may be counted from any day, so it serves only for want of any other."""
    values = part.section.values
    for said in part.all("maturity"):
        if isinstance(said.value, date):
            with draft.at(said.line):
                part.set("maturity_date", said.value)
    has_end = values.keys() & {"periods", "maturity_date"} or any(
        map(part.all, ("maturity", "count", "run"))
    )
    for said in part.all("time_left"):
        label = shown(said.line.filled[0])
        if has_end:
            draft.pass_over(label)
        else:
            part.say("maturity", said.line, said.value)
            draft.readings.append(
                Text("'{label}' was counted from the placement date", label=label)
            )
    if timing := [said for name in schedule.LINES for said in part.all(name)]:
        with draft.at(timing[0].line):
            if reading := schedule.settle_periods(part):
                draft.readings.append(reading)


def _tell_defaults(draft: Draft, part: Part) -> None:
    values = part.section.values
    if part.by_coupon("amount"):
        return  # The paid coupons then show the look-back.
    is_new_floater = {"index", "spread", "nominal"} <= values.keys()
    if is_new_floater and not values.keys() & {"lookback", "index_fixing", "based_on"}:
        draft.readings.append(
            Text("the card has no 'lookback', so the index is taken daily, 7 days back; check that")
        )
