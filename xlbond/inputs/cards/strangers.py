"""Words that are not known: a line under an unknown label, and an unknown word in a known line.

They are let pass, and listed, only in a card that describes a whole issue. Its other lines then
give every term that is needed, and an optional term has to be named by a word that is known.
"""

import re

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cards import remarks
from xlbond.inputs.cards.draft import Draft, Part
from xlbond.inputs.cards.lexicon import UNKNOWN
from xlbond.inputs.cards.phrase import joined, names_coupons
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cells import read_text, shown
from xlbond.inputs.fields import TERMS

_OF_A_TERM = "rate coupon interest nominal redemption period put call amortisation"
_IN_A_NAME = {"CODE", "NUMBER", "CURRENCY", "COUPONS", "aside", "hedge", "floating"}
_FOREIGN_CURRENCIES = ("156", "840", "978")
"""The numbers of the yuan, the dollar and the euro in ISO 4217."""


def is_a_name(said: Statement) -> bool:
    """As "Север 1Р-02" and "Кедр 05" are, after a label that speaks of no term."""
    words = joined(said.clauses)
    has_a_number = (
        words.has("CODE")
        or words.text.startswith("№")
        or (words.has("unknown aside") and words.has("NUMBER COUPONS"))
    )
    is_bare = {token.tag for token in words.left} <= _IN_A_NAME and not any(
        map(names_coupons, words.figures)
    )
    is_of_a_term = said.label.has(f"{_OF_A_TERM} INDEX") or words.has(_OF_A_TERM) or said.whens
    return bool(has_a_number) and is_bare and not is_of_a_term


def read_stranger(said: Statement) -> None:
    """A line under no known label may describe the issue, or give a figure that is no term."""
    heading, value, *_ = said.line.filled
    label, words = said.label, joined(said.clauses)
    if not is_a_name(said) and _may_be_a_term(said):
        raise TERMS.labels.unknown(heading)
    remarks.check_description(said.draft, said.line, joined([label, remarks.described(value)]))
    figures = [token for token in words.figures if token.tag not in ("CODE", "CURRENCY")]
    if not label.tokens and words.tags == ["DATE"]:
        said.say("other_start", figures[0].value)
    elif figures and not is_a_name(said):
        said.say("stranger", figures)
    elif label.tokens:
        said.pass_over()
    else:
        said.say("name", read_text(value))


def _may_be_a_term(said: Statement) -> bool:
    heading, value, *_ = said.line.filled
    label, words = said.label, joined(said.clauses)
    is_a_rule = joined(said.phrases).has("rounding holiday daily exotic")
    if TERMS.labels.get(heading) or said.whens or is_a_rule or re.fullmatch("[A-Z]{3}", str(value)):
        return True
    if label.has("currency") and words.text in _FOREIGN_CURRENCIES:
        return True
    if not (words.has_figures or words.has("yes hedge")):
        return False
    is_a_slip = label.has(UNKNOWN) and TERMS.labels.is_near(str(heading))
    return is_a_slip or any(token.tag != "not" for token in label.left)


def settle_strangers(draft: Draft, part: Part) -> None:
    values = part.section.values
    has_rates = values.keys() & {"rate", "index"} or part.all("rate") or part.by_coupon("rate")
    is_whole = not part.is_an_addition and "placement_date" in values and has_rates
    for said in part.all("stranger"):
        heading, value, *_ = said.line.filled
        with draft.at(said.line):
            if not (is_whole and all(_is_spare(part, figure) for figure in said.value)):
                raise TERMS.labels.unknown(heading)
            draft.pass_over(f"{shown(heading)}: {shown(value)}")
    for said in part.all("doubt") if is_whole or not draft.errors else ():
        with draft.at(said.line):
            if not is_whole:
                raise BadInputError(
                    "the words {words} are not known; use xlbond's own labels", words=said.value
                )
            draft.readings.append(
                Text(
                    "{place} was read without the words {words}; check it",
                    place=said.line.place,
                    words=said.value,
                )
            )


def _is_spare(part: Part, figure: Token) -> bool:
    """A number alone states no feature, and neither does a day before the bond's life."""
    values = part.section.values
    if figure.tag == "DATE":
        ends = [values.get("maturity_date"), *(said.value for said in part.all("maturity"))]
        return bool(figure.value <= values["placement_date"] or figure.value in ends)
    if figure.tag == "PERCENT":
        return figure.value in [values.get("rate"), *(said.value for said in part.all("rate"))]
    if figure.tag == "MONEY":
        return bool(figure.value[0] >= values["nominal"])
    # These may be the days of a year, or a floater's lag, cap or multiple.
    doubtful = r"36[06]|\d\d?(?:[.,]\d+)?" if "index" in values else "36[06]"
    return figure.tag in ("PIECES", "NUMBER") and not re.fullmatch(doubtful, figure.text)
