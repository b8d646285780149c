"""Which of a report's tables answers the question. Where two could, the user is asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

from xlbond.core.basics.errors import BadInputError, BondError, Text, attempt
from xlbond.inputs import limits
from xlbond.inputs.cells import Grid
from xlbond.inputs.files import choose_sheet, parse_sheets, read_bytes
from xlbond.inputs.reader.account import account, named
from xlbond.inputs.reader.asides import other_money
from xlbond.inputs.reader.assembly import Assembly
from xlbond.inputs.reader.assets import names_other_assets
from xlbond.inputs.reader.blocks import find_blocks, headless, text_of
from xlbond.inputs.reader.columns import ChoiceError, Choices, Columns, TableKind, letter
from xlbond.inputs.reader.contents import number_in, numbers_columns, says_total
from xlbond.inputs.reader.days import (
    DayWanted,
    is_early,
    keep_one_day,
    keep_settled_rows,
    tables_of_day,
    take_column_of_day,
)
from xlbond.inputs.reader.faces import may_be_face
from xlbond.inputs.reader.implied import write_out
from xlbond.inputs.reader.joining import MOST_TABLES, fullest, tables_in, words
from xlbond.inputs.reader.ledgers import keep_counts
from xlbond.inputs.reader.names import codes_in
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.remarks import doubts
from xlbond.inputs.reader.roles import ROLES, squeezed
from xlbond.inputs.reader.row_days import dating_columns
from xlbond.inputs.reader.shapes import as_table
from xlbond.inputs.reader.sums import join_halves
from xlbond.inputs.reader.surroundings import Surroundings, survey
from xlbond.inputs.reader.table import ReportTable
from xlbond.inputs.reader.titles import BESIDE_THE_POINT, TRADES_TITLE
from xlbond.inputs.units import check_title


@dataclass(frozen=True)
class Want:
    """What a question needs of a table, besides an issue and a quantity."""

    kinds: tuple[TableKind, ...]
    uses: tuple[str, ...]
    """The roles that are read, so that a doubt about one of them is refused."""
    figures: tuple[str, ...] = ("quantity",)
    """The roles whose units are applied."""
    sums: tuple[str, ...] = ()
    """The table must have one of these, if any are given."""
    needs_date: bool = False
    otherwise: tuple["Want", ...] = ()
    """What will do instead, in order, if the report has no table of these kinds."""
    consults: tuple[str, ...] = ()
    """The roles that are read from the first of equal columns, so that a doubt stops nothing."""
    is_for_a_day: bool = False
    """Whether the caller will call `as_of`, which settles a choice between days."""


HELD = Want(
    (TableKind.HOLDINGS, TableKind.LOTS), ("issue", "quantity", "purchase date", "sale date")
)
_SUMS = ("accrued", "coupon", "repayment", "accrued per bond")
AMOUNTS = Want(
    (TableKind.HOLDINGS, TableKind.TRADES, TableKind.LOTS, TableKind.PAYMENTS),
    ("issue", "quantity", "date", "side", "payment kind", "currency", *_SUMS),
    ("quantity", *_SUMS),
    _SUMS,
    needs_date=True,
    consults=("trade date", "portfolio"),
)
_MOST_NAMED = 12


def read_report(
    path: Path, want: Want, sheet: str | None = None, choices: Choices | None = None
) -> ReportTable:
    sheets = parse_sheets(read_bytes(path), markup=True)
    if sheet:
        sheets = {sheet: choose_sheet(sheets, sheet, [])}
    return _read(sheets, want, choices or {})


def read_range(grid: Grid, want: Want, choices: Choices | None = None) -> ReportTable:
    return _read({"": grid}, want, choices or {})


def _read(sheets: Mapping[str, Grid], want: Want, choices: Choices) -> ReportTable:
    shaped = {sheet: made for sheet, grid in sheets.items() if (made := as_table(grid))}
    sheets = {sheet: shaped[sheet][0] if sheet in shaped else sheets[sheet] for sheet in sheets}

    def take(wanted: DayWanted) -> ReportTable:
        table = _take(sheets, want, choices, wanted)
        table.reading += dict.fromkeys(note for _, note in shaped.values())
        return table

    table = take(wanted := DayWanted(is_awaited=want.is_for_a_day))
    if wanted.is_awaited and wanted.had_choice:
        table.read_for_day = lambda day: take(DayWanted(day)).not_empty()
    return table


def _take(sheets: Mapping[str, Grid], want: Want, choices: Choices, day: DayWanted) -> ReportTable:
    named = {squeezed(text) for role, text in choices.items() if role != "table"} - {""}
    found: list[Columns] = []
    for sheet, grid in sheets.items():
        limits.check_shape(len(grid), max(map(len, grid), default=0))
        for band in find_blocks(sheet, grid, named):
            for block in band:
                keep_counts(block)
            write_out(band)
            found += (Columns(block, choices) for block in band)
    if not found and "quantity" in choices:
        found = [Columns(headless(sheet, grid), choices) for sheet, grid in sheets.items()]
    for earlier, part in pairwise(found):
        if part.block.rows is earlier.block.rows and words(part) == words(earlier):
            part.follow(earlier)
    if not want.sums and not choices and not any("issue" in part.positions for part in found):
        table = attempt(ReportTable, next(iter(sheets.values())))
        if not isinstance(table, BondError):
            table.reading = [Text("There is no header: the issue is first, and then the quantity.")]
            return table
        found = found or _plain_list(sheets)
        if not found:
            raise BadInputError(
                "{cause}; or give the columns by their letters, as in --column quantity=D",
                cause=table,
            )
    surroundings = survey(sheets, found)
    kinds = {part.kind for number, part in enumerate(found, 1) if _is_chosen(part, number, choices)}
    want = next((each for each in (want, *want.otherwise) if kinds & {*each.kinds}), want)
    fitting = [
        part
        for number, part in enumerate(found, 1)
        if _is_chosen(part, number, choices) and not _lacks(part, want, surroundings)
    ]
    usable = [part for part in fitting if part.kind in want.kinds]
    usable = [part for part in usable if not _has_only_totals(part)] or usable
    is_lone = len({frozenset(words(part)) for part in fitting}) == 1 or "table" in choices
    if not usable and is_lone and all(_may_be_held(part, choices) for part in fitting):
        usable = fitting
    if not usable:
        raise _nothing_usable(found, want, surroundings, choices)
    parts = _one_table(usable, found, want, day)
    paid = max(map(_paid, parts)) if want.sums else ()
    for part in parts:
        take_column_of_day(part, day)
    assembly = Assembly(parts, surroundings)
    for part in parts:
        of_payments = bool(paid) and not part.positions.keys() & {"accrued", "accrued per bond"}
        assembly.pass_over(part, other_money(part, of_payments=of_payments))
        join_halves(part)
        part.check([*want.uses, *paid])
    table = assembly.table([*want.figures, *paid], needs_date=want.needs_date)
    table.reading = account(parts, found, [*want.uses, *want.consults, *paid])
    table.all_tables, table.read_again = found, partial(_read, sheets, choices=choices)
    table.beside = [part for part in found if part not in parts]
    if not want.needs_date:
        keep_settled_rows(table)
    table.doubts |= doubts(table, as_held=not want.sums)
    if not (want.sums or table.face_rows) and may_be_face(parts[0]):
        doubt = ChoiceError(
            "the quantities are round thousands, and may be face values; say which they are in "
            "the heading, or confirm that they are bonds with --column quantity={letter}",
            letter=letter(parts[0].positions["quantity"]),
        )
        table.doubts |= {record.number: doubt for record in table}
    if table.face_rows:
        table.reading.append(Text("Face values are divided by the nominal of one bond."))
    if not want.needs_date:
        keep_one_day(table, day)
    if table.figures.keys() - table.units.keys():
        _check_top_of_sheet(next(p for p in found if p.block.sheet == parts[0].block.sheet))
    table.reading += assembly.notes(table)
    return table


def _plain_list(sheets: Mapping[str, Grid]) -> list[Columns]:
    """A lone sheet with no header and no title: ISINs, and one column that could count them."""
    (sheet, grid), *others = sheets.items()
    if others or not all(any(map(codes_in, row)) for row in grid if text_of(row)):
        return []
    part = Columns(headless(sheet, grid), {})
    is_plain = (
        part.positions.keys() - {"name"} == {"issue", "quantity"}
        and len(part.ties["quantity"]) == 1
    )
    return [part] if is_plain else []


def _is_chosen(part: Columns, number: int, choices: Choices) -> bool:
    wanted = squeezed(choices.get("table", ""))
    if wanted.isdigit():
        return str(number) == wanted and not part.lacks_a_choice
    return wanted in squeezed(f"{part.block.sheet} {part.block.title}") and not part.lacks_a_choice


def _paid(part: Columns) -> tuple[str, ...]:
    """The plain sums that are payments. The sum of a trade or of a holding is its value."""
    sides = part.sample.cells(part.positions["side"]) if "side" in part.positions else []
    operations = {operation_in(str(side)) for side in sides}
    pays = operations & {Operation.COUPON, Operation.REPAYMENT}
    return ("amount", "net amount", "tax") if pays or part.kind is TableKind.PAYMENTS else ()


def _lacks(part: Columns, want: Want, surroundings: Surroundings) -> list[str]:
    has = part.positions.keys()
    missing = [role for role in ("issue", "quantity") if role not in has]
    is_dated_above = want.sums and surroundings.day_of(part)  # Never so for trades.
    if (
        want.needs_date
        and not (dating_columns(part) if want.sums else "date" in has)
        and not is_dated_above
    ):
        missing.append("date")
    sums = {*want.sums, *_paid(part)} - {"tax"}
    return [*missing, want.sums[0]] if want.sums and not has & sums else missing


def _may_be_held(part: Columns, choices: Choices) -> bool:
    """A lone list of issues and quantities is held, unless something in it says otherwise."""
    says_otherwise = "table" not in choices and (
        part.titles.has(f"{TRADES_TITLE}|выплат") or part.is_of_other_counts
    )
    return not (says_otherwise or part.positions.keys() & {"side", "payment kind"})


def _one_table(
    usable: list[Columns], found: list[Columns], want: Want, day: DayWanted
) -> list[Columns]:
    """The parts of the one table that is meant."""
    usable = [part for part in usable if part.issues] or usable
    usable = [part for part in usable if not _is_beside_the_point(part)] or usable
    if not want.needs_date:
        usable = [part for part in usable if not is_early(part.titles.nearest)] or usable
    tables = tables_in(usable, is_dated=want.needs_date)
    if len(tables) > MOST_TABLES:
        raise _which_table(tables[:_MOST_NAMED], found)
    tables = [
        parts
        for parts in tables
        if not all(names_other_assets(part.titles.nearest) for part in parts)
    ] or tables
    if not want.needs_date:
        tables = tables_of_day(tables, day)
    if len(tables) > 1:
        tables = fullest(tables, ["quantity", *want.sums])
    if len(tables) == 1:
        return tables[0]
    raise _which_table(tables[:_MOST_NAMED], found)


def _is_beside_the_point(part: Columns) -> bool:
    """A table of movements may yet have a column of closing balances."""
    is_turnover = part.kind is TableKind.HOLDINGS and part.titles.has("^\\d*движени")
    return part.titles.has(BESIDE_THE_POINT) or (is_turnover and not part.counts_balances)


def _which_table(tables: list[list[Columns]], found: list[Columns]) -> ChoiceError:
    sheets = [parts[0].block.sheet for parts in tables]
    if len(set(sheets)) == len(sheets):
        return ChoiceError("choose a sheet with --sheet: {names}", names=sheets)
    return ChoiceError(
        "more than one table could be meant: {tables}; choose with --column table={number}",
        tables=[named(parts[0], found) for parts in tables],
        number=found.index(tables[0][0]) + 1,
    )


def _check_top_of_sheet(first: Columns) -> None:
    """A unit in the report's own title holds for every table under it."""
    for number in first.block.titles:
        check_title(text_of(first.block.rows[number]))


