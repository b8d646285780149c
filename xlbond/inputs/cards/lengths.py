"""What a line about coupons says of their number, their lengths and their dates."""

import re

from xlbond.core.basics.calendars import Unit
from xlbond.core.terms import Periods
from xlbond.inputs import kinds
from xlbond.inputs.cards.periods import round_months
from xlbond.inputs.cards.phrase import Clause, Pairing, Phrase, numbers_in
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.kinds import Kind
from xlbond.inputs.numbers import read_number

LENGTHS = {"SPAN", "RUN"}
DAYS = {"DATE", "DAYS", "RANGE"}

_ENDS = ("period_start", "period_end")
_PARTS_OF_LIFE = ("TO_PUT", "PAST_PUT", "YEARS", "YEARS_ON", "TIMED")
_TIMES_A_YEAR = Kind(lambda cell: round(read_number(cell)))
"""Some sites give 365 / 30 as 12,17."""
_CARDINAL = re.compile(r"\d+ (?:купона|периода|куп)|[2-9]1 (?:купон|купонный период|период)")
"""At the start of a clause "4 купона" counts them, where "4 купон" would number one."""


def fold_lengths(said: Statement, clause: Clause) -> None:
    for first in clause.tokens[:1]:
        if _CARDINAL.fullmatch(first.text):
            clause.swap(first, Token("COUNT", first.text, first.value[0]))
    if clause.find("last TIMES|COUNT|NUMBER"):
        raise said.not_understood(clause.left)
    clause.fold("last COUPONS", "COUPONS")
    clause.fold("last", "LAST")
    for age in [token for token in clause.tokens if token.tag == "AGE"]:
        # "Через 91 день" is counted from the coupon before, unless the placement is named.
        is_a_day = re.search("размещ|днр|выпуск|place|issue", age.text)
        clause.swap(
            age,
            Token("DAYS", age.text, (age.value,))
            if is_a_day
            else Token("SPAN", age.text, age.value),
        )
    if (place := clause.find("each DAYS")) and not (days := clause.tokens[place][1]).value[1:]:
        clause.swap(days, Token("SPAN", days.text, days.value[0]))
    while place := clause.find("TIMES SPAN|NUMBER"):
        count, length = clause.tokens[place]
        span = length.value if length.tag == "SPAN" else said.span(length.value)
        clause.tokens[place] = [Token("RUN", count.text, Periods(count.value, span))]


def _is_yearly(said: Statement) -> bool:
    return said.has("yearly") and not said.has("PERCENT")


def type_count(said: Statement) -> None:
    """As in "Купонов: 12", and in "Купоны: 12, по 91 дню"."""
    label, first = said.label, said.clauses[0]
    # "Частота, раз в год" counts a year's coupons, and "Число ежегодных купонов" counts them all.
    is_a_unit = any(token.value == 1 and not token.text.endswith("ых") for token in label.figures)
    if is_a_unit and first.has("NUMBER") and label.has("frequency count"):
        label.fold("FREQUENCY", "yearly")
    for clause in said.clauses[1:]:
        if place := clause.find("total NUMBER") or clause.find("PIECES"):
            token = clause.tokens[place][-1]
            clause.swap(token, Token("COUNT", token.text, kinds.COUNT.read(token.value)))
    is_counted = label.has("count counted total") or said.has("SPAN FREQUENCY")
    if (
        is_counted
        and not (said.time or _is_yearly(said))
        and (place := first.find("NUMBER|PIECES"))
    ):
        token = first.tokens[place.start]
        first.swap(token, Token("COUNT", token.text, kinds.COUNT.read(token.value)))


def type_lengths(said: Statement) -> None:
    """Where nothing says "a year", a frequency of 12 may be months as well as payments."""
    is_times = said.label.has("frequency") and said.clauses[0].text in ("2", "4")
    if not said.time and (is_times or _is_yearly(said)):
        said.type_numbers("FREQUENCY", _TIMES_A_YEAR)
    else:
        said.type_numbers("SPAN")


