"""Balances of several days in one report: those of the day in question are taken, or none."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from xlbond.core.basics.errors import BadInputError, Text, attempt
from xlbond.inputs.cells import is_blank, shown
from xlbond.inputs.dates import date_reader
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.dating import date_in, day_of_sheet
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import ENDING, OPENING, PLAN, PLANNED
from xlbond.inputs.reader.surroundings import title_day
from xlbond.inputs.reader.table import ReportTable

_BALANCE = re.compile("(?i)остат|сальдо|позици|balance|position|holding")
_AS_OF = re.compile(
    "(?i)отч[её]т|состояни|оценк|остат|выписк|на дату|as.?(?:of|at)|^rep|valuat|bal"
)


@dataclass
class DayWanted:
    day: date | None = None
    is_awaited: bool = False
    """Until the day is known the latest stands in for it, and the report is then read again."""
    had_choice: bool = False

    def among(self, days: Collection[date]) -> date | None:
        self.had_choice = True
        return max(days) if self.is_awaited else self.day if self.day in days else None


def is_early(title: str) -> bool:
    """Whether a title is that of opening or planned balances."""
    text = squeezed(title.rpartition(" / ")[2])
    is_opening = re.search(OPENING, text) and not re.search(ENDING, text)
    return bool(is_opening or re.search(f"(?:{PLAN}).*(?:остат|позиц|balance|position)", text))


def tables_of_day(tables: list[list[Columns]], wanted: DayWanted) -> list[list[Columns]]:
    """Tables with no bond in common may be different accounts, and then none is left out."""
    days = [title_day(parts[0]) or day_of_sheet(parts[0].block.sheet) for parts in tables]
    issues = [{issue for part in parts for issue in part.issues} for parts in tables]
    if None in days or len(set(days)) < 2 or not set.intersection(*issues):
        return tables
    day = wanted.among(list(filter(None, days)))
    return [parts for parts, dated in zip(tables, days, strict=True) if dated == day] or tables


def take_column_of_day(part: Columns, wanted: DayWanted) -> None:
    days = {
        at: day
        for at in part.ranked["quantity"]
        if (claim := part.claims[at]) and not claim.rank[0] and PLANNED not in claim.rank[1:2]
        if (day := date_in(part.block.heading(at)))
    }
    if "quantity" in part.chosen or part.positions["quantity"] not in days:
        return
    day = wanted.among(days.values()) if len(set(days.values())) > 1 else None
    if day and day != days[part.positions["quantity"]]:
        part.ties["quantity"] = [at for at in days if days[at] == day]
        part.positions["quantity"] = part.ties["quantity"][0]


def keep_one_day(table: ReportTable, wanted: DayWanted) -> None:
    """Balances of one issue on several days would be added up as if they were lots."""
    titles = set(table.sections.values())
    early = set(filter(is_early, titles))
    if early and early != titles:
        _pass_over_sections(table, early)
    days = {t: day for t in titles - early if (day := date_in(t.rpartition(" / ")[2]))}
    if len(set(days.values())) > 1:
        by_row = {row.number: days.get(table.section(row)) for row in table}
        _keep_rows(table, by_row, wanted, sorted(set(days.values())))
    if "date" in table.positions:
        _keep_dated_rows(table, wanted)


def keep_settled_rows(table: ReportTable) -> None:
    """QUIK lists a holding for each of T0, T1 and T2. The first is what has been settled."""
    for at, heading in table.others.items():
        if re.search("(?i)лимит|срок расч|limit", heading):
            terms = {row.number: shown(row.cells[at]) for row in table}
            codes = sorted({term for term in terms.values() if re.match("[TТ]", term)})
            if len(codes) < 2:
                continue
            if codes[0][1:] != "0" or len(codes) < len(set(terms.values())):
                raise _several_days(codes)
            table.pass_over({number for number, term in terms.items() if term != codes[0]})
            table.reading.append(Text("Only the balances of {day} are taken.", day=codes[0]))


def _keep_dated_rows(table: ReportTable, wanted: DayWanted) -> None:
    cells, issues = table.column("date"), table.column("issue")
    if len(set(zip(issues, cells, strict=True))) == len(set(issues)):
        return
    listed: dict[str, set[object]] = {}
    for issue, cell in zip(issues, cells, strict=True):
        if not is_blank(cell):
            listed.setdefault(shown(cell), set()).add(issue)
    is_held = table.kind is TableKind.HOLDINGS
    if _BALANCE.search(table.headings["quantity"]) or _AS_OF.search(table.headings["date"]):
        read = date_reader(cells)
        dated = {row.number: attempt(read, row.get("date")) for row in table}
        by_row = {n: day if isinstance(day, date) else None for n, day in dated.items()}
        _keep_rows(table, by_row, wanted, sorted(listed))
    elif is_held and len(listed) > 1 and len(set.intersection(*listed.values())) > 1:
        # The same issues on every day may be lots, but look just like daily balances.
        raise _several_days(sorted(listed))


def _pass_over_sections(table: ReportTable, titles: set[str]) -> None:
    table.pass_over({number for number, title in table.sections.items() if title in titles})
    table.reading.append(Text("Sections passed over: {titles}.", titles=sorted(titles)))


def _keep_rows(
    table: ReportTable, days: dict[int, date | None], wanted: DayWanted, names: Sequence[object]
) -> None:
    """A journal lists an issue only when it moves, so the day must list each holding, and once."""
    day = None if None in days.values() else wanted.among(set(filter(None, days.values())))
    if day is None:
        raise _several_days(names)
    keys = {row.number: (row.get("issue"), row.get("portfolio")) for row in table}
    kept = [key for number, key in keys.items() if days[number] == day]
    earlier = {key for number, key in keys.items() if (days[number] or day) <= day}
    if len(kept) != len(earlier) or set(kept) != earlier:
        if not wanted.is_awaited:
            raise _several_days(names)
        return
    table.pass_over({number for number in keys if days[number] != day})
    table.reading.append(Text("Only the balances of {day} are taken.", day=day))


def _several_days(days: Sequence[object]) -> BadInputError:
    return BadInputError(
        "the table holds the balances of several days: {days}; keep one", days=days
    )
