"""Amortisation: shares or sums, by the numbers of coupons, by dates, or by days from the start."""

from dataclasses import dataclass, replace
from decimal import Decimal

from xlbond.core.basics.errors import BadInputError
from xlbond.inputs import kinds
from xlbond.inputs.cards import periods, timing
from xlbond.inputs.cards.draft import Part, Said
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import names_coupons
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cells import shown
from xlbond.inputs.units import Measure

_WHENS = {"COUPONS", "ONWARD", "BETWEEN", "LAST", "AT_END", "DATE", "DAYS", "AGE"}
_PLAIN = (
    "redemption nominal value share partial payment size sum interest plan kind yes will date "
    "start end period coupon number count frequency by from each equal fixed initial final issuer "
    "slash term placement for_life per_period"
)
"""The plain notions that may stand beside a repayment. "Право" and "всего" may not."""


@dataclass(frozen=True)
class Repaid:
    share: Decimal | None
    """In percent. With no sum either, the nominal is repaid in equal parts."""
    sum: Decimal | None
    is_each: bool
    """Whether it is said to be for each of its coupons, and not for them together."""
    recurs: bool
    """Whether its clause says "каждый" or "до погашения", which one coupon does not explain."""
    count: int | None
    a_year: int | None


def read_repayments(said: Statement) -> None:
    _type_numbers(said)
    _fold_whens(said)
    said.refuse("each AGE|DAYS", "AGE ~ for_life")
    if said.has("start") and not said.has("ONWARD BETWEEN placement"):
        raise _not_plain(said.line)
    if said.take("bullet") and not said.has("PERCENT MONEY"):
        said.take("AT_END at_par amortisation")
        said.say("absent", "repayments")
        return
    is_multiplied = said.has("TIMES")
    count, a_year = (next(iter(said.take(tags)), None) for tags in ("COUNT TIMES", "FREQUENCY"))
    is_equal, is_each = said.has("equal"), said.has("each") or is_multiplied
    pairings = said.pairings({"PERCENT", "MONEY"}, _WHENS)
    for pairing in pairings:
        figures = {token.tag: token.value for token in pairing.figures}
        if (
            not (figures or is_equal)
            or not pairing.whens
            or {when.tag for when in pairing.whens} - _WHENS
        ):
            raise _not_plain(said.line)
        said.allow_only(_PLAIN)
        if pairing.words.has("remainder"):
            said.say("repaid_last", None, pairing.whens)
        repaid = Repaid(
            figures.get("PERCENT"),
            said.money(figures["MONEY"]) if "MONEY" in figures else None,
            is_each or bool(pairing.words.find("by ~ PERCENT|MONEY")),
            pairing.words.has("each for_life"),
            None if pairings[1:] else count,
            a_year,
        )
        said.say("repaid", repaid, _without_ordinals(pairing.whens))
    if not pairings:
        said.say("promised", "repayments")
    said.take("amortisation early next day remainder")
    said.whens = []


def _type_numbers(said: Statement) -> None:
    if percents := said.label.take_tokens({"PERCENT"}):  # As in "Остаток 40%".
        said.clauses[0].tokens[:0] = percents
    said.clauses[0].tokens[:0] = said.label.take_tokens({"remainder"})
    said.number_the_coupons("NUMBER PERCENT|MONEY")
    if said.is_in(Measure.MONEY):
        said.type_numbers("MONEY", kinds.MONEY)
    elif said.unit:
        said.type_numbers("PERCENT", kinds.AMORTISATION)
    elif said.has("NUMBER"):
        raise BadInputError("a repayment could be a percent or a sum; add its unit")


def _fold_whens(said: Statement) -> None:
    said.fold("SPAN", "AGE")
    said.fold("FRACTION", "PERCENT")
    said.fold("RANGE", "BETWEEN")
    for clause in said.clauses:
        if place := clause.find("from DATE"):
            clause.tokens[place] = [replace(clause.tokens[place][1], tag="ONWARD")]
        clause.fold("rest", "remainder")
        if clause.has("PERCENT MONEY"):
            clause.fold("remainder nominal", "hedge")  # A share of it is no share of the original.
        elif clause.has("remainder"):
            if whens := clause.take_tokens(_WHENS):
                said.say("repaid_last", None, whens)
            elif not clause.has("redemption end"):
                raise _not_plain(said.line)


def _without_ordinals(whens: list[Token]) -> list[Token]:
    """In "вторая - 70% - 11.01.2029", the number counts the repayments."""
    is_dated = any(when.tag in ("DATE", "DAYS") for when in whens)
    return [when for when in whens if not is_dated or when.tag != "COUPONS" or names_coupons(when)]


def _coupons(part: Part, said: Said) -> tuple[int, ...]:
    repaid: Repaid = said.value
    coupons = timing.coupons_of(part, said)
    if repaid.a_year:
        coupons = periods.at_frequency(part, coupons, repaid.a_year)
    if said.is_for("ONWARD"):
        coupons = coupons[: repaid.count]
    if not coupons or repaid.count not in (None, len(coupons)):
        raise _not_plain(said.line)
    return coupons


def _share(part: Part, said: Said) -> Decimal:
    """Of the nominal, with each of its coupons. A sum's is 0 if the card has no nominal."""
    repaid: Repaid = said.value
    nominal: Decimal | None = part.section.values.get("nominal")
    of_the_sum = repaid.sum * 100 / nominal if nominal and repaid.sum is not None else None
    if None not in (of_the_sum, repaid.share) and of_the_sum != repaid.share:
        raise _not_plain(said.line)
    if repaid.share is None and repaid.sum is None:
        return round(Decimal(100) / len(_coupons(part, said)), 2)
    return repaid.share or of_the_sum or Decimal(0)


def _is_open(said: Said, coupons: tuple[int, ...]) -> bool:
    """Whether the line leaves out how many repayments there are, or how large each is."""
    repaid: Repaid = said.value
    if repaid.share is None and repaid.sum is None:
        return True
    if said.is_for("ONWARD") or said.is_for("BETWEEN"):
        return not repaid.count
    is_repeated = repaid.a_year or repaid.recurs or said.is_for("AT_END")
    return not repaid.is_each if coupons[1:] else bool(is_repeated)


def settle_repayments(part: Part, said: Said) -> None:
    """What a line leaves open is taken for granted only if the repayments make up the nominal."""
    coupons = _coupons(part, said)
    if _is_open(said, coupons):
        shares = {
            n: _share(part, each) for each in part.all("repaid") for n in _coupons(part, each)
        }
        if sum(shares.values()) != 100:
            raise _not_plain(said.line)
    is_an_addition = "nominal" not in part.section.values
    if is_an_addition and said.value.sum is not None:
        part.set_coupons(coupons, "repayment", said.value.sum)
    elif (share := _share(part, said)) or is_an_addition:
        part.set_coupons(coupons, "amortisation", share)


def check_repaid_last(part: Part, said: Said) -> None:
    """What is left is repaid at maturity anyway, so a line that says when is a check."""
    if periods.ends(part) and timing.coupons_of(part, said) != (max(periods.ends(part)),):
        raise _not_plain(said.line)


def _not_plain(line: Line) -> BadInputError:
    return BadInputError(
        "'{text}' does not say plainly what each coupon repays; use the table of coupons",
        text=shown(line.filled[-1]),
    )
