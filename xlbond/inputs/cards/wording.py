"""A line in the card's own words. Each clause goes to the reader of its subject.

Every figure and every qualifying word must be used by a reader, or the line is refused.
"""

import re
from collections.abc import Callable, Sequence

from xlbond.core.basics.calendars import Unit
from xlbond.core.basics.errors import BadInputError
from xlbond.inputs.cards import particulars, remarks, strangers
from xlbond.inputs.cards.coupons import read_coupons
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.labels import label_of
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.lexicon import UNKNOWN
from xlbond.inputs.cards.offers import read_call, read_put
from xlbond.inputs.cards.phrase import WHENS, Clause, Phrase, clauses_of, joined, phrase_of
from xlbond.inputs.cards.repayments import read_repayments
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cards.subjects import FEATURES, NAMES, subject_of_clause, subject_of_label
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cells import DASHES, filled, read_text, shown
from xlbond.inputs.fields import TERMS
from xlbond.inputs.figures import time_unit
from xlbond.inputs.units import Measure, one_unit, rescales, unit_alone

_READERS: dict[str, Callable[[Statement], None]] = {
    **particulars.READERS,
    "coupons": read_coupons,
    "repayments": read_repayments,
    "put": read_put,
    "call": read_call,
}
_OF_A_FIGURE = "rate nominal redemption term coupon spread"
_CURRENCY_NUMBER = re.compile(r"^(?:643|840|156|978) (?=\D)")
"""As in "643 Российский рубль". Under any other label it is a sum."""
_TIME_UNITS = {
    "working": Unit.WORKING_DAYS,
    "day": Unit.DAYS,
    "month": Unit.MONTHS,
    "year": Unit.YEARS,
}

_OF_A_ROW = {*WHENS, "DATE", "DAYS", "date", "coupon", "end", "payment", "period"}
"""The words of a label such as "9 купон", which takes its subject from the title above."""


def read_words(
    draft: Draft,
    line: Line,
    whens: Sequence[Token] = (),
    subject: str | None = None,
    column: Sequence[object] = (),
) -> None:
    """For a cell of a table, `whens` are those of its row, and `subject` is its column's."""
    said = _statement(draft, line)
    said.column = column
    label, value = said.label, joined(said.clauses)
    if subject is None:
        is_a_row = draft.heading in FEATURES and label.has_figures and set(label.tags) <= _OF_A_ROW
        subject = draft.heading if is_a_row else subject_of_label(label, value)
        draft.heading = subject if is_a_row or not value.has_figures else None
    is_a_name = subject in NAMES and not value.has("PERCENT INDEX TIMES")
    if not (subject == "remark" or is_a_name):
        filled(line.filled[1])  # "#N/A" is an error, and not "not applicable".
        _add_cells_beside(said)
        # The next cell may say that it is a call. A row of a table has been taken for a put.
        if subject == "put" and subject_of_label(label, joined(said.clauses)) == "call":
            if not whens:
                subject = "call"
            elif label.has("put"):
                raise said.not_understood()
    if remarks.is_denial(value) and remarks.is_deniable(label):
        remarks.deny(draft, line, joined([label, value]))
        said.pass_over()
    elif said.clauses and remarks.drop_conventions(label, said.clauses):
        said.pass_over()
    elif subject == "remark" or is_a_name:
        _read_description(said, str(subject))
    else:
        said.time = next((unit for word, unit in _TIME_UNITS.items() if label.has(word)), None)
        label.take(" ".join(_TIME_UNITS))
        label.fold("last", "LAST")
        days = _days_of_a_rate(said) if subject == "coupons" else []
        label.fold("from date? DATE", "ONWARD")
        said.whens = [*whens, *days, *label.take_tokens({*WHENS, "DATE", "DAYS"})]
        _read_clauses(said, None if subject in NAMES else subject)


def _days_of_a_rate(said: Statement) -> list[Token]:
    """ "Ставка с 15.04.2027" is for the periods after that day, and not the one that ends on it."""
    label = said.label
    is_a_rate = said.has("rate PERCENT INDEX") or said.is_in(Measure.PERCENT)
    if label.has("payment") or not is_a_rate:
        return []
    label.fold("from date? DATE", "SINCE")
    if place := label.find("start DATE"):  # A date names the period that ends on it.
        raise said.not_understood(label.tokens[place])
    if re.search(r"\b(?:по|до) \d", shown(said.line.filled[0])):  # Unlike "по состоянию на".
        label.fold("by|until DATE", "UNTIL")
    if label.has("SINCE"):
        said.take("for_life")
    return [
        Token("RANGE", day.text, (day.value, None) if day.tag == "SINCE" else (None, day.value))
        for day in label.take_tokens({"SINCE", "UNTIL"})
    ]


