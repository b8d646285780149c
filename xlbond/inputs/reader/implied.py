"""Columns that a table only implies, written out to the right of the sheet's own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import DASHES, Row, is_blank
from xlbond.inputs.reader.assets import names_other_assets
from xlbond.inputs.reader.blocks import Block, text_of
from xlbond.inputs.reader.contents import (
    counts_pieces,
    is_day,
    is_number,
    is_whole,
    mostly,
    number_in,
    numbers_columns,
    says_total,
    width_of,
)
from xlbond.inputs.reader.journals import fold_halves, journal_in
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.operations import Operation, is_charge_or_dividend, operation_in
from xlbond.inputs.reader.roles import claim_of
from xlbond.inputs.reader.sentences import count_in
from xlbond.inputs.reader.stems import ACCOUNT

_WORDS = {
    Operation.COUPON: "Купон",
    Operation.REPAYMENT: "Погашение",
    Operation.BUY: "Покупка",
    Operation.SELL: "Продажа",
}
_PLACE = re.compile(r"(?i)раздел|сч[её]т|депо|основн|торгов|парти[яи]|брокер|портфел|account")
_PART = re.compile(
    f"{ACCOUNT.pattern}|свобод|блок|залог|обремен|основн|торгов|free|blocked|pledged"
)
_NO_PART = re.compile(
    r"(?i)в т\.? ?ч|из них|^(?:сч[её]т(?: депо)?|раздел)$"
    r"|данны[ем]|уч[её]т|номер|№$|код|руб|сумм|стоим|нач|вход|план|\d\d\.\d\d"
)
_WHOLE_HEADING = re.compile("(?i)итог|всего|total")
_PIECES = re.compile(r"(?i)кол-во|колич|остаток|\bшт|quantity|qty|свобод|блокир|залог|обремен")
_SAMPLE = 40
_NO_COLUMN: tuple[str, dict[int, object]] = ("", {})


@dataclass
class _Implied:
    """Each column's cells by row, under its heading, and the rows that they make needless."""

    columns: dict[str, dict[int, object]] = field(default_factory=dict)
    spent: set[int] = field(default_factory=set)


def write_out(blocks: list[Block]) -> None:
    """Takes the blocks of one band, which share their rows and so must keep one width."""
    for find in (_issues_on_lines, _journal_entries, _descriptions, _split_holdings):
        found = list(map(find, blocks))
        for block, implied in zip(blocks, found, strict=True):
            block.leave_out(implied.spent)
        for columns in zip_longest(*(each.columns.items() for each in found), fillvalue=_NO_COLUMN):
            _add_column(blocks, columns)


def _add_column(blocks: list[Block], columns: Sequence[tuple[str, dict[int, object]]]) -> None:
    """Each block has its own heading and cells in it."""
    cells = {number: cell for _, own in columns for number, cell in own.items()}
    rows = blocks[0].rows
    rows[:] = [[*row, cells.get(number)] for number, row in enumerate(rows)]
    for block, (heading, _) in zip(blocks, columns, strict=True):
        block.headings.append(heading)
        block.above.append("")


def _columns(block: Block, *roles: str) -> list[int]:
    claims = map(claim_of, block.headings, block.above)
    return [at for at, claim in enumerate(claims) if claim and claim.role in roles]


def _issues_on_lines(block: Block) -> _Implied:
    """Where the lines that name bonds are not those that have the figures."""
    rows, counts = block.rows, _columns(block, "quantity")

    def has_figures(row: Row) -> bool:
        return any(map(is_number, [row[at] for at in counts] or row))

    def sort(body: list[int]) -> tuple[list[int], list[int]]:
        body = [n for n in body if not says_total(rows[n])]
        figures = [n for n in body if has_figures(rows[n])]
        return [n for n in body if _names(rows[n]) and not has_figures(rows[n])], figures

    lines, figures = sort(block.body[:_SAMPLE])
    is_paired = len(lines) > 1 and {abs(a - b) for a, b in zip(lines, figures, strict=False)} == {1}
    if any(_names(rows[number]) for number in figures):
        return _pairs(block, *sort(block.body)) if is_paired else _Implied()
    if is_paired and figures[0] < lines[0] and _columns(block, "issue", "name"):
        return _pairs(block, *sort(block.body))
    labels = (rows[n][at] for n in figures for at in _columns(block, "issue", "name"))
    if not figures or not all(is_blank(c) or is_day(c) or _PLACE.search(str(c)) for c in labels):
        return _Implied()
    return _spread(block, sort(block.body)[0], counts)


def _names(row: Row) -> bool:
    return any(map(names_issue, row))


def _is_row_of_figures(row: Row) -> bool:
    return any(map(is_number, row)) and not numbers_columns(row)


def _pairs(block: Block, lines: list[int], figures: list[int]) -> _Implied:
    """Each bond takes two lines, with its name on one and its ISIN on the other."""
    rows = block.rows
    if len(lines) != len(figures) or len({a - b for a, b in zip(lines, figures, strict=True)}) > 1:
        return _Implied()
    names = {n: text_of(rows[line]) for n, line in zip(figures, lines, strict=True)}
    if any(codes_in(text) and any(map(codes_in, rows[n])) for n, text in names.items()):
        return _Implied()
    return _Implied({"Наименование": dict(names)}, set(lines))


