"""A floater's index, its spread, and the day on which the index is taken."""

from xlbond.core.basics.calendars import Span, Unit
from xlbond.inputs import kinds
from xlbond.inputs.cards.phrase import Clause, joined
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token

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
    if said.label.has("spread premium"):
        said.type_numbers("PERCENT", kinds.SPREAD)
    for clause in said.clauses:
        _mark_lag(said, clause, is_floating)
        _read_spread(said, clause)
    _read_lag(said)
    for index in said.take("INDEX"):
        said.set("index", index)
    if said.has("plus") and said.has("spread premium"):
        said.say("promised", "spread")
    if said.take("floating"):
        said.say("promised", "index")
    if is_floating:
        said.take("daily day current")


def _read_spread(said: Statement, clause: Clause) -> None:
    patterns = (*_SPREADS, "PERCENT") if said.label.has("spread premium") else _SPREADS
    place = next(filter(None, map(clause.find, patterns)), None)
    if place is None:
        if said.has("INDEX base") and not said.whens and not clause.has("COUPONS"):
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
    said.say("premium" if is_bare else "spread", -spread if clause.take("minus") else spread)


def _mark_lag(said: Statement, clause: Clause, is_floating: bool) -> None:
    """ "За 5 дней до" is a lag, unless it is the issuer's time to set a rate."""
    clause.fold("lag ~ SPAN|NUMBER", "LAG")
    clause.fold("SPAN lag", "LAG")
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


def _read_lag(said: Statement) -> None:
    """An index is taken either once before each period, or before each day of it."""
    for lag in said.take("LAG"):
        days = lag if isinstance(lag, Span) else Span(kinds.COUNT.read(lag), said.time or Unit.DAYS)
        is_once = said.has("start bullet")
        if is_once and said.has("daily"):
            raise said.not_understood([])
        if is_once:
            said.set("index_fixing", days)
        else:
            said.set("lookback", kinds.LOOKBACK.read(str(days)))
        said.say("promised", "index")
        said.take("daily day current next bullet per_period lag until before")


def _pass_over_level(said: Statement, clause: Clause) -> None:
    """In "КС + 2% (сейчас КС 16%)" and "Базовая ставка: 16%", the percent is the index's own."""
    if clause.has("INDEX") or said.label.has("INDEX base"):
        for token in clause.take_tokens({"PERCENT"}):
            said.draft.pass_over(token.text)
            said.say("promised", "spread")
