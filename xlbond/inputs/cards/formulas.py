"""A floater's index, its spread, and the day on which the index is taken."""

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.basics.errors import BadInputError
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Part, Said
from xlbond.inputs.cards.phrase import Clause, joined
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.fields import TERMS

_WIDEST_BARE_SPREAD = 15
"""After "КС +", a bare 250 may be basis points."""
_SPREADS = (
    "plus|spread|premium|minus ~ PERCENT|NUMBER",
    "PERCENT ~ plus|spread ~ INDEX",
    "sum INDEX ~ PERCENT",
)


def read_formula(said: Statement) -> None:
    """Takes the formula's parts, and leaves a FLOATS token, which may be for some coupons only."""
    is_floating = said.has("INDEX floating spread lag LAG record")
    if is_floating and joined(said.clauses).has_figures:
        said.refuse("unknown")
    if said.label.tags == ["premium"] and not (said.unit or TERMS.labels.get(said.line.filled[0])):
        said.refuse("NUMBER")  # It may be a sum.
    if said.label.has("spread premium"):
        said.type_numbers("PERCENT", kinds.SPREAD)
    for clause in said.clauses:
        _mark_lag(said, clause, is_floating)
        _read_spread(said, clause)
    _read_timing(said, is_floating)
    for index in said.take("INDEX"):
        said.set("index", index)
    is_added = said.has("plus") and said.has("PERCENT premium")
    if is_added or said.has("spread"):
        said.say("promised", "spread")
    if said.take("floating"):
        said.say("promised", "index")
    if is_floating:
        said.take("daily day current")


def _read_spread(said: Statement, clause: Clause) -> None:
    patterns = (*_SPREADS, "PERCENT") if said.label.has("spread premium") else _SPREADS
    place = next(filter(None, map(clause.find, patterns)), None)
    if place is None:
        if not said.whens and not clause.has("COUPONS"):
            _pass_over_level(said, clause)
        if clause.has("INDEX") and not said.has("PERCENT NUMBER FLOATS"):
            clause.tokens.append(Token("FLOATS", ""))
        return
    token = next(token for token in clause.tokens[place] if token.tag in ("PERCENT", "NUMBER"))
    spread = token.value if token.tag == "PERCENT" else kinds.SPREAD.read(token.value)
    if token.tag == "NUMBER" and spread >= _WIDEST_BARE_SPREAD:
        raise said.not_understood([token])
    clause.swap(token, Token("FLOATS", token.text))
    is_bare = said.label.has("premium") and not said.has("INDEX base rate spread")
    if clause.take("minus"):
        spread = -spread
    if is_bare:
        said.say("premium", spread)
    else:
        said.set("spread", spread)


def _mark_lag(said: Statement, clause: Clause, is_floating: bool) -> None:
    """ "За 5 дней до" is a lag, unless it is the issuer's time to set a rate."""
    clause.fold("lag before? ~ SPAN|NUMBER", "LAG")
    if clause.find("not lag") or (said.label.has("lag") and clause.tags == ["not"]):
        clause.tokens = [Token("LAG", clause.text, Span(0))]
    clause.fold("SPAN lag", "LAG")
    if clause.find("end before period|coupon"):
        clause.fold("before coupon|period", "previous")
    sentence = [each for each in said.clauses if each.sentence == clause.sentence]
    is_before = joined(sentence).find("SPAN|DAYS ~ until|before")
    if is_before and (place := clause.find("SPAN|DAYS ~ until|before") or clause.find("SPAN|DAYS")):
        token = clause.tokens[place.start]
        span = token.value[0] if token.tag == "DAYS" else token.value
        is_a_deadline = said.has("issuer") and not is_floating
        clause.swap(token, Token("set" if is_a_deadline else "LAG", token.text, span))
        for each in sentence:
            each.take("until before")
            if is_a_deadline:
                each.fold("previous|next period|coupon", "period")  # As in "предыдущего периода".
    elif said.label.has("lag"):
        clause.fold("SPAN|NUMBER", "LAG")


def _read_timing(said: Statement, is_floating: bool) -> None:
    """An index is taken either once for each period, or for each day of it."""
    is_daily = said.has("daily") or joined(said.phrases).find("each day")
    if is_daily and (is_floating or said.label.has("set reset")):
        said.fold("from date? start", "accrual")  # "Каждый день с начала периода" names no one day.
    value, lags = joined(said.clauses), said.take("LAG")
    if (is_floating or lags) and not said.has("previous SPAN FREQUENCY"):
        # An index that is taken at the period's own end is not known while it runs.
        for clause in said.clauses:
            if clause.has("end") or clause.find("date payment|record"):
                raise said.not_understood()
    patterns = (
        "each period|coupon",
        "set ~ period",
        "set ~ FREQUENCY",
        "LAG date? coupon|period|end|previous",
    )
    is_once = said.has("start bullet") or (
        not is_daily and (said.has("reset") or any(map(value.find, patterns)))
    )
    if lags and is_once and said.has("daily"):
        raise said.not_understood()
    for lag in lags:
        days = lag if isinstance(lag, Span) else Span(kinds.COUNT.read(lag), said.time or Unit.DAYS)
        if is_once:
            said.set("index_fixing", days)
        else:
            said.set("lookback", kinds.LOOKBACK.read(str(days)))
        said.say("promised", "index")
        said.take("daily day current next previous bullet per_period lag until before reset")
    if is_daily and is_floating:
        said.take("reset")
    is_timed = (
        is_floating
        or said.label.has("reset")
        or (said.label.has("set") and said.label.has("rate date"))
    )
    is_at_start = bool(value.find("start ~ period|coupon"))
    # Under a label that names some coupons, the line may only say when their rates are set.
    is_of_the_index = not said.whens or (said.has("INDEX") and (is_at_start or said.has("reset")))
    if not lags and is_timed and is_of_the_index and (is_once or value.has("placement")):
        said.say("fixed_once", is_at_start)
        said.take("reset" if is_floating else "")


def settle_fixed_once(part: Part, said: Said) -> None:
    """An index that is taken "at the start of the period" is taken 0 days before it."""
    values = part.section.values
    if "index" in values or part.is_an_addition:
        if said.value:
            values.setdefault("index_fixing", Span(0))
        if "index_fixing" not in values:
            raise BadInputError(
                "say how long before each period its index is taken, as 'index fixing'"
            )


def _pass_over_level(said: Statement, clause: Clause) -> None:
    """In "КС + 2% (сейчас КС 16%)" and "Базовая ставка: 16%", the percent is the index's own."""
    if clause.has("INDEX") or said.label.has("INDEX base"):
        for token in clause.take_tokens({"PERCENT"}):
            said.draft.pass_over(token.text)
            said.say("promised", "spread")
