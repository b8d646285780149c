"""Where a card's lines and tables lie in its range."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs import limits
from xlbond.inputs.cards.headers import (
    ends_table,
    heads_a_table,
    is_term,
    table_headed_by,
    words_of,
)
from xlbond.inputs.cards.numerals import plain_words
from xlbond.inputs.cells import Grid, Row, is_blank, rectangular, shown
from xlbond.inputs.fields import TERMS
from xlbond.inputs.units import check_title

_HINT = re.compile("(?:Hint|Подсказка): ")
_ITEM_NUMBER = re.compile(r"\d{1,3}(?:[.,]\d{1,2})*[.)]?")
_CAPTIONS = re.compile(
    r"(?:(?:№|n|no|#)\.?(?: п/?п)?\|)?"
    r"(?:(?:наименование )?(?:параметр|показател|услови|пол|характеристик|реквизит)\w*"
    r"|term|field|parameter|item)"
    r"(?: выпуска)?\|(?:значени\w|описание|содержание|данные|value|details)"
    r"(?:\|(?:примечани\w|комментари\w|note|источник|ед.*))?"
)


@dataclass(frozen=True)
class Line:
    """A row of a card or, in a card that is laid out across, a column."""

    number: int
    cells: Row
    hint: str | None = None
    """What the blank card says beside the value."""
    is_column: bool = False

    @property
    def place(self) -> Text:
        if self.is_column:
            return Text("card column {number}", number=self.number)
        return Text("card row {number}", number=self.number)

    @property
    def filled(self) -> list[Any]:
        """Its cells, without the blank ones and without the number of a numbered row."""
        cells = _filled(self.cells)
        is_numbered = (
            len(cells) > 1
            and _ITEM_NUMBER.fullmatch(shown(cells[0]))
            and isinstance(cells[1], str)
            and re.match(r"[^\W\d]", cells[1].strip())
        )
        return cells[1:] if is_numbered else cells


@dataclass(frozen=True)
class CardTable:
    name: str | None
    """None for a table whose headings are not all xlbond's own."""
    header: Line
    body: list[Line]


@dataclass(frozen=True)
class CardTitle:
    """A row of one cell above the card."""

    line: Line


def is_card(rows: Grid) -> bool:
    """Whether a range is a card, and not a row, column or block of issue names."""
    top = rows[:200]
    if max(map(len, top)) < 2:
        return False
    return any(
        is_term(Line(0, cells).filled[0]) or (len(rows) > 1 and not isinstance(cells[-1], str))
        for cells in map(_filled, top)
        if cells
    )


def parts_of(grid: Grid) -> Iterator[Line | CardTable | CardTitle]:
    lines = [_line(n, row) for n, row in enumerate(rectangular(grid), start=1) if _filled(row)]
    if len(lines) > limits.CARD_ROWS:
        raise BadInputError("a card may have at most {most} rows", most=limits.CARD_ROWS)
    while lines and len(cells := _filled(lines[0].cells)) == 1 and not TERMS.labels.get(cells[0]):
        check_title(cells[0])
        yield CardTitle(lines[0])
        del lines[0]
    if not lines:
        raise BadInputError("the card has no terms; it needs labels with their values beside them")
    if lines[1:] and _is_across(lines[0]) and not _is_a_header(lines, 0):
        lines = _turned(lines)
    lines = [line for line in lines if not _is_a_caption(line)]
    position = 0
    while position < len(lines):
        line, end = lines[position], position + 1
        if _is_a_header(lines, position):
            name = table_headed_by(line.cells)
            while end < len(lines) and not (
                _is_a_header(lines, end) or ends_table(name, _filled(lines[end].cells))
            ):
                end += 1
            yield CardTable(name, line, lines[position + 1 : end])
        else:
            while end < len(lines) and _continues(line, lines[end]):
                label, value = line.filled
                line = replace(line, cells=[label, f"{value}; {lines[end].filled[0]}"])
                end += 1
            yield line
        position = end


def _is_a_header(lines: list[Line], position: int) -> bool:
    cells, *below = (_filled(line.cells) for line in lines[position : position + 2])
    return bool(table_headed_by(cells) or (below and heads_a_table(cells, below[0])))


def _is_a_caption(line: Line) -> bool:
    return bool(_CAPTIONS.fullmatch(plain_words("|".join(map(shown, _filled(line.cells))))))


def _continues(line: Line, below: Line) -> bool:
    """Whether the row below has no label, and goes on with the value of this one."""
    cells = [*line.filled, *_filled(below.cells)]
    is_text = (
        len(line.filled) == 2 and len(cells) == 3 and all(isinstance(cell, str) for cell in cells)
    )
    is_indented = is_blank(below.cells[0]) and not is_blank(line.cells[0])
    return is_text and is_indented and not TERMS.labels.get(cells[2])


def _filled(row: Row) -> list[Any]:
    return [cell for cell in row if not is_blank(cell)]


def _line(number: int, row: Row) -> Line:
    """A hint stands at least two cells after its label, so that a value is never taken for one."""
    first = next(n for n, cell in enumerate(row) if not is_blank(cell))
    for position, cell in enumerate(row):
        if position > first + 1 and isinstance(cell, str) and _HINT.match(cell):
            return Line(number, [*row[:position], None, *row[position + 1 :]], cell)
    return Line(number, row)


def _is_across(line: Line) -> bool:
    cells = _filled(line.cells)
    labels = sum(map(is_term, cells))
    return (
        labels >= 3
        and 2 * labels > len(cells)
        and not any(words_of(cell).has("DATE PERCENT") for cell in cells)
    )


def _turned(lines: list[Line]) -> list[Line]:
    labels, values, *rest = lines
    if rest and not table_headed_by(rest[0].cells) and not is_term(rest[0].filled[0]):
        raise BadInputError(
            "a card that is laid out across has one row of values; give each issue its own card"
        ).at(rest[0].place)
    columns = enumerate(zip(labels.cells, values.cells, strict=True), start=1)
    return [*(Line(n, pair, is_column=True) for n, pair in columns if _filled(pair)), *rest]
