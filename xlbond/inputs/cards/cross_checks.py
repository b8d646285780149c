"""Lines that set nothing, and must agree with what the other lines give."""

from decimal import Decimal

from xlbond.core.basics.errors import BadInputError
from xlbond.core.basics.money import half_up
from xlbond.inputs.cards import periods, timing
from xlbond.inputs.cards.draft import Part, Said, cannot_withdraw, contradiction
from xlbond.inputs.cells import shown
from xlbond.inputs.fields import TERMS

_LONGEST_HOLIDAY = 12


def nominals(part: Part) -> dict[int, Decimal]:
    """What is outstanding after each coupon, and after coupon 0."""
    whole = part.section.values.get("nominal", Decimal(0))
    shares, sums = part.by_coupon("amortisation"), part.by_coupon("repayment")
    left = {0: whole}
    for number in range(1, max([0, *periods.ends(part), *shares, *sums]) + 1):
        left[number] = left[number - 1] - sums.get(number, whole * shares.get(number, 0) / 100)
    return left


def _coupon_sums(part: Part) -> dict[int, Decimal]:
    values, own, left = part.section.values, part.by_coupon("rate"), nominals(part)
    if not left[0] or "360" in values.get("accrual", ""):
        return {}
    ends = {0: values.get("placement_date")} | periods.ends(part)
    return {
        number: half_up(left[number - 1] * rate * (end - start).days / 36500)
        for number, end in periods.ends(part).items()
        if (start := ends.get(number - 1))
        and (rate := own.get(number, values.get("rate"))) is not None
    }


def settle_coupon_sum(part: Part, said: Said) -> None:
    """A sum beside a rate confirms it: for each coupon that the line names, or else for any."""
    (amount, is_money), known = said.value, _coupon_sums(part)
    coupons = timing.coupons_of(part, said) if said.coupons else ()
    is_of_one_bond = amount < part.section.values.get("nominal", amount + 1)
    if coupons and is_money and is_of_one_bond and not known.keys() & set(coupons):
        part.set_coupons(coupons, "amount", amount)
        return
    if not known or not known.keys() >= set(coupons):
        raise BadInputError(
            "it could be the rate or the sum of a coupon; label it 'rate', or put the sum in "
            "the table of coupons"
        )
    sums = list(dict.fromkeys(known[number] for number in coupons or known))
    if amount not in sums or (coupons and len(sums) > 1):
        raise BadInputError(
            "the card's rate gives a coupon of {sums}, not {stated}; correct one of them",
            sums=sums[:4],
            stated=amount,
        )


def check_payday(part: Part, said: Said) -> None:
    """A date that names no coupon, such as that of the next, must be some coupon's."""
    delays = ((said.value - end).days for end in periods.ends(part).values())
    if not any(0 <= days <= _LONGEST_HOLIDAY for days in delays):
        raise contradiction()


def settle_record_date(part: Part, said: Said) -> None:
    part.set_coupons(timing.coupons_of(part, said), "record_date", said.value)


def check_nominal_now(part: Part, said: Said) -> None:
    """What is outstanding must be what the card's repayments leave, before or after a coupon."""
    left = nominals(part)
    left[len(left) - 1 or 1] = Decimal(0)
    numbers = timing.coupons_of(part, said) if said.whens else range(1, len(left))
    if not any(said.value in (left.get(number), left.get(number - 1)) for number in numbers):
        raise BadInputError(
            "the card's nominal and repayments never leave {left}; give the original nominal and "
            "every repayment",
            left=said.value,
        )


def check_quote(part: Part, said: Said) -> None:
    """A bare price is the market's, unless the card has a put or a call whose price it may be."""
    offers = {"put_after_coupon", "put_window", "call_date", "based_on"}
    if offers & part.section.values.keys() or "offers" in part.section.tables:
        raise TERMS.labels.unknown(said.line.filled[0])


def has(part: Part, feature: str) -> bool:
    values = part.section.values
    kinds = {str(row["offer"]) for row in part.section.tables.get("offers", [])}
    if feature == "repayments":
        return bool(part.by_coupon("amortisation") or part.by_coupon("repayment"))
    terms = {
        "put": {"put_after_coupon", "put_purchase_date"},
        "call": {"call_date", "call_before_put"},
    }
    return feature in kinds or bool(values.keys() & terms.get(feature, {feature}))


def check_promised(part: Part, said: Said) -> None:
    if not has(part, said.value) and not (said.value == "index" and part.is_an_addition):
        raise BadInputError(
            "'{text}' needs details that the card does not give; add them",
            text=": ".join(map(shown, said.line.filled[:2])),
        )


def check_absent(part: Part, said: Said) -> None:
    if part.is_an_addition:
        raise cannot_withdraw()
    whole, *left = nominals(part).values()
    is_repaid_early = any(each != whole for each in left[:-1])
    if is_repaid_early if said.value == "repayments" else has(part, said.value):
        raise contradiction()
