"""What the rest of a report says of a table: its day, and which security a name stands for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from xlbond.inputs.cells import Grid, is_blank
from xlbond.inputs.reader.assets import names_other_assets
from xlbond.inputs.reader.blocks import text_of
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.dating import (
    date_in,
    day_of_section,
    day_of_settlement,
    day_of_sheet,
    days_of_printing,
    lone_date,
)
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.words import fold


@dataclass
class Surroundings:
    """What the rest of a report says of the table that is taken."""

    day: date | None = None
    isins: dict[str, str] = field(default_factory=dict)
    """By folded name or code, from the report's list of securities."""
    other_assets: dict[str, str] = field(default_factory=dict)
    """The type of each name or code that is listed as no bond."""
    cover_day: date | None = None
    """The one day that the sheets without tables speak of."""

    def day_of(self, part: Columns) -> date | None:
        """The day of the table's rows, where they have none of their own."""
        lines = part.block.preamble
        named = day_of_sheet(part.block.sheet)
        if named in days_of_printing(lines):
            named = None
        is_of_events = part.kind in (TableKind.TRADES, TableKind.PAYMENTS)
        settled = day_of_settlement(lines) if is_of_events else None
        stated = settled or title_day(part) or named or _day_in(lines) or self.day
        first = "".join(text_of(part.block.rows[number]) for number in part.block.body[:1])
        below = day_of_section(first) if not names_issue(first) else None
        return stated or self.cover_day or lone_date(lines) or below


def _day_in(lines: Iterable[str]) -> date | None:
    """A report "as of" one day may itself be dated the next, and a rate or a price yet another."""
    lines = [line for line in lines if not re.match(r"(?i)\W*(?:курс|цен[аы]|котировк)", line)]
    lines.sort(
        key=lambda line: bool(re.match(r"(?i)(?:report )?date|дата(?::| отч| вып[иг])", line))
    )
    return next(filter(None, map(date_in, lines)), None)


def title_day(part: Columns) -> date | None:
    """The date in the heading of the quantity or the accrued, or else in the nearest title."""
    block = part.block
    texts = [text_of(block.rows[number]) for number in reversed(block.titles)]
    dated = [role for role in ("quantity", "accrued", "accrued per bond") if role in part.positions]
    texts[:0] = [block.heading(part.positions[role]) for role in dated]
    return _day_in(texts)


def _cover_day(sheets: Mapping[str, Grid], found: Sequence[Columns]) -> date | None:
    """A cover is the first sheet of a workbook. Another file of a zip is another document."""
    name = next(iter(sheets))
    if "." in name or any(part.block.sheet == name and "issue" in part.positions for part in found):
        return None
    days = {date_in(text_of(row)) for row in sheets[name][:30]} - {None}
    return days.pop() if len(days) == 1 else None


def survey(sheets: Mapping[str, Grid], found: Sequence[Columns]) -> Surroundings:
    surroundings = Surroundings(cover_day=_cover_day(sheets, found))
    first = next((part for part in found if "issue" in part.positions), None)
    if first:
        lines = map(text_of, first.block.rows[: min(first.block.top, 30)])
        surroundings.day = _day_in(lines)
    for part in found:
        if "issue" not in part.positions or "quantity" in part.positions:
            continue
        naming = part.naming
        for row in (part.block.rows[number] for number in part.block.body):
            names = [fold(str(row[at])) for at in naming if not is_blank(row[at])]
            kind = str(row[part.positions["type"]]) if "type" in part.positions else ""
            isins = [c for at in naming for c in codes_in(row[at]) if not c.startswith("SU")]
            if names_other_assets(kind):
                surroundings.other_assets |= dict.fromkeys(names, kind)
            for name in names if isins else ():
                # A name that two securities share, such as their issuer's, identifies neither.
                is_shared = surroundings.isins.get(name, isins[0]) != isins[0]
                surroundings.isins[name] = "" if is_shared else isins[0]
    return surroundings
