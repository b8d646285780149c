"""Journals, which give bonds that came and bonds that went in two columns."""

import re
from dataclasses import dataclass
from decimal import Decimal

from xlbond.core.basics.money import ZERO
from xlbond.inputs.cells import Grid, Row, shown
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.contents import mostly, number_in, says_total
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.operations import (
    Operation,
    is_charge_or_dividend,
    operation_in,
    payments_in,
)
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import OPENING

_PIECES = "шт|кол"
_DEALT = (f"куплено|^bought|^покупка(?:{_PIECES})", f"продано|^sold|^продажа(?:{_PIECES})")
_MOVED = ("приход|зачисл|поступ|принят|^in$|^received", "расход|списан|выбы|снят|^out$|^delivered")
_LOT_DATES = ("\\w*(?:покупк|приобрет)", "\\w*(?:продаж|выбыт|реализ)")
_MONEY = re.compile(r"(?i)денеж|средств|\bдс\b|касс|расч[её]тн\w+ сч|валюта|cash|currency")
_BALANCE = "остат|сальдо|balance"


@dataclass(frozen=True)
class Journal:
    came: int
    went: int
    balance: int | None
    """The column of the running balance."""
    has_side: bool
    """Whether a column names each row's operation too."""

    def entries(self, block: Block) -> dict[int, tuple[str, object]] | None:
        """Each row's operation and quantity; None unless they explain the running balance."""
        entries: dict[int, tuple[str, object]] = {}
        held: dict[tuple[str, ...], Decimal] = {}
        for number in block.body:
            row = block.rows[number]
            if says_total(row):
                continue
            issue = next(filter(None, map(codes_in, row)), ()) or tuple(filter(names_issue, row))
            before = held.get(issue, ZERO)
            stated = None if self.balance is None else number_in(row[self.balance])
            if entry := self._entry(row):
                entries[number] = entry
                came, went = (abs(number_in(row[at]) or ZERO) for at in (self.came, self.went))
                held[issue] = before + came - went
                if stated not in (None, held[issue]):
                    return None
            elif stated is not None:
                held[issue] = stated
                entries[number] = ("" if stated == before else "Остаток", stated)
        return entries

    def _entry(self, row: Row) -> tuple[str, object] | None:
        came, went = (shown(row[at] or "").strip("0.,-") for at in (self.came, self.went))
        if came and went:  # Not a number, so that the row is refused.
            return "Покупка / продажа", f"{shown(row[self.came])} / {shown(row[self.went])}"
        if went:
            return "Продажа", row[self.went]
        return ("Покупка", row[self.came]) if came else None


def journal_in(block: Block, counts: list[int]) -> Journal | None:
    """`counts` are the columns headed as quantities, of which a journal has only its balance."""
    headings = [squeezed(block.heading(at)) for at in range(len(block.headings))]
    dealt, moved = _pair(headings, _DEALT), _pair(headings, _MOVED)
    if not (pair := dealt or moved):
        return None
    counts = [at for at in counts if at not in pair]
    if len(counts) > 1 or any(not re.search(_BALANCE, headings[at]) for at in counts):
        return None
    top = [block.rows[number] for number in block.body[:20]]
    has_side = any(mostly(column, _is_operation) for column in zip(*top, strict=True))
    words = " ".join(headings)
    is_dated = re.search("дата|date", words) and not re.search(OPENING, words)
    # Holdings may show their turnover too, and a lot has a date for each of its sides.
    if (counts and not is_dated) or all(re.search(f"дата{s}", words) for s in _LOT_DATES):
        return None
    is_of_bonds = re.search(_PIECES, headings[pair[0]]) or not _is_of_money(block, top, pair)
    if not (dealt or (is_dated and is_of_bonds)):
        return None
    return Journal(*pair, next(iter(counts), None), has_side)


def _is_of_money(block: Block, rows: Grid, pair: tuple[int, int]) -> bool:
    """A cash account has the same columns as a journal of bonds, but not its whole numbers."""
    cells = [cell for row in rows for cell in row if isinstance(cell, str)]
    figures = filter(None, (number_in(row[at]) for row in rows for at in pair))
    return bool(
        _MONEY.search(" ".join([block.title, block.sheet, *block.headings]))
        or any(figure % 1 for figure in figures)
        or any(
            Operation.COUPON in payments_in(cell) or is_charge_or_dividend(cell) for cell in cells
        )
        or not any(map(names_issue, cells))
    )


def _is_operation(cell: object) -> bool:
    return isinstance(cell, str) and operation_in(cell) is not None


def _pair(headings: list[str], stems: tuple[str, str]) -> tuple[int, int] | None:
    plain = [
        (at, text)
        for at, text in enumerate(headings)
        if not re.search("сумм|цен[аы]|дата|стоимост|нкд", text)
    ]
    came, went = ([at for at, text in plain if re.search(stem, text)] for stem in stems)
    if len(came) != 1 or len(went) != 1 or came == went:
        return None
    has_units = any(re.search("тыс|млн|лот|руб", headings[at]) for at in (*came, *went))
    return None if has_units else (came[0], went[0])


def fold_halves(block: Block, journal: Journal) -> None:
    """Where purchases and sales each have a price and an accrued, one column takes both."""
    for left in range(journal.came + 1, journal.went):
        right = left + journal.went - journal.came
        if block.headings[right : right + 1] != [block.headings[left]]:
            return
        block.fold(left, right)
        block.headings[right] = block.above[right] = block.above[left] = ""
