"""A card into an issue."""

import re
from typing import Any

from xlbond.core.basics.errors import BadInputError, Text, place
from xlbond.core.editions.issue import Issue
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.labels import checking_column_of, column_of
from xlbond.inputs.cards.layout import REPAYMENTS, CardTable, Line, parts_of
from xlbond.inputs.cards.lines import read_line
from xlbond.inputs.cards.phrases import is_harmless
from xlbond.inputs.cards.repayments import read_repayments
from xlbond.inputs.cards.settling import settle
from xlbond.inputs.cards.values import pass_over_remark
from xlbond.inputs.cells import DASHES, Grid, Reader, is_blank, shown
from xlbond.inputs.fields import TABLES, TERMS, english
from xlbond.inputs.sections import to_issue
from xlbond.inputs.units import Measure, unit_of

Columns = dict[int, tuple[str, Reader]]

_RUN = re.compile(r"(?:[сc]о? )?(\d+)(?:-?го)? ?(?:[-–—]|по|to) ?(\d+)(?:-?й)?")
_CHECKS = {"payday": kinds.DATE, "coupon_sum": kinds.MONEY, "period_days": kinds.WINDOW}
_BESIDE_AN_END = {"payday": "next_payday"}
"""Beside the period's end, a payday may show that a weekend puts the payment off."""
_WITHOUT_AN_END = {"period_days": "length"}
_BY_UNIT: dict[tuple[str, Measure | None], str] = {
    ("amortisation", Measure.MONEY): "repayment",
    ("repayment", Measure.PERCENT): "amortisation",
}


def read_card(grid: Grid, readings: list[Text] | None = None) -> Issue:
    """`readings` gains a line for whatever was derived, rescaled or left unused."""
    draft = Draft()
    for part in parts_of(grid):
        if isinstance(part, CardTable) and part.name == REPAYMENTS:
            read_repayments(draft, part)
        elif isinstance(part, CardTable):
            _read_table(draft, part)
        elif isinstance(part, Line):
            with draft.at(part):
                read_line(draft, part)
        elif not is_harmless(part):
            draft.pass_over(part)
    settle(draft)
    draft.raise_errors()
    if draft.unused:
        unused = list(dict.fromkeys(draft.unused))
        draft.readings.append(Text("not used: {remarks}", remarks=unused))
    if readings is not None:
        readings += draft.readings
    return to_issue([part.section for part in draft.parts])


def _read_table(draft: Draft, table: CardTable) -> None:
    columns: Columns = {}
    refused = set()
    for position, cell in enumerate(table.header.cells):
        if not is_blank(cell) and TERMS.labels.get(cell) != "note":
            with draft.at(table.header):
                columns[position] = _column(draft, table, position, columns)
            if position not in columns:
                refused.add(position)
    for line in table.body:
        errors = len(draft.errors)
        values: dict[str, Any] = {}
        for position, cell in enumerate(line.cells):
            if not (is_blank(cell) or cell in DASHES or position in refused):
                with draft.at(line):
                    values |= _cell(draft, table, line, position, columns)
        is_remark = not values and not any(cell in DASHES for cell in line.cells)
        if not refused and len(draft.errors) == errors and not is_remark:
            with draft.at(line):
                _add_row(draft, table, line, values)


def _add_row(draft: Draft, table: CardTable, line: Line, values: dict[str, Any]) -> None:
    checks = {name: values.pop(name) for name in _CHECKS if name in values}
    draft.part.section.add_row(table.name, values)
    for name, value in checks.items():
        coupons = tuple(range(values["coupon"], values.get("through", values["coupon"]) + 1))
        renamed = _BESIDE_AN_END if "end_date" in values else _WITHOUT_AN_END
        draft.part.say(renamed.get(name, name), line, value, coupons)


def _column(draft: Draft, table: CardTable, position: int, others: Columns) -> tuple[str, Reader]:
    fields, heading = TABLES[table.name], table.header.cells[position]
    check = checking_column_of(heading) if table.name == "coupons" else None
    name = check or column_of(table.name, heading) or fields.labels.label(heading)
    unit, kind = unit_of(heading), _CHECKS.get(name)
    if unit:
        name = _BY_UNIT.get((name, unit.measure), name)
    if any(name == other for other, _ in others.values()):
        raise BadInputError("two columns are headed '{label}'", label=english(name))
    with place(shown(heading)):
        cells = [line.cells[position] for line in table.body]
        return name, draft.reader(
            table.header, shown(heading), kind or fields.kind(name), cells, unit
        )


def _cell(
    draft: Draft, table: CardTable, line: Line, position: int, columns: Columns
) -> dict[str, Any]:
    cell, heading = line.cells[position], table.header.cells[position]
    is_footnote = table.name == "coupons" and line.filled == [cell] and is_harmless(cell)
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
