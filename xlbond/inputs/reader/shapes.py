"""Holdings that are not laid out as a table: turned on their side, in cards, or in sentences."""

from collections.abc import Iterator

from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import Grid, Row, is_blank, rectangular
from xlbond.inputs.reader.contents import is_figure, is_number, width_of
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.roles import claim_of
from xlbond.inputs.reader.sentences import from_sentences

_LONGEST = 5000
_CARDS = Text("Each issue has a card of its own, whose lines are counted as columns.")


def as_table(grid: Grid) -> tuple[Grid, Text] | None:
    """The sheet with a row for each issue, and what was done to it."""
    if len(grid) > _LONGEST:
        return None
    coded = [(n, at) for n, row in enumerate(grid) for at, c in enumerate(row) if codes_in(c)]
    named = [number for number, row in enumerate(grid) if any(map(names_issue, row))]
    if not named:
        return None
    if rows := from_sentences(grid):
        return rows, Text("Each line of the text is read as an issue and its quantity.")
    if card := _from_one_card(grid):
        return card
    coded = coded or [(n, at) for n in named for at, c in enumerate(grid[n]) if names_issue(c)]
    if len(coded) < 2:
        return None
    if (
        len({number for number, _ in coded}) == 1
        and len({codes_in(c) or c for c in grid[coded[0][0]] if names_issue(c)}) > 1
    ):
        return _turned(grid, coded[0][0])
    return _from_cards(grid, [number for number, _ in coded])


def _turned(grid: Grid, coded: int) -> tuple[Grid, Text] | None:
    """The rows that have cells under the issues are turned. The titles stay above."""
    row = grid[coded]
    corner = next(at for at, cell in enumerate(row) if not is_blank(cell))
    if is_figure(row[corner]) or any(map(is_number, row)):  # One row, with two names in it.
        return None
    top = coded
    while top and width_of(grid[top - 1]) >= width_of(row):
        top -= 1
    lines = [list(line) for line in grid[top:] if any(map(is_figure, line[corner + 1 :]))]
    if any(width_of(line) == 1 for line in grid[top : top + len(lines)]):
        return None
    lines[lines.index(list(row))][corner] = "ISIN"
    note = Text("The issues run across the sheet, so its columns are counted as rows.")
    return [*grid[:top], *zip(*rectangular(lines), strict=True)], note


def _pair_in(row: Row) -> tuple[str, object] | None:
    """A label and its value, in two cells or in one."""
    cells = [cell for cell in row if not is_blank(cell)]
    if not cells or not isinstance(cells[0], str):
        return None
    label, _, value = cells[0].partition(":") if len(cells) == 1 else (cells[0], "", cells[1])
    return (
        None
        if is_figure(label)
        else (label.strip(" :."), value.strip() if isinstance(value, str) else value)
    )


def _pairs(grid: Grid) -> Iterator[tuple[int, str, object]]:
    return ((number, *pair) for number, row in enumerate(grid) if (pair := _pair_in(row)))


def _from_one_card(grid: Grid) -> tuple[Grid, Text] | None:
    """A notice about one bond, with a label and a value on each line."""
    if any(width_of(row) > 2 and any(map(is_figure, row)) for row in grid):
        return None
    pairs = [(n, label, value) for n, label, value in _pairs(grid) if not is_blank(value)]
    claims = [(claim_of(label), value) for _, label, value in pairs]
    counts = [value for claim, value in claims if claim and claim.role == "quantity"]
    codes = {code for row in grid for cell in row for code in codes_in(cell)}
    is_named = any(names_issue(value) for _, _, value in pairs)
    if not counts or not all(map(is_figure, counts)) or len(codes) > 1 or not is_named:
        return None
    numbers, labels, values = zip(*pairs, strict=True)
    if len(set(labels)) < len(labels):
        return None
    titles = [row for number, row in enumerate(grid[: numbers[-1]]) if number not in numbers]
    return [*titles, labels, values], _CARDS


def _from_cards(grid: Grid, coded: list[int]) -> tuple[Grid, Text] | None:
    """Each card must have the same labels in the same order. Its row is that of its last line."""
    if any(sum(not is_blank(cell) for cell in row) > 2 for row in grid):
        return None
    pairs, numbers = list(_pairs(grid)), set(coded)
    marks = [at for at, (number, _, _) in enumerate(pairs) if number in numbers]
    if len(marks) != len(coded) or (size := marks[1] - marks[0]) < 2:
        return None
    labels = [label for _, label, _ in pairs]
    starts = range(max(marks[0] - size + 1, 0), marks[0] + 1)
    for start in starts:
        end, header = start + size * len(marks), labels[start : start + size]
        if labels[start:end] != header * len(marks) or set(labels[end:]) & set(header):
            continue
        top = pairs[start][0]
        if set(labels[:start]) & set(header):
            continue
        rows = [*grid[:top], header, *[[]] * (pairs[end - 1][0] - top)]
        for first in range(start, end, size):
            card = pairs[first : first + size]
            rows[card[-1][0]] = [value for _, _, value in card]
        return rows, _CARDS
    return None
