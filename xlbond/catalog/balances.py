"""The balances that a broker's report gives in other tables than its trades."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlbond.catalog.report_period import period_in
from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import Row, is_blank
from xlbond.inputs.reader import ReportTable, TableKind
from xlbond.inputs.reader.account import named
from xlbond.inputs.reader.assembly import Assembly
from xlbond.inputs.reader.blocks import text_of
from xlbond.inputs.reader.columns import Columns, letter
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.names import codes_in
from xlbond.inputs.reader.remarks import doubts
from xlbond.inputs.reader.roles import claim_of, squeezed
from xlbond.inputs.reader.stems import ENDING, OPENING, PLAN

_TOP_LINES = 30


@dataclass(frozen=True)
class BalanceColumn:
    """A column of the quantities held on one day."""

    part: Columns
    at: int
    day: date | None
    is_opening: bool
    source: Text

    @property
    def is_closing(self) -> bool:
        return bool(re.search(ENDING, squeezed(self.part.block.heading(self.at))))

    def read(self, report: ReportTable) -> ReportTable:
        part = Columns(self.part.block, {"quantity": letter(self.at)})
        table = Assembly([part], report.surroundings).table(["quantity"], needs_date=False)
        table.doubts |= doubts(table, as_held=True)
        return table


def balance_columns(report: ReportTable, tables: list[Columns]) -> Iterator[BalanceColumn]:
    """Planned balances are not held, and are left out."""
    for table in tables:
        part = Columns(table.block, {})  # The user's choices of columns are meant for the trades.
        if "issue" not in part.positions or part.kind not in (TableKind.HOLDINGS, TableKind.OTHER):
            continue
        block, title = part.block, part.block.title.rpartition(" / ")[2]
        openings = [at for at in part.claims if _counts_opening(block.heading(at))]
        for at in dict.fromkeys([*openings[:1], *part.ranked.get("quantity", [])[:1]]):
            words = f"{title} {block.heading(at)}"
            if not re.search(PLAN, squeezed(words)):
                is_opening = at in openings or _says_opening(words)
                source = Text(
                    "{table}, {column}",
                    table=named(table, report.all_tables),
                    column=part.label(at),
                )
                yield BalanceColumn(part, at, _day(part, at, is_opening), is_opening, source)


def _says_opening(words: str) -> bool:
    return bool(re.search(OPENING, squeezed(words))) and not re.search(ENDING, squeezed(words))


def _counts_opening(heading: str) -> bool:
    """Whether the heading is that of an opening quantity, and would be a quantity's at the end."""
    if not _says_opening(heading) or re.search("дебет|кредит", squeezed(heading)):
        return False
    rest = re.sub(rf"(?i)\w*(?:{OPENING})\w*", "", heading)
    if claim := claim_of(rest):
        return claim.role == "quantity"
    return bool(re.fullmatch("(?:на)?(?:периода|дня|месяца)?", squeezed(rest)))


def _day(part: Columns, at: int, is_opening: bool) -> date | None:
    """From the heading, the table's titles or the top of the sheet, whichever first names one."""
    block = part.block
    above = [*reversed(block.titles), *range(min(block.top, _TOP_LINES))]
    # One date over an opening and a closing column is the closing's.
    is_alone = part.positions.get("quantity", at) == at
    own = [block.heading(at), *(text_of(block.rows[n]) for n in block.titles if is_alone)]
    lines = (block.rows[number] for number in above)
    for text in [block.heading(at), *(text_of(row) for row in lines if _is_a_title(row))]:
        if period := period_in(text):
            return period[0] - DAY if is_opening else period[1]
        if (day := date_in(text)) and (not is_opening or text in own):
            return day
    return None


def _is_a_title(row: Row) -> bool:
    """A row of an earlier table also has dates, which say nothing of this one."""
    return sum(not is_blank(cell) for cell in row) < 4 and not any(map(codes_in, row))
