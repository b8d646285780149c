"""The reports of 1C, which give each entry a row of roubles and a row of quantities."""

import re
from itertools import pairwise

from xlbond.inputs.cells import is_blank
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.contents import is_day, number_in
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import OPENING

_COUNT = re.compile(r"(?i)кол(?:\.|-во|ичество)?")
_ROUBLES = re.compile(r"(?i)бу|ну|пр|вр|сумма")


def keep_counts(block: Block) -> None:
    """Leaves the rows of quantities, each named as the row of roubles above it is."""
    if (at := _measure_column(block)) is None:
        return
    rows = block.rows
    counts = [n for n in block.body if _COUNT.fullmatch(str(rows[n][at]).strip())]
    for place in range(at + 1, len(block.headings)):
        if re.search("сальдо|остат", squeezed(block.heading(place))):
            block.headings[place] += ", количество" if counts else ", сумма"
    if not counts:
        return
    for above, number in pairwise(block.body):
        if not is_blank(rows[number][at]) and all(map(is_blank, rows[number][:at])):
            rows[number] = [*rows[above][:at], *rows[number][at:]]
    # Roubles with no quantity under them stay, without figures, and so are refused.
    named = {tuple(rows[number][:at]) for number in counts}
    sums = {n for n in block.body if _ROUBLES.fullmatch(str(rows[n][at]).strip())}
    for number in sums:
        rows[number] = [*rows[number][:at], *[None] * (len(rows[number]) - at)]
    block.leave_out({number for number in sums if tuple(rows[number][:at]) in named})
    if dated := [place for place in range(at) if any(is_day(rows[n][place]) for n in counts)]:
        _make_journal(block, dated[0], at)


def _measure_column(block: Block) -> int | None:
    for at in range(1, len(block.headings)):
        cells = [str(block.rows[n][at] or "").strip() for n in block.body[:20]]
        sums = [cell for cell in cells if _ROUBLES.fullmatch(cell)]
        if sums and all(not cell or cell in sums or _COUNT.fullmatch(cell) for cell in cells):
            return at
    return None


def _make_journal(block: Block, dated: int, measure: int) -> None:
    """An account's card: its debits came, its credits went, and its balance is of all issues."""
    headings = [squeezed(block.heading(at)) for at in range(len(block.headings))]
    starts = [
        next((at for at, text in enumerate(headings) if at > measure and word in text), None)
        for word in ("дебет", "кредит", "сальдо")
    ]
    debit, credit, balance = starts[0], starts[1], starts[2] or len(headings)
    if not debit or not credit:
        return
    rows = block.rows
    for number in block.body:
        for first, end in ((debit, credit), (credit, balance)):
            block.fill(number, first, next(filter(number_in, rows[number][first:end]), None))
    block.headings[measure + 1 :] = block.above[measure + 1 :] = [""] * len(headings[measure + 1 :])
    block.headings[dated], block.headings[debit] = "Дата", "Приход, шт."
    block.headings[credit] = "Расход, шт."
    for number in [n for n in block.body if not is_day(rows[n][dated])]:
        opening = next(filter(number_in, rows[number][measure:]), None)
        if opening and re.match(f"сальдо(?:на)?(?:{OPENING})", squeezed(str(rows[number][dated]))):
            block.fill(number, debit, opening)  # It has no date, and so is refused.
        else:
            block.leave_out({number})
