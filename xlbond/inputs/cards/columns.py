"""A table in the card's own words. Each cell is read as a line, with its heading for a label."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from xlbond.core.basics.errors import BadInputError, place
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft, call_or_put
from xlbond.inputs.cards.headers import TOTAL, words_of
from xlbond.inputs.cards.labels import label_of
from xlbond.inputs.cards.layout import CardTable, Line
from xlbond.inputs.cards.phrase import WHENS, Phrase, joined, phrase_of, unclear
from xlbond.inputs.cards.remarks import bears_on_a_figure, pass_over_remark
from xlbond.inputs.cards.subjects import FEATURES
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cards.wording import read_words
from xlbond.inputs.cells import DASHES, is_blank, shown
from xlbond.inputs.fields import TERMS
from xlbond.inputs.numbers import is_bare

_MOST_ROWS = 400
_NUMBERING = {"from", "by", "number", "coupon", "period", "slash", "payment", "year"}
_OFFERS = ("put", "call")
_FIRSTS = (["from", "coupon"], ["from", "period"], ["from", "year"])
_LASTS = (["by", "coupon"], ["by", "period"], ["by", "year"])
_NOUNS = {"COUPONS": "coupons", "YEARS": "years"}


@dataclass(frozen=True)
class _Heading:
    cell: str
    words: Phrase
    is_first: bool
    column: list[Any]


def read_columns(draft: Draft, table: CardTable) -> None:
    if len(table.body) > _MOST_ROWS:
        raise BadInputError(
            "a table of over {most} rows needs xlbond's own headings", most=_MOST_ROWS
        )
    check_runs(table)
    cells = {n: cell for n, cell in enumerate(table.header.cells) if not is_blank(cell)}
    headings = {
        position: _Heading(
            cell, label_of(cell)[0], position == min(cells), _numbers(table, position)
        )
        for position, cell in cells.items()
        if TERMS.labels.get(cell) != "note"
    }
    subject = _subject(draft, [heading.words for heading in headings.values()])
    above: list[list[Token]] = []
    for line in table.body:
        if TOTAL.fullmatch(str(line.filled[0])):
            draft.pass_over(line.filled[0])
            continue
        whens: list[Token] = []
        with draft.at(line):
            whens = _read_row(draft, headings, line, subject, above)
        above.append(whens)


def check_runs(table: CardTable) -> None:
    """A column "С купона" does not say where each run ends, nor "По купон" where it begins."""
    tags = [words_of(cell).tags for cell in table.header.filled]
    is_numbered = any(is_bare(cell) for line in table.body for cell in line.filled[:1])
    has_first = any(each in _FIRSTS for each in tags) or (tags[0] == ["from"] and is_numbered)
    has_last = any(each[:1] in (["by"], ["until"]) for each in tags)
    if (has_first and not has_last) or tags[0] in _LASTS:
        raise BadInputError("give the first and the last coupon of each row, as 5-8")


def _numbers(table: CardTable, position: int) -> list[Any]:
    return list(
        dict.fromkeys(line.cells[position] for line in table.body if is_bare(line.cells[position]))
    )


def _subject(draft: Draft, headings: list[Phrase]) -> str:
    words = joined(headings)
    has_coupons = any(
        each.has("coupon") and not each.has("number date end") for each in headings[1:]
    )
    if words.has("rate yearly") or (has_coupons and not words.has("price")):
        return "coupons"
    if words.has("put call purchase window early") and not words.has("partial share"):
        return "call" if draft.heading == "call" or _is_of_calls(headings) else "put"
    if words.has("amortisation redemption share") and not words.has("start"):
        return "repayments"
    return draft.heading if draft.heading in FEATURES else "coupons"


def _is_of_calls(headings: list[Phrase]) -> bool:
    """In "Дата колла | Цена оферты" and "Дата колл-оферты", the "оферта" is the call."""
    dated = [each for each in headings if each.has("date") and each.has("put call")]
    if len({each.has("call") for each in dated}) > 1:
        raise call_or_put()
    words = joined(headings)
    return dated[0].has("call") if dated else words.has("call early") and not words.has("put")


def _read_row(
    draft: Draft, headings: dict[int, _Heading], line: Line, subject: str, above: list[list[Token]]
) -> list[Token]:
    """Gives the coupons or the day that the row is for. `above` has those of the earlier rows."""
    whens: list[Token] = []
    values = []
    for heading, cell in _cells(draft, headings, line):
        words = phrase_of(cell)
        if subject in _OFFERS and words.has("put call issuer holders") and not words.has_figures:
            subject = "put" if words.has("put holders") and not words.has("call") else "call"
        elif subject in _OFFERS and heading.words.has("set paper"):
            draft.pass_over(heading.cell)
        elif (key := _key(heading, cell, subject)) is None:
            values.append((heading, cell))
        elif whens and heading.words.tags[:1] == ["by"]:
            whens = _through(whens, key)
        else:
            whens += key
    numbered = [when for when in whens if when.tag in _NOUNS]
    if len({(when.tag, when.value) for when in numbered}) > 1:
        raise unclear(numbered[0])
    if subject in _OFFERS:
        draft.part.say(subject, line, None, whens)
    elif subject == "coupons" and values and not whens:
        whens = [_by_place(above)]
    for heading, cell in values:
        with place(shown(heading.cell)):
            own = _column_subject(
                heading.words, bool(re.search("(?i)%|процент", f"{heading.cell}{cell}")), subject
            )
            read_words(draft, replace(line, cells=[heading.cell, cell]), whens, own, heading.column)
    return whens


def _by_place(above: list[list[Token]]) -> Token:
    """A row that names no coupon is for the next one, if the rows above run 1, 2, 3."""
    for number, whens in enumerate(above, start=1):
        if any((when.tag, when.value) != ("COUPONS", (number,)) for when in whens):
            raise BadInputError("'{label}' is missing", label="coupon")
    number = len(above) + 1
    return Token("COUPONS", f"coupon {number}", (number,))


def _cells(
    draft: Draft, headings: dict[int, _Heading], line: Line
) -> Iterator[tuple[_Heading, Any]]:
    """Without the notes. A status such as "отменена" refuses its row."""
    for position, cell in enumerate(line.cells):
        if is_blank(cell) or cell in DASHES:
            continue
        heading = headings.get(position)
        if not (heading or isinstance(cell, str)):
            raise BadInputError("'{text}' stands under no heading", text=shown(cell))
        if (not heading or heading.words.has("aside")) and phrase_of(cell).has("hedge not change"):
            raise bears_on_a_figure(cell)
        if heading:
            yield heading, cell
        else:
            pass_over_remark(draft, cell)


def _column_subject(heading: Phrase, is_percent: bool, subject: str) -> str:
    """A column headed "Номинал" alone is what is left, and not what is repaid."""
    is_repaid = heading.has("amortisation redemption share") or heading.find("payment nominal")
    if heading.has("aside"):
        return "remark"
    if heading.has("remainder current") or (
        heading.has("nominal") and not (is_percent or is_repaid)
    ):
        return "nominal"
    return "repayments" if is_repaid and subject == "coupons" else subject


def _key(heading: _Heading, cell: object, subject: str) -> list[Token] | None:
    """What a cell says of its row's coupons or day. A mere row number says nothing."""
    title, words = heading.words, phrase_of(cell)
    may_be_a_key = heading.is_first or subject != "coupons"
    if (
        words.tags == ["NUMBER"]
        and set(title.tags) <= _NUMBERING
        and (may_be_a_key or title.has("number by"))
    ):
        if subject != "coupons" and not title.has("coupon period from by"):
            return []
        tag = "YEARS" if title.has("year") else "COUPONS"
        return [Token(tag, f"coupon {shown(cell)}", (kinds.COUNT.read(cell),))]
    words.fold("last", "LAST")
    whens = words.take_tokens(WHENS if subject == "coupons" else {*WHENS, "DATE", "DAYS"})
    if not (whens and may_be_a_key) or words.left or title.has("window record"):
        return None
    return [replace(when, text=f"{title.text} {when.text}") for when in whens]


def _through(first: list[Token], last: list[Token]) -> list[Token]:
    """The run of the columns "С купона" and "По купон"."""
    *others, start = first
    run = "-".join(when.text.split()[-1] for when in (start, *last))
    words = phrase_of(f"{_NOUNS.get(start.tag)} {run}")
    if not words.tags == [start.tag] == [when.tag for when in last]:
        raise unclear(start)
    return [*others, *words.tokens]
