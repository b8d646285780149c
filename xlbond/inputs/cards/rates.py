"""Each coupon's rate, from all the lines that speak of rates."""

from dataclasses import replace

from xlbond.core.basics.errors import BadInputError
from xlbond.inputs.cards import periods, timing
from xlbond.inputs.cards.draft import Part, Said, cannot_withdraw, contradiction
from xlbond.inputs.cards.phrase import phrase_of

_KINDS = ("rate", "floating", "set_later", "same_rate")


def _is_general(said: Said) -> bool:
    return all(when.tag in ("rest", "CURRENT") for when in said.whens)


def _named(part: Part) -> set[int]:
    """The coupons that some line speaks of by their numbers or their time."""
    lines = [said for name in _KINDS for said in part.all(name) if not _is_general(said)]
    return {n for said in lines for n in timing.coupons_of(part, said)} | set(
        part.by_coupon("rate")
    )


def _coupons(part: Part, said: Said) -> tuple[int, ...]:
    """None are named by a line that is for every coupon without a rate of its own."""
    if not _is_general(said):
        return timing.coupons_of(part, said)
    if not said.is_for("rest"):
        return ()
    named = _named(part)
    if missing := sorted(set(range(1, max(named, default=1) + 1)) - named):
        raise BadInputError("give the same for coupon {numbers}", numbers=missing)
    return tuple(number for number in sorted(periods.ends(part)) if number not in named)


def settle_rate(part: Part, said: Said) -> None:
    coupons = _coupons(part, said)
    if said.is_for("CURRENT") and not coupons:
        _check_current(part, said)
    elif coupons:
        part.set_coupons(coupons, "rate", said.value)
    elif _amends(part) and not _is_plain(said):
        raise BadInputError("say which coupons the rate is for, as in 'rate of coupons 5-8'")
    elif not _has_every_rate(part, said):
        part.set("rate", said.value)


def _amends(part: Part) -> bool:
    """Whether a rate that names no coupons would change those already paid."""
    return part.is_an_addition and not part.section.values.keys() & {
        "edition_date",
        "placement_date",
    }


def _is_plain(said: Said) -> bool:
    return not said.whens and not any(
        phrase_of(cell).has("paper unknown") for cell in said.line.filled
    )


def _has_every_rate(part: Part, said: Said) -> bool:
    """A rate beside a table of all the rates only repeats the first."""
    own = part.by_coupon("rate")
    return own.keys() >= periods.ends(part).keys() > set() and own.get(1) == said.value


def _check_current(part: Part, said: Said) -> None:
    """Today's rate is the rate for life only if the card calls it fixed, and has no put."""
    values = part.section.values
    if said.value in {*part.by_coupon("rate").values(), values.get("rate")} or "index" in values:
        return
    if not part.all("fixed") or "put_after_coupon" in values or part.by_coupon("rate"):
        raise BadInputError(
            "say which coupons the current rate is for, as in 'rate of coupons 1-4'"
        )
    part.set("rate", said.value)


def settle_same_rate(part: Part, said: Said) -> None:
    own = part.by_coupon("rate")
    rate = own.get(said.value[-1], part.section.values.get("rate"))
    if rate is None:
        raise BadInputError("the card gives no rate for coupon {number}", number=said.value[-1])
    if any(own.get(number, rate) != rate for number in said.value):
        raise contradiction()
    settle_rate(part, replace(said, value=rate))


def check_floating(part: Part, said: Said) -> None:
    """A formula is for every coupon without a rate, so it cannot be kept to some of them."""
    floating = {number for each in part.all("floating") for number in _coupons(part, each)}
    fixed = set(part.by_coupon("rate"))
    if _coupons(part, said) and (fixed & floating or fixed | floating != set(periods.ends(part))):
        raise BadInputError(
            "a formula applies to every coupon that has no rate; give the rates of the others"
        )


def check_set_later(part: Part, said: Said) -> None:
    """A rate that "is set by the issuer" may be given on another line, once it has been."""
    values = part.section.values
    if _amends(part):
        raise cannot_withdraw()
    unset = set(_coupons(part, said)) - set(part.by_coupon("rate"))
    is_first = unset == {1} and "rate" in values
    if not is_first and (unset or not said.whens) and values.keys() & {"rate", "index"}:
        raise _which_coupons()


def check_stepped(part: Part, said: Said) -> None:
    if "rate" in part.section.values and not part.by_coupon("rate"):
        raise _which_coupons()


def _which_coupons() -> BadInputError:
    return BadInputError(
        "some rates are not set yet, so say which coupons the card's rate is for, as in "
        "'rate of coupons 1-4'"
    )
