"""Puts the parts of a table together, in the columns of the first."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import Row, is_blank, shown
from xlbond.inputs.reader.asides import cancelled, footer, is_aside
from xlbond.inputs.reader.blocks import text_of
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.contents import currency_in, is_number, says_total
from xlbond.inputs.reader.dating import date_in, day_of_section, day_of_settlement
from xlbond.inputs.reader.faces import face_rows, is_face
from xlbond.inputs.reader.groups import ungroup
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.roles import MEASURES, MONEY, squeezed, unit_in
from xlbond.inputs.reader.row_days import RowDays
from xlbond.inputs.reader.stems import EACH
from xlbond.inputs.reader.surroundings import Surroundings
from xlbond.inputs.reader.table import ReportTable
from xlbond.inputs.reader.titles import is_page_mark
from xlbond.inputs.tables import Frame, holds_only_units
from xlbond.inputs.totals import is_total_label
from xlbond.inputs.units import Measure

_DETAILS = ("issue", "name", "side", "date")
_ISSUER_ALONE = "^(?!.*(?:выпуск|бумаг|цб)).*(?:эмитент|issuer)"
_CURRENCY_LINE = re.compile(r"(?i)(?:валюта(?: выплаты?| платежа| расч[её]тов)?|currency):? (.+)")


class Assembly:
    """Each row keeps its number. Those of a further sheet are numbered on from the one before."""

    def __init__(self, parts: Sequence[Columns], surroundings: Surroundings) -> None:
        self._parts, self._surroundings = parts, surroundings
        first = parts[0]
        self._keys = _keys(first)
        self._headings = [first.block.heading(at) for at in range(len(self._keys))]
        for part in parts[1:]:
            for at, key in enumerate(_keys(part)):
                if key not in self._keys and part.block.heading(at):
                    self._keys.append(key)
                    self._headings.append(part.block.heading(at))
        self._positions = {
            role: self._keys.index(role if role in self._keys else _keys(part)[at])
            for part in reversed(parts)
            for role, at in part.positions.items()
        }
        self._starts: dict[int, int] = {}
        """By the identity of a sheet's rows, how many rows stand before them."""
        self._height = 0
        for part in parts:
            if id(part.block.rows) not in self._starts:
                self._starts[id(part.block.rows)] = self._height
                self._height += len(part.block.rows) + 1
        self._currencies: dict[int, str] = {}
        self._is_mixed = len(set(map(_currency, parts)) - {None}) > 1
        """Whether each part states its own currency, which then goes with its rows."""
        self._sections: dict[int, str] = {}
        self._titles: dict[int, str] = {}
        self._known: set[object] = set()
        """The cells that have named an issue in a row of data."""
        self._captions: set[int] = set()
        self._passed: set[int] = set()
        self._cancelled: set[int] = set()
        self._title_days: set[date] = set()

    def _numbers(self, part: Columns, own: Iterable[int]) -> list[int]:
        start = self._starts[id(part.block.rows)]
        return [start + number for number in own]

    def pass_over(self, part: Columns, numbers: set[int]) -> None:
        part.block.leave_out(numbers)
        self._passed.update(self._numbers(part, numbers))

    def notes(self, table: ReportTable) -> list[Text]:
        """What was assumed, and which rows were left out."""
        first = self._parts[0].block
        further = {self._starts[id(p.block.rows)]: p.block.sheet for p in self._parts}
        notes = [
            Text(
                "Sheet «{name}» is read with «{first}», and its row 1 is counted as row {row}.",
                name=name,
                first=first.sheet,
                row=start + 1,
            )
            for start, name in further.items()
            if start
        ]
        notes += (note for part in self._parts for note in part.block.notes)
        if days := sorted(self._title_days):
            notes.append(Text("The date is taken from the title: {days}.", days=days))
        if rows := sorted({*(n + 1 for n in self._captions), *table.total_rows}):
            notes.append(Text("Rows passed over as titles or totals: {rows}.", rows=rows))
        if rows := sorted(n + 1 for n in self._passed):
            notes.append(
                Text("Rows passed over as parts of others, or as other money: {rows}.", rows=rows)
            )
        if rows := sorted(n + 1 for n in self._cancelled):
            notes.append(Text("Rows passed over as cancelled: {rows}.", rows=rows))
        return notes

    def table(self, figures: Iterable[str], *, needs_date: bool) -> ReportTable:
        first, positions = self._parts[0], self._positions
        if needs_date:  # A column of its own, since several columns and the title may fill it.
            dated = self._headings[positions["date"]] if "date" in positions else ""
            positions["date"] = len(self._keys)
            self._keys.append("the date")
            self._headings.append(dated or "date")
        rows: list[Row] = [()] * self._height
        body: list[int] = []
        for part in self._parts:
            part.block.leave_out(void := cancelled(part))
            self._cancelled.update(self._numbers(part, void))
            self.pass_over(part, ungroup(part))
            self._place(part, rows, needs_date)
            header = [*part.block.titles, part.block.top] * (part is not first)
            body += self._numbers(part, header + part.block.body)
        for number in first.block.titles:
            rows[number] = first.block.rows[number]
        repeats = {n for part in self._parts[1:] for n in self._numbers(part, [part.block.top])}
        measures = MEASURES | ({"quantity": Measure.MONEY} if is_face(first) else {})
        frame = Frame(
            positions,
            {role: shown(self._headings[at]) for role, at in positions.items()},
            self._units(self._headings),
            first.block.titles,
            body,
            {role: measures[role] for role in figures if role in positions},
            [positions[role] for role in _DETAILS if role in positions],
            repeats,
            self._captions,
        )
        blank = [None] * len(self._keys)
        table = ReportTable([row or blank for row in rows], frame)
        table.kind, table.sections, table.titles = first.kind, self._sections, self._titles
        table.face_rows = {n + 1 for p in self._parts for n in self._numbers(p, face_rows(p))}
        table.per_bond = {
            role for role in MONEY if re.search(EACH, squeezed(table.headings.get(role, "")))
        } | {"accrued per bond"}
        dealt = filter(_is_by_trade_day, self._parts)
        table.by_trade_day = {n + 1 for p in dealt for n in self._numbers(p, p.block.body)}
        table.lines = [line for part in self._parts for line in reversed(part.block.preamble)]
        table.lines += (text_of(rows[number]) for number in sorted(self._captions))
        table.currencies = self._currencies
        table.surroundings = self._surroundings
        if "quantity" not in first.chosen:
            days = {at: date_in(first.block.heading(at)) for at in first.ranked["quantity"]}
            table.balance_days = {at: day for at, day in days.items() if day}
        taken = {_keys(part)[at] for part in self._parts for at in part.positions.values()}
        table.others = {
            at: heading
            for at, (key, heading) in enumerate(zip(self._keys, self._headings, strict=True))
            if heading and key not in taken and at not in positions.values()
        }
        issuers = [key for part in self._parts for key in _keys_of(part, _issuers(part))]
        naming = (key for part in self._parts for key in _keys_of(part, part.naming))
        table.naming = [
            self._keys.index(k)
            for k in dict.fromkeys(naming)
            if k in self._keys and k not in issuers
        ]
        table.issuer_at = next(map(self._keys.index, issuers), None)
        typing = {_keys(part)[at] for part in self._parts for at in part.ranked.get("type", [])}
        table.typing = [at for at, key in enumerate(self._keys) if key in typing]
        return table

    def _units(self, headings: Iterable[str]) -> list[str | None]:
        """Each heading as nothing but its unit."""
        texts: list[str | None] = []
        for heading in headings:
            unit = unit_in(heading)
            is_kept = unit and not (self._is_mixed and unit.currency and not unit.power)
            texts.append(unit.text if unit and is_kept else "no unit" if heading else None)
        return texts

    def _place(self, part: Columns, rows: list[Row], needs_date: bool) -> None:
        """Puts the rows of a part at their numbers, in the first part's columns."""
        block, (start,) = part.block, self._numbers(part, [0])
        places = range(len(block.headings))
        # One column may serve two roles here, which have a column each in another part.
        own = dict(zip(_keys(part), places, strict=True)) | part.positions
        sources = [own.get(key) for key in self._keys]
        in_place = sources == list(places)
        header = [] if part is self._parts[0] else [*block.titles, block.top]
        for number in (*header, *block.body):
            row = block.rows[number]
            if header and number == block.top:
                row = self._units(map(block.heading, places))
            rows[start + number] = (
                row if in_place else [None if at is None else row[at] for at in sources]
            )
        self._captions.update(self._numbers(part, header[:-1]))
        days = RowDays(part, self._surroundings.day_of(part))
        for number in self._follow_sections(part, days):
            if needs_date:
                rows[start + number] = [*rows[start + number][:-1], days.of(block.rows[number])]
        self._title_days |= days.taken
        if currency := (self._is_mixed and _currency(part)) or _currency_above(part):
            self._currencies |= {n + 1: currency for n in self._numbers(part, block.body)}

    def _follow_sections(self, part: Columns, days: RowDays) -> Iterator[int]:
        """Yields the rows of data, having noted the titles and the day that each stands under."""
        block, (start,) = part.block, self._numbers(part, [0])
        section = " / ".join(filter(None, [block.sheet, block.title]))
        title = " / ".join([*reversed(part.titles.of_payments), section])
        if part.titles.is_next_page and (last := next(reversed(self._sections), 0)) > start:
            title, section = self._titles[last], self._sections[last]
        issue, quantity = part.positions["issue"], part.positions["quantity"]
        asides, follows_caption = block.heads | footer(part), False
        known = self._known
        for number in block.body:
            row = block.rows[number]
            # Most rows begin no section and end none, and a long table must stay quick.
            is_plain = row[issue] in known and row[quantity] not in (None, "")
            if number in asides or (not is_plain and is_aside(row, part)):
                self._captions.add(start + number)
                if text := _section_in(row):
                    section = f"{section} / {text}"[-300:] if follows_caption else text
                    days.titled, follows_caption = day_of_section(text) or days.titled, True
                continue
            if is_plain or not is_blank(row[issue]):
                known.add(row[issue])
            elif holds_only_units(row) or any(map(is_total_label, row)):
                continue
            self._sections[start + number + 1], self._titles[start + number + 1] = section, title
            follows_caption = False
            yield number


