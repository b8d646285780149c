"""The lines about coupons: their rates and their sums, and through `lengths` their periods."""

from xlbond.core.basics.calendars import Unit
from xlbond.inputs import kinds
from xlbond.inputs.cards import lengths
from xlbond.inputs.cards.draft import may_be_for_a_period
from xlbond.inputs.cards.formulas import read_formula
from xlbond.inputs.cards.phrase import WHENS, Clause, Pairing, joined, numbers_in
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.units import Measure

_RATES = {"PERCENT": "rate", "FLOATS": "floating", "LATER": "set_later", "SAME": "same_rate"}
_ANY_RATE = " ".join(_RATES)
_MOST_FOR_A_QUARTER = 6
"""In percent. A rate is quoted for a year, but one under this might be for a period."""


def read_coupons(said: Statement) -> None:
    read_formula(said)
    for clause in said.clauses:
        lengths.fold_lengths(said, clause)
    _type_numbers(said)
    for clause in said.clauses:
        _fold_rates(said, clause)
    _read_manner(said)
    has_rates = said.has(_ANY_RATE)
    if said.values("PERCENT"):
        _check_yearly(said)
    lengths.read_counts(said)
    # Beside a rate, a range of days says which coupons it is for, unless the label has said so.
    if has_rates and not said.whens:
        pairings = said.pairings({*_RATES, "MONEY", *lengths.LENGTHS}, {*WHENS, "RANGE"})
    else:
        pairings = said.pairings({*_RATES, "MONEY", *lengths.LENGTHS, *lengths.DAYS}, WHENS)
    lengths.read_lengths(said, pairings)
    lengths.read_dates(said, pairings)
    for pairing in pairings:
        _read_rates(said, pairing)
    said.take("day per_period")
    said.take("remainder or" if has_rates else "next except")
    said.whens = []


def _fold_rates(said: Statement, clause: Clause) -> None:
    clause.fold("equal ~ COUPONS", "SAME")
    if said.whens and clause.has("rate") and [token.value for token in clause.figures] == [(1,)]:
        clause.fold("COUPONS", "SAME")
    if said.has("PERCENT"):
        said.refuse("from|until YEARLY_DAY")
        clause.fold("next", "rest")
        clause.fold("remainder coupon|period", "rest")
        if place := clause.find("until|by|from DATE"):
            word, day = clause.tokens[place]
            days = (day.value, None) if word.tag == "from" else (None, day.value)
            clause.tokens[place] = [Token("RANGE", day.text, days)]
    if not clause.has(f"{_ANY_RATE} MONEY SPAN DATE") and _says_set_later(said, clause):
        clause.take("not later until before after")
        clause.tokens.append(Token("LATER", ""))


def _says_set_later(said: Statement, clause: Clause) -> bool:
    """As "5-12 купоны определяет эмитент" and "далее пересмотр" do."""
    if clause.has("later"):
        return True
    if not clause.has("set reset"):
        return (
            bool(said.whens)
            and clause.has("not issuer discretion")
            and not clause.has("payment accrual")
        )
    is_for_some = bool(said.whens) or any(map(clause.has, WHENS))
    return clause.has("not will rest PAST_PUT") or (
        is_for_some and clause.has("issuer discretion after")
    )


def _type_numbers(said: Statement) -> None:
    """The label says what a bare number is."""
    label = said.label
    for clause in said.clauses:
        if place := clause.find("rest COUNT|NUMBER ~ PERCENT"):  # As in "остальные шесть - 11%".
            del clause.tokens[place.start + 1]
    said.number_the_coupons("NUMBER PERCENT|FLOATS")
    is_fixed = said.has("fixed") and label.has("coupon")
    is_a_percent = label.has("interest") and "процент" in label.text and not label.has("payment")
    is_a_rate = (is_fixed or is_a_percent or label.has("rate")) and not label.has(
        "period frequency count sum length"
    )
    is_a_fraction = any(isinstance(value, float) and value < 1 for value in said.values("NUMBER"))
    if not is_a_rate:
        lengths.type_count(said)
    if said.is_in(Measure.PERCENT) or ((is_a_rate or is_a_fraction) and not said.unit):
        said.type_numbers("PERCENT", kinds.RATE)
    elif said.time or (
        label.has("period frequency length term count counted yearly")
        and not said.is_in(Measure.MONEY)
    ):
        lengths.type_lengths(said)
    else:
        said.type_numbers("MONEY", kinds.MONEY)


def _read_manner(said: Statement) -> None:
    """The words that say what kind of rate it is, and how it accrues."""
    if said.has("PERCENT") and said.label.has("remainder") and not said.whens:
        said.whens = [Token("rest", said.label.text)]
    if (
        said.has("for_life")
        and said.whens
        and not {when.tag for when in said.whens} & {"ONWARD", "rest"}
    ):
        raise said.not_understood(said.whens)
    if said.take("variable") or (said.take("reset") and not said.has("LATER")):
        said.say("stepped")
    if said.has("PERCENT") and said.label.has("current next initial placement") and not said.whens:
        said.whens = [Token("CURRENT", "")]
    said.label.take("current" if numbers_in(said.whens) else "current next")
    for currency in said.take("CURRENCY"):
        said.is_paid_in(currency)
    for rule in said.take("BASIS"):
        if "365" not in rule:
            said.set("accrual", kinds.ACCRUAL.read(rule.replace(" ", "")))
    if said.label.has("payment") and not joined(said.clauses).has_figures:
        said.refuse("date start period|coupon")  # A coupon is not paid in advance.
    if not said.has("payment frequency"):
        said.take("daily")


def _check_yearly(said: Statement) -> None:
    """In "3%, ежеквартально" or "3% от номинала", the percent may be for one period."""
    if said.label.text == "доход" and not said.has("rate coupon COUNT RUN"):
        raise said.not_understood(said.label.tokens)  # It may be the yield.
    lowest = min(said.values("PERCENT"))
    if lowest < _MOST_FOR_A_QUARTER:
        said.refuse("unknown")  # It may be a step or a margin.
    is_often = said.has("FREQUENCY SPAN RUN") and lowest < _MOST_FOR_A_QUARTER
    is_a_size = said.label.has("size sum") and not said.has("rate interest")
    is_of_a_period = (
        is_often
        or (is_a_size and lowest < 2 * _MOST_FOR_A_QUARTER)
        or (said.has("nominal") and not said.has("remainder"))
        or (lowest < _MOST_FOR_A_QUARTER and "доход" in said.label.text and not said.has("rate"))
        or said.has("per_period")
        or (said.time in (Unit.MONTHS, Unit.DAYS) and not said.has("SPAN RUN"))
    )
    if is_of_a_period and not said.has("yearly"):
        raise may_be_for_a_period()


def _read_rates(said: Statement, pairing: Pairing) -> None:
    for token in pairing.figures:
        if token.tag in _RATES:
            said.say(_RATES[token.tag], token.value, pairing.whens)
        elif token.tag == "MONEY":
            is_money = bool(token.value[1] or said.unit) and said.has("coupon interest")
            said.say("coupon_sum", (said.money(token.value), is_money), pairing.whens)
    if not pairing.figures and (said.has("except odd") or not said.has("start end")):
        raise said.not_understood(pairing.whens)
