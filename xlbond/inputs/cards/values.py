"""The value after one of xlbond's own labels, in the unit of the label or of the next cell."""

import re
from datetime import date
from typing import Any

from xlbond.core.basics.errors import BadInputError, BondError, attempt
from xlbond.core.editions.sources import Origin, Source
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft, Part
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cells import shown
from xlbond.inputs.fields import TERMS
from xlbond.inputs.figures import LENGTHS, check_remark, in_time_unit, time_unit
from xlbond.inputs.kinds import Kind
from xlbond.inputs.numbers import reads_as_number
from xlbond.inputs.sections import Section
from xlbond.inputs.units import StatedUnit, one_unit, split_unit, unit_alone, unit_of


def read_term(draft: Draft, line: Line, name: str) -> None:
    value, unit = _value(draft, line, TERMS.kind(name))
    if name == "nominal" and unit and unit.currency not in (None, "RUB"):
        draft.part.set("currency", unit.currency)
    if name == "next_edition":
        draft.parts.append(Part(Section({"edition_date": value})))
    elif name == "next_correction":
        draft.parts.append(Part(Section(is_edition=False)))
    elif name == "card_version":
        draft.parts[0].section.source = Source(Origin.USER, card=value)
    else:
        draft.part.set(name, value)


def _value(draft: Draft, line: Line, kind: Kind) -> tuple[Any, StatedUnit | None]:
    heading, first, *others = line.filled
    unit, beside = unit_of(heading), others[0] if others else None
    stated = unit_alone(beside) if kind.measure else None
    if kind in LENGTHS and (time := time_unit(beside)):
        first, others = in_time_unit(first, time), others[1:]
    elif stated and (stated.power or (unit and unit.power) or not kinds.is_unit(beside)):
        unit, others = one_unit(unit, stated), others[1:]
    elif others and kinds.is_unit(beside) and not isinstance(first, date):
        is_repeated = stated and unit_of(first) and one_unit(unit_of(first), stated)
        first, others = first if is_repeated else f"{shown(first)} {beside}", others[1:]
    if kind.measure and isinstance(first, str):
        first, unit = _with_own_unit(kind, first, unit)
    if kind.is_percent and not unit and line.hint:
        unit = unit_alone("%")  # The blank card asks for percents.
    values = [first, *(cell for cell in others if not _is_passed_over(draft, kind, cell))]
    if len(values) > 1 and not kind.is_list:
        raise BadInputError("there is more than one value; keep one, next to its label")
    cell = values if kind.is_list else first
    return draft.reader(line, shown(heading), kind, [cell], unit)(cell), unit


def _with_own_unit(kind: Kind, text: str, unit: StatedUnit | None) -> tuple[str, StatedUnit | None]:
    """A multiple or a currency inside the value, as in "250 б.п.", is moved out of it."""
    figure, own = split_unit(text[:200])
    if not own or not reads_as_number(figure) or not own.fits(kind.measure):
        return text, unit
    if own.power or (own.currency and (own.currency != "RUB" or not reads_as_number(text))):
        return figure, one_unit(unit, own)
    return text, unit


def _is_passed_over(draft: Draft, kind: Kind, cell: Any) -> bool:
    if not _is_remark(kind, cell):
        return False
    check_remark(kind, cell)
    draft.pass_over(cell)
    return True


def _is_remark(kind: Kind, cell: object) -> bool:
    """Whether a cell beside a value is only a comment, and not a second value or a second term."""
    if not isinstance(cell, str) or reads_as_number(cell) or TERMS.labels.get(cell):
        return False
    if kind.measure and (unit := unit_alone(cell)) and unit.power:
        return False
    if kind.is_list and re.search(r"\d", cell):  # It may be a mistyped item.
        return False
    return kind in (kinds.TEXT, kinds.CURRENCY) or isinstance(attempt(kind.read, cell), BondError)


def is_phrase(cell: object, kind: Kind | None = None) -> bool:
    """Whether a cell has words, other than a unit that is wrong for its kind of value."""
    if not isinstance(cell, str) or not re.search(r"[^\d\s.,%-]", cell):
        return False
    figure, unit = split_unit(cell[:200])
    if not unit or kind is kinds.CURRENCY or re.search(r"[^\d\s.,]", figure):
        return True
    return bool(kind and unit.fits(kind.measure) and not unit.power)
