"""One line of a card: as a label of xlbond's own with a plain value, or else in its own words."""

import re
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace

from xlbond.core.basics.errors import BondError, Text, attempt, place
from xlbond.inputs.cards import remarks
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.headers import words_of
from xlbond.inputs.cards.labels import halves_of, label_of
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import phrase_of
from xlbond.inputs.cards.subjects import subject_of_label
from xlbond.inputs.cards.values import is_phrase, read_term
from xlbond.inputs.cards.wording import read_words
from xlbond.inputs.cells import shown
from xlbond.inputs.fields import TERMS
from xlbond.inputs.figures import time_unit
from xlbond.inputs.units import check_title

_MAY_BE_WORDED = {
    *("size", "nominal", "currency", "placement_date", "maturity_date"),
    *("periods", "rate", "accrual", "index", "spread", "lookback", "index_fixing"),
    *("put_after_coupon", "put_window", "put_purchase", "put_purchase_date"),
    *("call_date", "call_premium", "k"),
}
_MAY_BE_QUALIFIED = ("rate", "spread", "nominal", "periods", "maturity_date")
_RUNS = re.compile(r"\d.* ?(?:[xх×*;+]|по)|^[\d, ]+$")


def read_line(draft: Draft, line: Line) -> None:
    line = _with_time_beside(line)
    heading, *given = line.filled
    name = TERMS.labels.get(heading)
    if name == "fitted_formula" or (name and not given):
        return
    if not given:
        _read_title(draft, line)
        return
    with place(shown(heading)) if name or _subject(heading, given[0]) else nullcontext():
        if name is None or _means_more(name, line):
            if not _read_halves(draft, line):
                read_words(draft, line)
        elif name in _MAY_BE_QUALIFIED and given[1:] and _is_qualified(line, name):
            read_words(draft, line)
        elif _may_be_worded(name, given):
            _read_own_label(draft, line, name)
        else:
            read_term(draft, line, name)
            draft.heading = None
    if name == "note" and remarks.reads_like_a_term(given[0]):
        draft.readings.append(
            Text(
                "the note '{text}' changes no figure; if it states a term, give that its own row",
                text=shown(given[0]),
            )
        )


def _with_time_beside(line: Line) -> Line:
    """ "Периоды, мес" has its unit moved to the cell after the value."""
    heading, *given = line.filled
    label, _, unit = str(heading).rpartition(", ")
    if given and TERMS.labels.get(label) == "periods" and time_unit(unit):
        return replace(line, cells=[label, given[0], unit, *given[1:]])
    return line


def _subject(heading: object, value: object) -> str | None:
    subject = attempt(lambda: subject_of_label(label_of(heading)[0], phrase_of(value)))
    return None if isinstance(subject, BondError) else subject


def _means_more(name: str, line: Line) -> bool:
    """Some of xlbond's own labels also mean something else."""
    heading, value, *_ = line.filled
    label = phrase_of(heading)
    if name == "size":
        return label.has("volume") or str(heading).lower().startswith("issue")
    if name == "periods":  # "Купонные периоды: 91 день" is not one period.
        return label.has("coupon") and not _RUNS.search(str(value))
    return name == "call_premium" and not label.has("call early")


def _is_qualified(line: Line, name: str) -> bool:
    """As in "Ставка | 18% | до оферты". A unit in the next cell qualifies nothing."""
    plain = Draft()
    if attempt(read_term, plain, line, name):
        return False
    comments = (cell for cell in line.filled[2:] if f"'{shown(cell)}'" in plain.unused)
    return any(map(remarks.qualifies, comments))


def _may_be_worded(name: str, given: list[object]) -> bool:
    first, *others = given
    if name not in _MAY_BE_WORDED or any(map(remarks.has_only_figures, others)):
        return False
    return name == "maturity_date" or is_phrase(first, TERMS.kind(name))


def _tried(draft: Draft, read: Callable[[Draft], None]) -> BondError | None:
    """A reading that fails leaves nothing in the draft."""
    trial = Draft(heading=draft.heading)
    if not (error := attempt(read, trial)):
        draft.take_in(trial)
    return error


def _read_own_label(draft: Draft, line: Line, name: str) -> None:
    """Where both readings fail, a value of several words gets the error of a phrase."""
    draft.heading = None
    if not (as_plain := _tried(draft, lambda trial: read_term(trial, line, name))):
        return
    if as_phrase := _tried(draft, lambda trial: read_words(trial, line)):
        is_a_phrase = len(words_of(line.filled[1]).tokens) > (2 if name == "periods" else 1)
        raise as_phrase if is_a_phrase else as_plain


def _read_halves(draft: Draft, line: Line) -> bool:
    heading, value, *others = line.filled
    halves = [] if others else halves_of(heading, value)

    def read(trial: Draft) -> None:
        for cells in halves:
            read_words(trial, replace(line, cells=cells))

    are_named = all(_subject(*cells) or phrase_of(cells[0]).has("date") for cells in halves)
    return bool(halves) and are_named and not _tried(draft, read)


def _read_title(draft: Draft, line: Line) -> None:
    """A row of one cell is a heading, a label whose value is left empty, or a whole sentence."""
    (cell,) = line.filled
    words = phrase_of(cell)
    if {token.tag for token in words.figures} - {"CURRENCY"} and not remarks.is_harmless(cell):
        label, colon, value = str(cell).partition(": ")
        read_line(draft, replace(line, cells=[label, value] if colon else ["-", cell]))
        return
    draft.heading = subject_of_label(words, phrase_of("1%"))
    check_title(cell)
    if words.has("discretion may hedge") and draft.heading != "call":
        raise remarks.bears_on_a_figure(cell)
    if draft.heading != "repayments":
        remarks.check_description(draft, line, words)
    remarks.note_currency(draft, line, words)
    draft.pass_over(cell)
