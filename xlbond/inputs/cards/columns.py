"""A table in the card's own words. Each cell is read as a line, with its heading for a label."""

from dataclasses import dataclass, replace

from xlbond.core.basics.errors import BadInputError, place
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.headers import TOTAL
from xlbond.inputs.cards.labels import label_of
from xlbond.inputs.cards.layout import CardTable, Line
from xlbond.inputs.cards.phrase import WHENS, Phrase, joined, phrase_of
from xlbond.inputs.cards.remarks import pass_over_remark
from xlbond.inputs.cards.subjects import FEATURES
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cards.wording import read_words
from xlbond.inputs.cells import DASHES, is_blank, shown
from xlbond.inputs.fields import TERMS

_MOST_ROWS = 400
_NUMBERING = {"number", "coupon", "period", "slash", "payment", "year", "counted"}
_OFFERS = ("put", "call")


@dataclass(frozen=True)
class _Heading:
    cell: str
    words: Phrase
    is_first: bool


def read_columns(draft: Draft, table: CardTable) -> None:
    if len(table.body) > _MOST_ROWS:
        raise BadInputError(
            "a table of over {most} rows needs xlbond's own headings", most=_MOST_ROWS
        )
    cells = {n: cell for n, cell in enumerate(table.header.cells) if not is_blank(cell)}
    headings = {
        position: _Heading(cell, label_of(cell)[0], position == min(cells))
        for position, cell in cells.items()
        if TERMS.labels.get(cell) != "note"
    }
    subject = _subject(draft, [heading.words for heading in headings.values()])
    for number, line in enumerate(table.body, start=1):
        if TOTAL.fullmatch(str(line.filled[0])):
            draft.pass_over(line.filled[0])
            continue
        with draft.at(line):
            _read_row(draft, headings, line, subject, number)


def _subject(draft: Draft, headings: list[Phrase]) -> str:
    words = joined(headings)
    has_coupons = any(
        each.has("coupon") and not each.has("number date end") for each in headings[1:]
    )
    if words.has("rate") or (has_coupons and not words.has("price")):
        return "coupons"
    if words.has("put call purchase window early") and not words.has("partial share"):
        return "call" if words.has("call early") and not words.has("put") else "put"
    if words.has("amortisation redemption share") and not words.has("start"):
        return "repayments"
    return draft.heading if draft.heading in FEATURES else "coupons"


def _read_row(
    draft: Draft, headings: dict[int, _Heading], line: Line, subject: str, number: int
) -> None:
    whens: list[Token] = []
    values = []
    for position, cell in enumerate(line.cells):
        if is_blank(cell) or cell in DASHES:
            continue
        if position not in headings:
            if not isinstance(cell, str):
                raise BadInputError("'{text}' stands under no heading", text=shown(cell))
            pass_over_remark(draft, cell)
        elif (
            subject in _OFFERS
            and (words := phrase_of(cell)).has("put call")
            and not words.has_figures
        ):
            subject = "call" if words.has("call") else "put"
        elif (key := _key(headings[position], cell, subject)) is None:
            values.append((headings[position], cell))
        else:
            whens += key
    if subject in _OFFERS:
        draft.part.say(subject, line, None, whens)
    elif subject == "coupons" and not whens:
        whens = [Token("COUPONS", f"coupon {number}", (number,))]
    for heading, cell in values:
        with place(shown(heading.cell)):
            own = _column_subject(heading.words, "%" in f"{heading.cell}{cell}", subject)
            read_words(draft, replace(line, cells=[heading.cell, cell]), whens, own)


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
        and (may_be_a_key or title.has("number"))
    ):
        if subject != "coupons" and not title.has("coupon period"):
            return []
        tag = "YEARS" if title.has("year") else "COUPONS"
        return [Token(tag, f"coupon {shown(cell)}", (kinds.COUNT.read(cell),))]
    words.fold("last", "LAST")
    whens = words.take_tokens(WHENS if subject == "coupons" else {*WHENS, "DATE", "DAYS"})
    if not (whens and may_be_a_key) or words.left or title.has("window record"):
        return None
    return [replace(when, text=f"{title.text} {when.text}") for when in whens]
