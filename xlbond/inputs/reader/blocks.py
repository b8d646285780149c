"""Where the tables stand on a sheet: one under another, or side by side."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise

from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import Grid, Row, is_blank, rectangular, shown, tidy
from xlbond.inputs.reader.contents import is_day, is_figure, is_number, number_in, width_of
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.roles import claim_of, squeezed, without_footnotes
from xlbond.inputs.reader.stems import ENDING, OPENING, PLAN
from xlbond.inputs.tables import holds_only_units
from xlbond.inputs.totals import is_total_label

_TIERS, _PREAMBLE = 3, 30
_LABELLED_VALUE = re.compile(r":\s*\w")
_NEAR_THE_TOP = 100
_QUALIFIER = re.compile(f"{OPENING}|{ENDING}|{PLAN}|факт|actual|всего|зачисл|списан")
_CAPTION = re.compile(
    r":|\b(?:площадк|рын[ок]|портфел|(?:суб)?сч[её]т|раздел|клиент|договор|остат|сделк|выплат|отч[её]т"
    r"|информаци|сведени|движени|справочник|продолжени|страниц|стр\.|бирж|подпис|руководител|исполнител|бухгалтер"
    r"|ответствен|сотрудник|начальник|директор|менеджер|составил|проверил|уполномоч|дата\b|м\.п\.|signature"
    r"|облигации\W*$|облигации [а-я ]+$|акции\b|паи\b|ценные бумаги|денежные"
    r"|portfolio|account|section|page|bonds$|shares$|equities$|trades|holdings|market)|^[*¹²³]"
    r"|^\d+\.\d+\.? \D+$",
    re.IGNORECASE,
)


@dataclass
class Block:
    """A header and the rows under it, as far as the next header. Rows count from 0."""

    sheet: str
    rows: list[Row]
    """The whole sheet, with the cells of any table alongside left empty."""
    top: int
    headings: list[str]
    above: list[str]
    """For each column, the upper tiers of its heading."""
    titles: list[int]
    body: list[int] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)
    """The lines over the header, the nearest first, as far as another table of quantities."""
    notes: list[Text] = field(default_factory=list)
    """What the reading must say of the columns that were made."""
    heads: set[int] = field(default_factory=set)
    """The rows of the body that only sum the rows under them."""

    def heading(self, at: int) -> str:
        return f"{self.above[at]} {self.headings[at]}".strip()

    @cached_property
    def title(self) -> str:
        return " / ".join(text_of(self.rows[number]) for number in self.titles[-2:])

    def fill(self, number: int, at: int, cell: object) -> None:
        """The blocks of a band are known by the list of rows that they share, which must stay."""
        row = self.rows[number]
        self.rows[number] = [*row[:at], cell, *row[at + 1 :]]

    def fold(self, kept: int, other: int) -> None:
        """Moves the figures of one column into the gaps of another."""
        for number in self.body:
            row = self.rows[number]
            if not number_in(row[kept]) and (number_in(row[other]) or is_blank(row[kept])):
                self.fill(number, kept, row[other])
                self.fill(number, other, None)

    def leave_out(self, numbers: Collection[int]) -> None:
        self.body = [number for number in self.body if number not in numbers]


def text_of(row: Row) -> str:
    return " ".join(_text(cell) for cell in row if not is_blank(cell))


def _text(cell: object) -> str:
    if isinstance(cell, date):
        return f"{cell:%d.%m.%Y}"
    return tidy(cell[:500]) if isinstance(cell, str) else "" if cell is None else shown(cell)


def find_blocks(sheet: str, grid: Grid, chosen: Collection[str] = ()) -> list[list[Block]]:
    """The blocks of each band of columns.

    `chosen` are squeezed headings that the user has named, and that mark a header too.
    """
    return [_stacked(sheet, list(rows), chosen) for rows in _bands(rectangular(grid))]


def headless(sheet: str, grid: Grid) -> Block:
    """A whole sheet as a table, whose columns go by their contents and their letters."""
    rows = list(rectangular(grid))
    width = len(rows[0]) if rows else 0
    return Block(sheet, rows, 0, [""] * width, [""] * width, [], list(range(len(rows))))


def _roles(row: Row) -> list[str]:
    texts = (cell for cell in row if isinstance(cell, str) and not is_blank(cell))
    claims = (claim_of(text) for text in texts if not _LABELLED_VALUE.search(text[:300]))
    return [claim.role for claim in claims if claim]


def _is_wordy(row: Row) -> bool:
    return not any(map(is_figure, row))


def _heads_a_table(row: Row) -> bool:
    roles = _roles(row) if _is_wordy(row) else []
    is_cash = roles[:1] == ["currency"] and len(roles) <= 4
    return "quantity" in roles and ("issue" in roles or "name" in roles or is_cash)


def _bands(rows: Grid) -> Iterator[Grid]:
    """The sheet, cut at each empty column that has a table of its own on either side."""
    top, width = rows[:_NEAR_THE_TOP], len(rows[0]) if rows else 0
    used = [at for at in range(width) if not all(is_blank(row[at]) for row in top)]
    for cut in (right for left, right in pairwise(used[:200]) if right > left + 1):
        halves = [(row[:cut], row[cut:]) for row in top]
        heads = [(_heads_a_table(left), _heads_a_table(right)) for left, right in halves]
        runs_across = any(
            left != right and _is_wordy(row) and all(len(_roles(half)) > 0 for half in pair)
            for (left, right), row, pair in zip(heads, top, halves, strict=True)
        )
        if all(map(any, zip(*heads, strict=True))) and not runs_across:
            yield [row[:cut] for row in rows]
            yield from _bands([[*[None] * cut, *row[cut:]] for row in rows])
            return
    yield rows


def _stacked(sheet: str, rows: list[Row], chosen: Collection[str]) -> list[Block]:
    blocks: list[Block] = []
    loose: list[int] = []  # The rows above the first header.
    number = 0
    while number < len(rows):
        body = blocks[-1].body if blocks else loose
        row = rows[number]
        if _is_wordy(row):
            if body and blocks and row == rows[blocks[-1].top] and _only_repeats(rows, blocks[-1]):
                number += 1
                continue
            is_header = _is_header(rows, number, body, chosen)
        else:  # The first header may share its row with a date or a total.
            is_header = not blocks and number < _NEAR_THE_TOP and _names_holdings(row)
        if not is_header:
            body.append(number)
            number += 1
            continue
        first, last = number, number
        while body and last - first < _TIERS - 1 and _is_upper_tier(rows, body[-1], number):
            first = body.pop()
        while last + 1 < len(rows) and last - first < _TIERS and _is_lower_tier(rows, last + 1):
            last += 1
        titles = _take_titles(rows, body) if blocks else [n for n in loose if text_of(rows[n])]
        blocks.append(Block(sheet, rows, first, *_join(rows[first : last + 1]), titles))
        number = last + 1
    _give_preambles(rows, blocks)
    return blocks


def _give_preambles(rows: Grid, blocks: list[Block]) -> None:
    """Lines such as "Клиент | Пример" may look like a table, and yet only introduce the next."""
    start = 0
    for block in blocks:
        above = rows[max(start, block.top - _PREAMBLE) : block.top]
        block.preamble = list(filter(None, map(text_of, reversed(above))))
        lists_bonds = any(
            width_of(row) > 2 and any(map(names_issue, row)) and any(map(is_number, row))
            for row in map(rows.__getitem__, block.body[:_PREAMBLE])
        )
        if lists_bonds or "quantity" in _roles(
            list(map(block.heading, range(len(block.headings))))
        ):
            figures = (n for n in reversed(block.body) if any(map(is_number, rows[n])))
            start = next(figures, block.top) + 1


def _only_repeats(rows: Grid, block: Block) -> bool:
    """Whether a header that comes again has one tier, and no title of its own."""
    last = rows[block.body[-1]]
    return not any(block.above) and len(_filled(last)) > 1 and not _is_wordy(last)


def _names_holdings(row: Row) -> bool:
    headings = [cell for cell in row if isinstance(cell, str) and not is_figure(cell)]
    figures = [cell for cell in row if is_figure(cell)]
    has_names = bool({"issue", "name"} & {*_roles(headings)})
    is_by_days = len(figures) > 1 and all(map(is_day, figures)) and has_names
    return (_heads_a_table(headings) or is_by_days) and not any(map(names_issue, row))


def _filled(row: Row) -> list[int]:
    return [at for at, cell in enumerate(row) if not is_blank(cell)]


def _is_header(rows: Grid, number: int, body: list[int], chosen: Collection[str]) -> bool:
    row = rows[number]
    filled = _filled(row)
    if len(filled) < 2 or is_total_label(row[filled[0]]) or holds_only_units(row):
        return False
    roles = _roles(row)
    if any(squeezed(row[at]) in chosen for at in filled if chosen):
        return True
    if len(roles) > 1:
        return "quantity" in roles or not _opens_a_section(rows, number, body)
    if body and len(_filled(rows[body[-1]])) > 1 and not _is_wordy(rows[body[-1]]):
        return False
    below, earlier = rows[number + 1 : number + 3], [rows[n] for n in body[-20:]]
    if str(row[filled[0]]).rstrip().endswith(":") or (below and _heads_a_table(below[0])):
        return False
    if roles and len(filled) > 2:
        # A row that lacks its figures must not cut off the rows like those above it.
        shapes = {tuple(map(is_figure, other)) for other in earlier if not _is_wordy(other)}
        is_new = not any(tuple(map(is_figure, other)) in shapes for other in below)
        return is_new and (bool(body) or number == 0)
    # Words in place of a bond head a column of them, unless that column has begun already.
    return any(
        any(names_issue(other[at]) for other in below)
        and not any(names_issue(other[at]) for other in earlier)
        and not re.search(r"\d", without_footnotes(row[at]))
        for at in filled
    )


def _opens_a_section(rows: Grid, number: int, body: list[int]) -> bool:
    """Whether words such as "Счёт", "Валюта" stand over more rows of the table above."""
    below = rows[number + 1] if number + 1 < len(rows) else ()
    if not any(map(names_issue, below)) or {"issue", "name"} <= set(_roles(rows[number])):
        return False
    if len(_filled(below)) > len(_filled(rows[number])) + 1:
        return True
    shapes = {tuple(map(is_figure, rows[n])) for n in body[-20:]}
    return tuple(map(is_figure, below)) in shapes and "issue" not in _roles(rows[number])


def _is_upper_tier(rows: Grid, number: int, header: int) -> bool:
    row = rows[number]
    filled = _filled(row)
    if not filled or any(is_figure(cell) and not is_day(cell) for cell in row):
        return False
    is_a_remark = re.search(r"^# \w|:\s*$", str(row[filled[0]]))
    if holds_only_units([row[filled[-1]]]) or is_a_remark:
        return False
    if len(filled) == 1:
        return filled[0] > _filled(rows[header])[0]
    return filled[0] > _filled(rows[header])[0] or _is_wordy(row)


def _is_lower_tier(rows: Grid, number: int) -> bool:
    row, upper = rows[number], rows[number - 1]
    filled = _filled(row)
    if len(filled) < 2 or any(is_figure(cell) and not is_day(cell) for cell in row):
        return False
    if filled[0] <= _filled(upper)[0]:
        splits_merged_cells = sum(is_blank(upper[at]) for at in filled) > 1
        if splits_merged_cells and _is_wordy(row):
            return True
        is_complete = _heads_a_table(upper) and not _heads_a_table(row)
        return row != upper and not is_complete and _is_wordy(row) and len(_roles(row)) > 1
    is_qualified = any(_QUALIFIER.search(squeezed(str(row[at]))) for at in filled)
    is_dated = all(is_day(row[at]) or date_in(str(row[at])) for at in filled)
    splits_a_cell = not is_blank(upper[filled[0]]) and is_blank(upper[filled[1]])
    is_telling = _roles(row) or is_qualified or is_dated or splits_a_cell
    return not holds_only_units(row) and bool(is_telling)


def _join(tiers: Grid) -> tuple[list[str], list[str]]:
    """Each column's lowest heading, and those above it. A merged cell reaches to the next one."""
    parts: list[list[str]] = [[] for _ in tiers[0]]
    starts: set[int] = set()
    for level, tier in enumerate(tiers):
        reach = ""
        for at, cell in enumerate(tier):
            text = f"на {_text(cell)}" if is_day(cell) else without_footnotes(_text(cell))
            has_lower = any(not is_blank(lower[at]) for lower in tiers[level + 1 :])
            if text or at in starts:
                reach = text if has_lower else ""
                starts.add(at)
            if text or (reach and has_lower):
                parts[at].append(text or reach)
    return [part[-1] if part else "" for part in parts], [" ".join(part[:-1]) for part in parts]


def _take_titles(rows: Grid, body: list[int]) -> list[int]:
    """Takes from the end of a table the lines that are the next one's title."""
    titles: list[int] = []
    while body and len(filled := _filled(rows[body[-1]])) <= 1:
        cell = rows[body[-1]][filled[0]] if filled else ""
        if is_figure(cell) and not is_day(cell):
            break
        titles += [body[-1]] if filled else []
        body.pop()
    return titles[::-1]


def is_caption(cell: object) -> bool:
    """Whether a cell's words are a title's, and not an issue's whose quantity is missing."""
    if not isinstance(cell, str) or is_figure(cell):
        return False
    return bool(_CAPTION.search(cell))
