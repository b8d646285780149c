"""Words that change no figure: a description, a denial, or a rule that holds for every issue."""

import re

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.basics.errors import BadInputError, attempt
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import Clause, Phrase, clauses_of, joined, names_coupons, phrase_of
from xlbond.inputs.cells import shown

_FEATURES = {"amortisation": "repayments", "partial": "repayments", "put": "put", "call": "call"}
_OF_A_TERM = (
    "rate coupon interest nominal redemption payment accrual accrued period term spread premium "
    "currency purchase option partial discretion may yearly for_life guidance plus"
)
_IN_A_COMMENT = {"aside", "CODE", "law", "not", "current", "later", "day", "DATE", "NUMBER"}


def is_harmless(cell: object) -> bool:
    """Whether a remark has nothing in it that might bear on a figure."""
    words = phrase_of(cell)
    return not words.has(_OF_A_TERM) and {token.tag for token in words.left} <= {
        "aside",
        "CODE",
        "law",
    }


def qualifies(cell: object) -> bool:
    """Whether a comment after one of xlbond's own labels and its value says more of that term."""
    words = phrase_of(cell)
    is_timed = words.find("from|by DATE|YEARLY_DAY") or words.has("for_life partial plus")
    return bool(is_timed or {token.tag for token in words.left} - _IN_A_COMMENT)


def pass_over_remark(draft: Draft, cell: object) -> None:
    """Beside a row of a table, "второй год" and "остаток" only say which row it is."""
    left = phrase_of(cell).tags
    if not (is_harmless(cell) or left in (["YEARS"], ["COUPONS", "share"], ["remainder"])):
        raise bears_on_a_figure(cell)
    draft.pass_over(cell)


def bears_on_a_figure(cell: object) -> BadInputError:
    return BadInputError(
        "'{text}' may bear on a figure; state it as a term, or delete it", text=shown(cell)
    )


def described(cell: object) -> Phrase:
    """Without the names in quotes, which may be any words."""
    return phrase_of(re.sub("«[А-ЯA-Z][^»]*»", "", cell) if isinstance(cell, str) else cell)


def check_description(draft: Draft, line: Line, words: Phrase) -> None:
    """A line such as "Вид облигаций" may name a feature, which the card must then give."""
    if words.tags[1:] == ["CURRENCY"] or words.has("kind"):
        note_currency(draft, line, words)
    for clause in clauses_of(words.tokens):
        clause.fold("not ~ exotic|amortisation|put|call", "filler")
        clause.fold("exotic|amortisation|put|call ~ not", "filler")
        if clause.has("exotic") or (clause.has("change") and clause.has("rate coupon nominal")):
            raise bears_on_a_figure(line.filled[-1])
        if clause.has("amortisation"):
            draft.part.say("promised", line, "repayments")
        if clause.has("floating"):
            draft.part.say("promised", line, "index")
        if clause.has("DATE COUPONS AGE"):
            for feature in filter(clause.has, ("put", "call")):
                draft.part.say("promised", line, feature)


def note_currency(draft: Draft, line: Line, words: Phrase) -> None:
    """ "Облигации в юанях" must not stand over a nominal in roubles."""
    for token in words.figures:
        if token.tag == "CURRENCY" and token.value != "RUB":
            draft.currencies.append((line, shown(line.filled[0]), token.value))


def is_denial(words: Phrase) -> bool:
    """As "не предусмотрено" and a dash are."""
    left = {token.tag for token in words.left}
    return (
        left <= {"not", *_FEATURES, "early", "exotic"}
        and "not" in left
        and not words.has("set accrual payment")
    )


def deny(draft: Draft, line: Line, words: Phrase) -> None:
    for notion, feature in _FEATURES.items():
        if words.has(notion):
            draft.part.say("absent", line, feature)
    if words.has("early") and words.has("issuer discretion") and not words.has("partial"):
        draft.part.say("absent", line, "call")


