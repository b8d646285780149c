"""Words in a row that forbid counting it, in whatever column they stand."""

import re
from collections import Counter
from collections.abc import Iterator

from xlbond.core.basics.errors import BadInputError, BondError
from xlbond.inputs.cells import shown
from xlbond.inputs.reader.columns import TableKind
from xlbond.inputs.reader.contents import number_in
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import OPENING, PLAN
from xlbond.inputs.reader.table import ReportTable
from xlbond.inputs.reader.titles import BESIDE_THE_POINT
from xlbond.inputs.tables import TableRow

_MARK = re.compile(
    r"(?:(?:сделка|позиция|бумага) )?(?:"
    r"(?P<void>сторнирован[аоы]?|отмена|сторно|void)"
    r"|(?P<gone>(?:продан|закрыт)[аоы]?|продали|sold|closed)"
    r"|(?P<short>короткая|шорт|short)"
    r")(?: позиция| position| [\d.]+)?"
    r"|(?P<part>[-–— (]*(?:в ?т\.? ?ч|в том числе|из них|of which|thereof)\b.*)",
    re.IGNORECASE,
)
_ANOTHER_FIGURE = re.compile(
    rf"\d*(?:остат(?:ок|ки)|сальдо)?(?:{OPENING}|{PLAN}|оборот|приход|расход|зачислено|списано)"
    f"|.*?(?:{BESIDE_THE_POINT})"
)


def doubts(table: ReportTable, *, as_held: bool) -> dict[int, BondError]:
    """By row number, why a row's figures may not be counted."""
    is_held = as_held and table.kind is TableKind.HOLDINGS
    found: dict[int, BondError] = {
        number: BadInputError(
            "'{text}' may be another figure than a further holding; "
            "delete the row, or these words if the row counts",
            text=shown(words),
        )
        for number, words in (_other_figures(table) if is_held else ())
    }
    for record, repeats_issue, mark in _marks(table):
        if mark["void"] or (mark["gone"] and is_held) or (mark["part"] and repeats_issue):
            found[record.number] = BadInputError(
                "the row is marked '{text}'; delete the row, or the mark if the row counts",
                text=shown(mark[0]),
            )
        elif mark["short"] and is_held and (number_in(record.get("quantity")) or 0) > 0:
            found[record.number] = BadInputError(
                "the row is marked '{text}', and its quantity has no minus; "
                "add the minus, or delete the mark",
                text=shown(mark[0]),
            )
    return found


def _other_figures(table: ReportTable) -> Iterator[tuple[int, str]]:
    """The rows set apart by a section's title, or by a cell where an issue has several rows."""
    titles = {record.number: table.section(record).rpartition(" / ")[2] for record in table}
    marked = set(filter(_is_another_figure, set(titles.values())))
    if marked != set(titles.values()):
        yield from ((number, title) for number, title in titles.items() if title in marked)
    counts = Counter(table.column("issue") if table.others else ())
    repeated = [record for record in (table if counts else ()) if counts[record.get("issue")] > 1]
    for at in table.others:
        cells = {record.cells[at] for record in repeated}
        marked = {cell for cell in cells if isinstance(cell, str) and _is_another_figure(cell)}
        if marked and len(cells) > 1:
            yield from ((r.number, r.cells[at]) for r in repeated if r.cells[at] in marked)


def _is_another_figure(words: str) -> bool:
    return bool(_ANOTHER_FIGURE.match(squeezed(words)))


def _marks(table: ReportTable) -> Iterator[tuple[TableRow, bool, re.Match[str]]]:
    """Each mark with its row, and whether the row above is of the same issue."""
    texts = {cell for record in table for cell in record.cells if isinstance(cell, str)}
    marks = {text: mark for text in texts if (mark := _MARK.fullmatch(text[:200].strip()))}
    above = None
    for record in table if marks else ():
        for cell in record.cells:
            if isinstance(cell, str) and cell in marks:
                yield record, record.get("issue") == above, marks[cell]
        above = record.get("issue")
