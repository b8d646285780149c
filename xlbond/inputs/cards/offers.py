"""The lines about puts and calls."""

from dataclasses import replace

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.contract.options import LATEST_PURCHASE, PAR
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import call_or_put
from xlbond.inputs.cards.phrase import Clause, joined, names_coupons
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token

_WHENS = {"COUPONS", "DATE", "DAYS", "AGE", "YEARS", "ONWARD"}
_PLAIN = (
    "purchase window option price premium holders issuer discretion may yes will kind plan date "
    "end period coupon payment redemption nominal value accrued accrual interest term number by "
    "from plus equal final fixed each slash size placement start"
)
"""The plain notions that may stand beside an offer's date or price."""
_LOWEST_PRICE = 80
_HIGHEST_PREMIUM = 15
"""In percent. Anything between them may be the share of the issue that is bought."""


def read_put(said: Statement) -> None:
    said.take("put next early")
    is_the_issuers = said.has("discretion") or any(
        map(joined(said.phrases).find, ("option issuer", "by issuer"))
    )
    if is_the_issuers and not said.has("holders") and said.has(" ".join(_WHENS)):
        raise call_or_put()
    if said.label.has("window"):
        said.type_numbers("SPAN")
    for clause in said.clauses:
        _fold_window(said, clause)
    for window in said.take("WINDOW"):
        said.set("put_window", window)
    for delay in said.take("DELAY"):
        said.set("put_purchase", delay)
    for days in said.take("RANGE"):
        said.say("put_window", days)
    for day in said.take("WINDOW_DAY"):
        said.say("put_window", (day, None) if said.label.has("start from") else (None, day))
        said.label.take("until")
    _read_offer(said, "put")


def _fold_window(said: Statement, clause: Clause) -> None:
    """A few days are the window, in which bonds are tendered, or else the wait after it."""
    clause.fold("last SPAN", "WINDOW")
    clause.fold("SPAN last", "WINDOW")
    is_of_the_window = said.label.has("window") or clause.has("window")
    if any(_is_short(token.value) for token in clause.tokens if token.tag in ("SPAN", "AGE")):
        if clause.has("start until before"):
            raise said.not_understood()
        is_after = clause.has("after") or clause.find("SPAN|AGE from ~ end")
        clause.fold("SPAN|AGE", "WINDOW" if is_of_the_window and not is_after else "DELAY")
    if place := clause.find("DELAY COUPONS"):
        # "3-й рабочий день 5-го периода" follows coupon 4.
        period = clause.tokens[place][1]
        clause.swap(period, replace(period, value=tuple(number - 1 for number in period.value)))
    if is_of_the_window and (
        said.has("start end from until term period") or not said.has("purchase")
    ):
        clause.fold("until? DATE", "WINDOW_DAY")


def _is_short(span: Span) -> bool:
    return span.unit in (Unit.DAYS, Unit.WORKING_DAYS) and span.count <= LATEST_PURCHASE.days


def read_call(said: Statement) -> None:
    """ "Досрочное погашение" is a call or a put, by whose right it is."""
    is_a_call = (
        said.take("call") or said.has("issuer discretion") or said.label.has("premium price")
    )
    said.take("early next")
    if said.label.take("put") and said.label.has("kind"):
        said.say("puts_are_calls")
    if is_a_call or not said.has(" ".join(_WHENS)):
        _read_offer(said, "call")
    elif said.has("holders"):
        read_put(said)
    else:
        raise call_or_put()


def _read_offer(said: Statement, kind: str) -> None:
    """A right that the law gives, or that the issuer has only reserved, has no date."""
    if said.has("law") and not joined(said.clauses).has_figures:
        for phrase in said.phrases:
            phrase.keep_plain()
        return
    _type_numbers(said)
    said.refuse("from DATE|AGE", "each AGE|DAYS|COUPONS", "start ~ COUPONS", "after COUPONS each")
    if said.whens or said.has(" ".join({*_WHENS, "PERCENT"})):
        said.allow_only(_PLAIN)
    for clause in said.clauses:
        _fold_price(said, clause)
    said.whens = [when for when in said.whens if when.tag != "TO_PUT" and not _is_an_ordinal(when)]
    pairings = said.pairings({"PRICE"}, _WHENS)
    for pairing in pairings:
        said.say(kind, pairing.figures[0].value if pairing.figures else None, pairing.whens)
    if said.whens and not pairings:
        said.say(kind, None, said.whens)
    elif kind == "put" and not said.has("may"):
        said.say("promised", kind)
    said.take("after day remainder current")
    said.whens = []


def _is_an_ordinal(when: Token) -> bool:
    """In "вторая оферта" the number counts the puts."""
    return when.tag == "COUPONS" and not names_coupons(when)


def _type_numbers(said: Statement) -> None:
    is_numbered = said.label.take("NUMBER") or any(map(_is_an_ordinal, said.whens))
    if said.label.has("price premium"):
        if is_numbered or (said.has("COUPONS") and not said.has("PERCENT")):
            raise said.not_understood()
        if said.label.has("premium") and not said.unit:
            said.refuse("NUMBER")  # It may be a sum.
        said.type_numbers("PERCENT", kinds.PREMIUM if said.label.has("premium") else kinds.PRICE)
    elif said.label.has("coupon period number"):
        said.number_the_coupons("NUMBER")
    else:
        said.type_numbers("AGE")
    said.fold("SPAN", "AGE")


def _fold_price(said: Statement, clause: Clause) -> None:
    is_premium = said.label.has("premium") or clause.has("premium plus")
    if is_premium:
        clause.fold("not", "at_par")
    tokens = [token for token in clause.tokens if token.tag in ("PERCENT", "at_par")]
    premiums = [
        t for t in tokens if is_premium and t.tag == "PERCENT" and t.value < _HIGHEST_PREMIUM
    ]
    if clause.has("premium") and not tokens:
        raise said.not_understood()
    for token in tokens:
        price = PAR if token.tag == "at_par" else token.value + (PAR if token in premiums else 0)
        if price < _LOWEST_PRICE:
            raise said.not_understood([token])
        # In "100% плюс премия 1%", par is only what the premium is added to.
        is_a_base = premiums and token not in premiums and price == PAR
        clause.swap(token, Token("price" if is_a_base else "PRICE", token.text, price))