def is_deniable(label: Phrase) -> bool:
    """A feature may be denied, but not "Купон при дефолте" or "Без индексации"."""
    first = next((tag for tag in label.tags if tag != "plan"), None)
    is_a_term = first in ("coupon", "rate", "COUPONS", "ONWARD", "rest", "accrued")
    return not (is_a_term or label.has("not PAST_PUT holiday rounding premium lag"))


def drop_conventions(label: Phrase, clauses: list[Clause]) -> bool:
    """Empties the clauses that only restate a general rule. Tells whether all of them did."""
    numbers = dict.fromkeys(clause.sentence for clause in clauses)
    for number in numbers:
        sentence = [clause for clause in clauses if clause.sentence == number]
        is_general = _is_convention(joined([label, *sentence])) or (
            number and _only_explains(joined(sentence))
        )
        for clause in sentence:
            if (is_general or _is_convention(joined([clause]))) and not _states_a_term(clause):
                clause.tokens = []
    return not joined(clauses).tokens


def _states_a_term(words: Phrase) -> bool:
    are_later = (
        token.value != (1,) and names_coupons(token)
        for token in words.figures
        if token.tag == "COUPONS"
    )
    are_long = (token.value.count > 1 for token in words.figures if token.tag == "SPAN")
    figures = "DATE RANGE DAYS AGE PERCENT MONEY INDEX LAG COUNT TIMES FREQUENCY ONWARD"
    return words.has(f"{figures} put call amortisation exotic") or any(are_later) or any(are_long)


def _only_explains(sentence: Phrase) -> bool:
    """As a further sentence does that says where each period begins, or that no choice is given."""
    allowed = {"COUPONS", "LAST", "next", "previous", "rest", "remainder", "day", "or"}
    if not sentence.has("coupon interest rate accrual") or sentence.has("holders"):
        allowed |= {"not"}
    is_of_dates = sentence.has("start end") or not sentence.has("COUPONS LAST rest")
    return is_of_dates and {token.tag for token in sentence.left} <= allowed


def _is_convention(words: Phrase) -> bool:
    """A payment is put off to a working day, rounded half up, and due to the eve's holders."""
    if words.has("holiday day_count") and re.search("раб|операц|business|following", words.text):
        is_forward = (
            words.has("next after")
            or words.find("COUPONS working")
            or Span(1, Unit.WORKING_DAYS) in words.take("SPAN")
        )
        is_other = words.has("previous before") or "mod" in words.text
        while place := words.find("not hedge? accrual"):
            del words.tokens[place]
        words.fold("not hedge? ~ accrual|interest|change", "filler")
        return bool(is_forward) and not (is_other or words.has("change accrual lag"))
    if words.has("kopeck"):
        is_coarser = any(
            token.text not in ("1", "0,01") for token in words.figures if token.tag == "NUMBER"
        )
        return not (is_coarser or words.has("hedge daily unknown") or words.find("each day"))
    if words.has("record") and not words.has("rate INDEX start"):
        is_eve = words.has("working") or Span(1, Unit.WORKING_DAYS) in words.take("SPAN")
        return is_eve and words.has("until before previous")
    return False


def reads_like_a_term(cell: object) -> bool:
    words = attempt(phrase_of, cell)
    return isinstance(words, Phrase) and words.has(
        "PERCENT rate coupon nominal redemption amortisation put call"
    )


def is_aside(clause: Phrase) -> bool:
    """As "доходность 12,5%" and "по решению Совета директоров" are, after a figure."""
    is_other = clause.has("aside") and not clause.has(
        "rate coupon INDEX put call amortisation change exotic"
    )
    return is_other and (
        clause.tags[0] == "aside" or not (clause.has_figures or clause.has("hedge not"))
    )


def has_only_figures(cell: object) -> bool:
    """Whether a cell beside a value is a second value."""
    words = phrase_of(cell)
    return bool(words.tokens) and words.figures == words.tokens