def _nothing_usable(
    found: list[Columns], want: Want, surroundings: Surroundings, choices: Choices
) -> BondError:
    if not found:
        return BadInputError(
            "no table was found: no row holds headings such as issue / выпуск and "
            "quantity / количество"
        )
    reasons = []
    for part in sorted(found[:100], key=lambda part: len(_lacks(part, want, surroundings))):
        missing = _lacks(part, want, surroundings)
        headings = [part.label(at) for at, text in enumerate(part.block.headings) if text]
        if part.lacks_a_choice or not _is_chosen(part, found.index(part) + 1, choices):
            cause = Text("it does not match {choices}", choices=list(choices.values()))
        elif missing == ["accrued"]:
            cause = Text("the statement needs a column headed accrued (НКД) or coupon (купон)")
        elif missing == ["quantity"] and part.unproved is not None:
            cause = Text(
                "nothing shows that {column} is the quantity; if it is, add --column {example}",
                column=part.label(part.unproved),
                example=f"quantity={letter(part.unproved)}",
            )
        elif missing:
            names = [ROLES.named(role) for role in missing]
            cause = Text("no column is known to be {names}", names=names)
        else:
            cause = Text("its rows are not balances, and cannot be counted as held")
        reasons.append(
            Text(
                "{table} with the columns {columns}: {cause}",
                table=named(part, found),
                columns=headings,
                cause=cause,
            )
        )
    return ChoiceError(
        "no table can be used. Found: {tables}. If a column was missed, name it with "
        "--column NAME=HEADING",
        tables=reasons[:5],
    )


def _has_only_totals(part: Columns) -> bool:
    """An official form prints its empty sections too."""
    rows = [part.block.rows[number] for number in part.block.body]
    has_figures = any(number_in(cell) for row in rows if says_total(row) for cell in row)
    return not has_figures and all(says_total(row) or numbers_columns(row) for row in rows)