def _statement(draft: Draft, line: Line) -> Statement:
    """With the unit that the label or the next cell gives."""
    heading, first, *others = line.filled
    label, unit = label_of(heading)
    if others and (beside := unit_alone(others[0])):
        unit, others = one_unit(unit, beside), others[1:]
    elif others and (time := time_unit(others[0])) and not phrase_of(others[0]).has("yearly"):
        first, others = f"{shown(first)} {time}", others[1:]
    if label.has("currency") and isinstance(first, str):
        first = _CURRENCY_NUMBER.sub("", first)
    value = phrase_of("нет" if first in DASHES else first)
    if unit and rescales(unit) and value.has("PERCENT MONEY PIECES"):
        raise BadInputError(
            "'{text}' has its own unit, and its heading says '{unit}'; keep one",
            text=shown(first),
            unit=unit.text,
        )
    return Statement(draft, line, label, clauses_of(value.tokens), unit, beside=others)


def _add_cells_beside(said: Statement) -> None:
    """A further cell is a remark, or else it goes on with the value."""
    for cell in said.beside:
        if remarks.is_harmless(cell):
            said.draft.pass_over(cell)
        elif isinstance(cell, str):
            said.clauses += clauses_of(phrase_of(f"({cell})").tokens)
        else:
            raise BadInputError("there is more than one value; keep one, next to its label")


def _read_description(said: Statement, subject: str) -> None:
    heading, value, *_ = said.line.filled
    if subject != "issuer":
        words = [
            said.label,
            *map(remarks.described, (value, *said.beside)),
        ]
        remarks.check_description(said.draft, said.line, joined(words))
    if subject == "remark":
        said.draft.pass_over(heading)
    elif subject in ("name", "issuer", "series"):
        said.say(subject, read_text(value))
    else:
        said.set(subject, re.split(r",| от ", read_text(value))[0])


def _read_clauses(said: Statement, subject: str | None) -> None:
    passages = _passages(said, subject)
    if strangers.is_a_name(said) or not (subject or passages):
        strangers.read_stranger(said)
        return
    words = joined(said.phrases)
    has_figures, facts = joined(said.clauses).has_figures, said.draft.facts
    is_a_cell = bool(said.whens) and said.label.has("rate share amortisation")
    statements = [said]
    subject = subject or next(iter(passages))
    said.clauses = passages.get(subject, [])
    if not said.clauses and [when.value for when in said.whens] == [(1,)] and "start" in passages:
        said.whens = []
    for name, clauses in passages.items():
        if name != subject:
            statements.append(Statement(said.draft, said.line, Phrase([]), clauses))
        _READERS[name](said if name == subject else statements[-1])
    for currency in (value for each in statements for value in each.take("CURRENCY")):
        if currency == "RUB":
            said.say("paid_in_roubles", said.has("exchange"))
        else:
            said.is_paid_in(currency)
    left = [token for each in statements for phrase in each.phrases for token in phrase.left]
    if left or said.whens:
        raise said.not_understood([*said.whens, *left])
    unknown = [token.text for token in words.tokens if token.tag == UNKNOWN]
    if said.draft.facts == facts:
        if not has_figures and (is_a_cell or _needs_a_figure(said, unknown)):
            raise said.not_understood([])
        said.pass_over()
    elif unknown:
        said.say("doubt", list(dict.fromkeys(unknown)))
    if words.has("fixed"):
        said.say("fixed")


def _needs_a_figure(said: Statement, unknown: list[str]) -> bool:
    """ "Порядок выплаты" and "Кто платит" may be followed by words alone, and "Ставка" may not."""
    if TERMS.labels.get(said.line.filled[0]) or said.label.has("day_count"):
        return True
    return (
        bool(unknown)
        and said.label.has(_OF_A_FIGURE)
        and not said.label.has("kind paper")
        and (said.label.has("redemption") or not said.label.has("plan"))
    )


def _passages(said: Statement, subject: str | None) -> dict[str, list[Clause]]:
    """The clauses by their subjects, less those that deny a feature or speak of other matters."""
    passages: dict[str, list[Clause]] = {}
    waiting: list[Clause] = []
    for clause in said.clauses:
        if remarks.is_denial(clause) and clause.has("put call amortisation early exotic"):
            remarks.deny(said.draft, said.line, clause)
        elif remarks.is_aside(clause):
            said.draft.pass_over(clause.text)
        elif clause.tokens:
            waiting.append(clause)
            if subject := subject_of_clause(clause, subject):
                passages.setdefault(subject, []).extend(waiting)
                waiting = []
    return passages