def _is_by_trade_day(part: Columns) -> bool:
    """Whether the trades have only the date of dealing, in a column or in the title."""
    is_dated_above = part.kind is TableKind.TRADES and "date" not in part.positions
    return part.is_by_trade_day or (is_dated_above and not day_of_settlement(part.block.preamble))


def _section_in(row: Row) -> str:
    """The title that a line gives to the rows under it.

    A balance brought forward gives none, nor does a remark in brackets on the row above.
    """
    text = text_of([cell for cell in row if not is_number(cell)])
    is_balance = text != text_of(row) and operation_in(text) is Operation.BALANCE
    is_remark = is_page_mark(text) or text.startswith("(")
    return "" if is_balance or is_remark or says_total(row) else text


def _keys(part: Columns) -> list[str]:
    """What identifies each column from one part of a table to the next."""
    roles = {at: role for role, at in sorted(part.positions.items(), reverse=True)}
    keys: list[str] = []
    for at in range(len(part.block.headings)):
        key = roles.get(at) or f"/{squeezed(part.block.heading(at))}"
        keys.append(f"{key}/{at}" if key == "/" or key in keys else key)
    return keys


def _keys_of(part: Columns, places: Iterable[int]) -> list[str]:
    keys = _keys(part)
    return [keys[at] for at in places]


def _issuers(part: Columns) -> list[int]:
    alone = (at for at in part.headed(_ISSUER_ALONE) if at in part.naming[1:])
    return [at for at in alone if not any(map(names_issue, part.sample.cells(at)))]


def _currency(part: Columns) -> str | None:
    """The one currency that the headings of a part's sums state."""
    units = (
        unit_in(part.block.heading(at)) for role, at in part.positions.items() if role in MONEY
    )
    named = {unit.currency for unit in units if unit and unit.currency}
    return named.pop() if len(named) == 1 else None


def _currency_above(part: Columns) -> str | None:
    """That of a line such as "Валюта: USD"."""
    lines = filter(None, map(_CURRENCY_LINE.fullmatch, part.block.preamble))
    return next((currency_in(line[1]) for line in lines), None)
