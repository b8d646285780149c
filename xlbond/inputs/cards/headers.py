"""Which rows of a card are labels, which head a table, and which belong to the table above."""

import re
from typing import Any

from xlbond.core.basics.errors import BondError, attempt
from xlbond.inputs.cards.lexicon import UNKNOWN
from xlbond.inputs.cards.phrase import Phrase, phrase_of
from xlbond.inputs.cards.subjects import subject_of_label
from xlbond.inputs.cells import Row, is_blank
from xlbond.inputs.fields import COUPONS, TABLES, TERMS

TOTAL = re.compile(r"(?i)(?:итого|всего|total):?")
_KEYS = {"NUMBER", "COUPONS", "ONWARD", "LAST", "DATE", "DAYS", "RANGE", "YEARS", "rest", "last"}
"""The figures that may open a row of a table."""
_BESIDE_A_KEY = {"coupon", "period", "date", "number", "from", "by", "end", "payment", *"(),"}
_FIRST_HEADINGS = (
    "number coupon period date count counted payment amortisation share put call kind year start "
    "from end term"
)
_NO_HEADING = "yes not fixed floating variable"


def words_of(cell: object) -> Phrase:
    """None at all for a cell that cannot be read; its line will say why."""
    words = attempt(phrase_of, cell)
    return Phrase([]) if isinstance(words, BondError) else words


def is_term(cell: object) -> bool:
    if not isinstance(cell, str) or len(cell) > 200:
        return False
    if TERMS.labels.get(cell):
        return True
    words = words_of(re.sub(r"^[\d.]+[.)] ", "", cell))
    subjects = {subject_of_label(words, words_of(value)) for value in ("1000", "01.01.2001")}
    return not words.has("unknown CODE NUMBER") and bool(subjects - {None, "remark"})


def table_headed_by(row: Row) -> str | None:
    """The table of xlbond's own whose headings these are, or most of them, or but for a slip."""
    cells = [cell for cell in row if not is_blank(cell)]
    if len(cells) < 2 or not all(isinstance(cell, str) for cell in cells):
        return None
    for table, fields in TABLES.items():
        names = list(filter(None, map(fields.labels.get, cells)))
        if (
            fields.labels.get(cells[0])
            and fields.key in names
            and (names[1:] or _is_a_slip(table, cells))
        ):
            return table
    return None


def _is_a_slip(table: str, cells: list[str]) -> bool:
    return (
        table == "coupons"
        and words_of(cells[1]).tags == [UNKNOWN]
        and COUPONS.labels.is_near(cells[1])
    )


def heads_a_table(cells: list[Any], below: list[Any]) -> bool:
    """Headings are words without figures, over a row that opens with a number or a date."""
    if len(cells) < 2 or not all(isinstance(cell, str) for cell in cells):
        return False
    first, *others = map(words_of, cells)
    figures = {token.tag for words in (first, *others) for token in words.figures}
    if figures - {"CURRENCY"} or (first.tokens and not first.has(_FIRST_HEADINGS)):
        return False
    if len(cells) > 2:
        return _is_key(below[0]) or _is_offer(below[0])
    if _is_offer(below[0]):
        return first.has("kind") and others[0].has("date")
    is_a_value = others[0].has(f"{_NO_HEADING} plan unknown") and not others[0].has("rate")
    is_a_numbered_line = len(below) > 2 and is_term(below[1])
    is_named = others[0].tokens or "%" in cells[1]
    return _is_key(below[0]) and bool(is_named) and not (is_a_value or is_a_numbered_line)


def ends_table(table: str | None, cells: list[Any]) -> bool:
    first = (
        cells[1]
        if table and len(cells) > 2 and not isinstance(cells[0], str) and is_term(cells[1])
        else cells[0]
    )
    if table == "deadlines":
        return len(cells) < 3 and is_term(first)
    if _is_offer(first):
        return table != "offers" and not (
            (table is None and len(cells) > 2) or (_is_bare(first) and table is None)
        )
    if not re.search(r"[^\W\d]{2}", str(first)) or _is_key(first) or TOTAL.fullmatch(str(first)):
        return False
    return len(cells) > 1 or table is None or is_term(first)


def _is_key(cell: object) -> bool:
    tags = set(words_of(cell).tags)
    return bool(tags & _KEYS) and tags <= _KEYS | _BESIDE_A_KEY


def _is_offer(cell: object) -> bool:
    words = words_of(cell)
    return words.has("put call") and set(words.tags) <= {"put", "call", "option", *"()"}


def _is_bare(cell: object) -> bool:
    """ "Put" is a row of a table of offers, and "Оферта" a label after any other table."""
    return "оферт" not in str(cell).lower()