def _spread(block: Block, lines: list[int], counts: list[int]) -> _Implied:
    """A line names the rows under it, and the first may stand above the header.

    Any other lone line may name a bond that is not known, and so takes its rows. A lone quantity
    may be a holding or a total, and stays without a bond.
    """
    rows = block.rows
    above = [text for text in block.preamble if names_issue(text)]
    first = next((n for n in block.body if n in lines or _is_row_of_figures(rows[n])), None)
    issue = "; ".join(above) if first not in lines else ""
    is_of_bonds = counts or lines or any(map(names_issue, block.preamble[:1]))
    if (
        not (issue or first in lines)
        or names_other_assets(block.title)
        or len(set(codes_in(issue))) > 1
        or not is_of_bonds
    ):
        return _Implied()
    implied, named = _Implied({"ISIN": {}}), set(lines)
    for number in block.body:
        text = text_of(rows[number])
        if says_total(rows[number]) or numbers_columns(rows[number]):
            implied.spent.add(number)
        elif width_of(rows[number]) == 1 and any(is_number(rows[number][at]) for at in counts):
            continue
        elif number in named or width_of(rows[number]) == 1:
            issue = f"{issue}; {text}" if number - 1 in named & implied.spent else text
            implied.spent.add(number)
        elif any(map(is_number, rows[number])):
            implied.columns["ISIN"][number] = issue
    return implied


def _journal_entries(block: Block) -> _Implied:
    journal = journal_in(block, _columns(block, "quantity"))
    if not journal or (entries := journal.entries(block)) is None:
        return _Implied()
    fold_halves(block, journal)
    sides: dict[int, object] = {number: side for number, (side, _) in entries.items()}
    counts = {number: count for number, (_, count) in entries.items()}
    # A balance that the movements above it have proved says nothing new.
    proved = {number for number, side in sides.items() if not side}
    return _Implied({"" if journal.has_side else "Операция": sides, "Количество": counts}, proved)


def _split_holdings(block: Block) -> _Implied:
    """A column for each account, or for free and blocked bonds, and none for their total."""
    headings = [block.heading(at) for at in range(len(block.headings))]
    places = [at for at, text in enumerate(block.headings) if _PART.search(text)]
    named = [row for row in (block.rows[n] for n in block.body[:_SAMPLE]) if _names(row)]
    places = [at for at in places if mostly((row[at] for row in named), is_whole)]
    says_pieces = all(_PIECES.search(f"{block.title} {headings[at]}") for at in places)
    has_whole = {*_columns(block, "quantity")} - {*places} or any(
        map(_WHOLE_HEADING.search, headings)
    )
    are_other = any(_NO_PART.search(headings[at]) for at in places)
    if len(places) < 2 or has_whole or are_other or not says_pieces:
        return _Implied()
    counts: dict[int, object] = {}
    for number in block.body:
        cells = [
            c for at in places if not is_blank(c := block.rows[number][at]) and c not in DASHES
        ]
        figures = list(map(number_in, cells))
        # What is no number stays as it is, so that the row is refused.
        whole = " + ".join(map(str, cells)) if None in figures else sum(filter(None, figures))
        counts[number] = whole if cells else None
    block.notes.append(
        Text("The quantity is the sum of {columns}.", columns=[headings[at] for at in places])
    )
    return _Implied({"Количество": counts})


def _descriptions(block: Block) -> _Implied:
    """Words such as "Купон по ОФЗ 26238, 10 шт." give the operation and the quantity."""
    rows, implied = block.rows, _Implied()
    named = [rows[n] for n in block.body[:_SAMPLE] if _names(rows[n])]
    texts = [cell for row in named for cell in row if isinstance(cell, str)]
    has_counts = any(
        mostly(
            (row[at] for row in named), lambda cell: re.fullmatch(r"[-\d\s]+([.,]0+)?", str(cell))
        )
        and not re.search("(?i)остат|сальдо|balance", block.heading(at))
        for at in _columns(block, "quantity")
    )
    is_table = any(is_number(cell) or is_day(cell) for row in named for cell in row)
    if (
        is_table
        and not has_counts
        and any(count_in([text]) for text in texts if not counts_pieces(text))
    ):
        counts = {n: count_in(rows[n]) for n in block.body if _names(rows[n])}
        implied.columns["Количество"] = dict(counts)
    if any(names_issue(text) and operation_in(text) in _WORDS for text in texts):
        words = {n: _operation_of(rows[n], with_trades=has_counts) for n in block.body}
        implied.columns["Вид выплаты"] = dict(words)
    return implied


def _operation_of(row: Row, *, with_trades: bool) -> str | None:
    kinds = [operation_in(cell) for cell in row if names_issue(cell)]
    is_of_tax = any(isinstance(cell, str) and is_charge_or_dividend(cell) for cell in row)
    wanted = _WORDS if with_trades else (Operation.COUPON, Operation.REPAYMENT)
    return None if is_of_tax else next((_WORDS[k] for k in kinds if k and k in wanted), None)