def read_counts(said: Statement) -> None:
    days, frequencies = said.take("YEARLY_DAY"), said.take("FREQUENCY")
    for times in [len(days)] if days[1:] else frequencies:
        if times not in (1, 2, 4, 12):
            raise said.not_understood()
        said.say("frequency", times)
    for day in [*days, *said.take("MONTHLY_DAY")]:
        said.say("day_of_month", day)
    for clause in said.clauses:
        if (place := clause.find("COUNT ~ SPAN")) and not clause.has("COUPONS LAST"):
            count, *_, length = clause.tokens[place]
            clause.tokens[place] = [Token("RUN", count.text, Periods(count.value, length.value))]
        is_paid = clause.has("payment") or said.label.has("payment frequency")
        is_one_of_many = said.has("LAST SPAN") or any(when.value != (1,) for when in said.whens)
        if is_paid and [token.tag for token in clause.figures] == ["AT_END"] and not is_one_of_many:
            said.take("AT_END bullet")
            said.say("count", 1)
    some = [when for when in said.whens if when.tag in _PARTS_OF_LIFE]
    if some and said.has("COUNT") and not said.has("PERCENT FLOATS"):
        raise said.not_understood(some)  # "Число купонов до оферты" does not count them all.
    rest = [when for when in said.whens if when.tag in ("rest", "ONWARD")]
    for count in said.take("COUNT"):
        said.say("run" if rest else "count", count, rest)


def _figures(pairings: list[Pairing], tags: set[str]) -> list[tuple[Pairing, Token]]:
    return [(each, token) for each in pairings for token in each.figures if token.tag in tags]


def read_lengths(said: Statement, pairings: list[Pairing]) -> None:
    lengths = _figures(pairings, LENGTHS)
    runs = [token.value if token.tag == "RUN" else Periods(1, token.value) for _, token in lengths]
    if any(run.length.unit is Unit.WORKING_DAYS for run in runs):
        raise said.not_understood()
    if len(_figures(pairings, {"RUN"})) > 1:
        said.set("periods", tuple(runs))
        return
    for (pairing, token), run in zip(lengths, runs, strict=True):
        may_be_the_life = not pairing.whens and (lengths[1:] or not said.has("coupon length"))
        if token.tag == "SPAN" and may_be_the_life and round_months(run.length) > 12:
            if said.label.has("rate"):
                raise said.not_understood([token])  # It may be how long the rate holds.
            said.say("maturity", run.length)
            continue
        said.say("length", run.length, pairing.whens)
        if token.tag == "RUN":
            _read_run(said, run.count, pairing.whens)
    if lengths:
        said.take("odd")


def _read_run(said: Statement, count: int, whens: list[Token]) -> None:
    """An odd period in brackets, or after "кроме", is one of those that are counted."""
    numbered = numbers_in(whens)
    if numbered and len(numbered) != count:
        raise said.not_understood(whens)
    has_exceptions = said.has("except total") or any(clause.is_aside for clause in said.clauses)
    if not numbered:
        said.say("count" if has_exceptions and not whens else "run", count, whens)


def read_dates(said: Statement, pairings: list[Pairing]) -> None:
    """Several dates that name no coupons are for one after another, unless the label names one."""
    dated = [
        (pairing, token.tag, moment)
        for pairing, token in _figures(pairings, DAYS)
        for moment in (token.value if token.tag == "DAYS" else [token.value])
    ]
    if dated and said.label.has("rate") and not said.whens:
        said.say("stepped")  # As in "Ставка действует до".
    labelled = numbers_in(said.whens)
    for number, (pairing, tag, moment) in enumerate(dated, start=min(labelled, default=1)):
        whens = pairing.whens
        if dated[1:] and whens is said.whens and len(labelled) != 1:
            whens = [Token("COUPONS", str(number), (number,))]
        words = pairing.words if pairing.words.has("start end until by payment") else said.label
        days = (
            dict(zip(_ENDS, moment, strict=True)) if tag == "RANGE" else {_role(words, tag): moment}
        )
        for name, day in days.items():
            if day:
                said.say(name, day, whens)
    if dated:
        said.take("until odd")


def _role(words: Phrase, tag: str) -> str:
    if words.has("record"):
        return "record_date"
    if words.has("end until") or words.tags[-2:] in (["by"], ["by", "DATE"]):
        return "period_end"
    if words.has("start") or words.tags == ["from"]:
        return "period_start"
    return "period_end" if tag == "DAYS" else "payday"
