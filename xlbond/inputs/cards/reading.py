"""A card into an issue."""

import re
from typing import Any

from xlbond.core.basics.errors import BadInputError, Text, place
from xlbond.core.editions.issue import Issue
from xlbond.inputs.cards.columns import check_runs, read_columns
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.headers import words_of
from xlbond.inputs.cards.layout import CardTable, Line, parts_of
from xlbond.inputs.cards.lexicon import UNKNOWN
from xlbond.inputs.cards.lines import read_line
from xlbond.inputs.cards.phrase import LONGEST_PHRASE
from xlbond.inputs.cards.remarks import is_harmless, note_currency, pass_over_remark
from xlbond.inputs.cards.settling import settle
from xlbond.inputs.cards.values import is_phrase
from xlbond.inputs.cells import DASHES, Grid, Reader, is_blank, shown
from xlbond.inputs.fields import TABLES, TERMS, english
from xlbond.inputs.sections import to_issue
from xlbond.inputs.units import Measure, unit_of

Columns = dict[int, tuple[str, Reader]]

_RUN = re.compile(r"(\d+) ?[-–—] ?(\d+)")
_BY_UNIT: dict[tuple[str, Measure | None], str] = {
    ("amortisation", Measure.MONEY): "repayment",
    ("repayment", Measure.PERCENT): "amortisation",
}


def read_card(grid: Grid, readings: list[Text] | None = None) -> Issue:
    """`readings` gains a line for whatever was derived, rescaled or left unused."""
    draft = Draft()
    for part in parts_of(grid):
        if isinstance(part, CardTable):
            _read_either(draft, part)
        elif isinstance(part, Line):
            with draft.at(part):
                read_line(draft, part)
        elif not is_harmless(title := str(part.line.filled[0])[:LONGEST_PHRASE]):
            note_currency(draft, part.line, words_of(title))
            draft.pass_over(title)
    settle(draft)
    draft.raise_errors()
    if draft.unused:
        unused = list(dict.fromkeys(draft.unused))
        draft.readings.append(Text("not used: {remarks}", remarks=unused))
    if readings is not None:
        readings += draft.readings
    return to_issue([part.section for part in draft.parts])


def _read_either(draft: Draft, table: CardTable) -> None:
    """As one of xlbond's own tables, or else in the card's own words."""
    plain, worded = Draft(), Draft(heading=draft.heading)
    if table.name:
        _read_table(plain, table, table.name)
        if not (plain.errors and _may_be_worded(table, table.name)):
            draft.take_in(plain)
            return
    with worded.at(table.header):
        read_columns(worded, table)
    worded.heading = None
    is_own = table.name and all(map(TABLES[table.name].labels.get, table.header.filled))
    draft.take_in(plain if worded.errors and is_own else worded)


def _may_be_worded(table: CardTable, name: str) -> bool:
    """A heading with a word that is not known is taken for a slip."""
    others = [cell for cell in table.header.filled if not TABLES[name].labels.get(cell)]
    if name not in ("coupons", "offers") or any(
        words_of(cell).tags == [UNKNOWN] for cell in others
    ):
        return False
    return bool(others) or any(is_phrase(cell) for line in table.body for cell in line.cells)


def _read_table(draft: Draft, table: CardTable, name: str) -> None:
    columns: Columns = {}
    for position, cell in enumerate(table.header.cells):
        if not is_blank(cell) and TERMS.labels.get(cell) != "note":
            with draft.at(table.header):
                columns[position] = _column(draft, table, name, position, columns)
    with draft.at(table.header):
        check_runs(table)
    for line in table.body if not draft.errors else ():
        errors = len(draft.errors)
        values: dict[str, Any] = {}
        for position, cell in enumerate(line.cells):
            if not (is_blank(cell) or cell in DASHES):
                with draft.at(line):
                    values |= _cell(draft, table, line, position, columns)
        is_remark = not values and not any(cell in DASHES for cell in line.cells)
        if len(draft.errors) == errors and not is_remark:
            with draft.at(line):
                draft.part.section.add_row(name, values)


def _column(
    draft: Draft, table: CardTable, table_name: str, position: int, others: Columns
) -> tuple[str, Reader]:
    fields, heading = TABLES[table_name], table.header.cells[position]
    name, unit = fields.labels.label(heading), unit_of(heading)
    if unit:
        name = _BY_UNIT.get((name, unit.measure), name)
    if any(name == other for other, _ in others.values()):
        raise BadInputError("two columns are headed '{label}'", label=english(name))
    with place(shown(heading)):
        cells = [line.cells[position] for line in table.body]
        return name, draft.reader(table.header, shown(heading), fields.kind(name), cells, unit)


def _cell(
    draft: Draft, table: CardTable, line: Line, position: int, columns: Columns
) -> dict[str, Any]:
    cell, heading = line.cells[position], table.header.cells[position]
    is_alone = [each for each in line.cells if not is_blank(each)] == [cell]
    is_footnote = table.name == "coupons" and is_alone and is_harmless(cell)
    if position not in columns or (is_footnote and " " in cell.strip()):
        if is_blank(heading) and not (isinstance(cell, str) and re.search(r"[^\W\d]", cell)):
            raise BadInputError("'{text}' stands under no heading", text=shown(cell))
        pass_over_remark(draft, cell)
        return {}
    name, read = columns[position]
    with place(shown(heading)):
        if name == "coupon" and (run := _RUN.fullmatch(shown(cell))):
            return {"coupon": read(run[1]), "through": read(run[2])}
        return {name: read(cell)}
