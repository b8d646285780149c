"""Rows that belong together: an issue's sections, a client's issues, a whole and its parts."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate, groupby, pairwise, permutations

from xlbond.core.basics.money import ZERO
from xlbond.inputs.cells import DASHES, is_blank
from xlbond.inputs.merges import Covered
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.contents import is_number, number_in, numbers_columns, says_total
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.roles import MEASURES, qualifies
from xlbond.inputs.reader.stems import MOVED, OPENING
from xlbond.inputs.totals import is_part_label, is_total_label

_MOST_FLOWS = 12
_DITTO = re.compile(r'(?i)[-–— ]*(?:["»〃]|//)[-–— ]*|то же|ditto')


def ungroup(part: Columns) -> set[int]:
    """Names the rows of each group, and takes out those that repeat a part of another row."""
    _spread_merged(part)
    _follow_dittos(part)
    _close_positions(part)
    parts = _named_parts(part)
    part.block.leave_out(parts)
    if runs := _runs(part):
        part.block.heads = _heads(part, runs)
        parts |= _breakdowns(part, runs) | _trailer(part, runs)
    _name_sections(part)
    return parts


def _sum(part: Columns, members: Sequence[int]) -> Decimal:
    figures = (part.figures.number(part.block.rows[n][part.positions["quantity"]]) for n in members)
    return sum(filter(None, figures), ZERO)


def _spread_merged(part: Columns) -> None:
    """A merged name or date holds for each row beside it that has a quantity. A sum does not."""
    block, quantity = part.block, part.positions["quantity"]
    body = set(block.body)
    for at in {at for role, found in part.ranked.items() if role not in MEASURES for at in found}:
        groups: dict[int, list[int]] = {}
        for number in block.body:
            row = block.rows[number]
            if not isinstance(cell := row[at], Covered) or any(map(is_total_label, row)):
                continue
            if is_number(row[quantity]):
                groups.setdefault(number - cell.rows_above, []).append(number)
        for top, members in groups.items():
            if top in body and (at not in part.naming or _are_peers(part, top, members)):
                for number in members:
                    block.fill(number, at, block.rows[top][at])


def _follow_dittos(part: Columns) -> None:
    """A mark such as -"- repeats the bond of the row just above it."""
    block = part.block
    for above, number in pairwise(block.body):
        for at in part.naming:
            cell = block.rows[number][at]
            is_ditto = isinstance(cell, str) and _DITTO.fullmatch(cell)
            if is_ditto and not says_total(block.rows[above]):
                block.fill(number, at, block.rows[above][at])


def _close_positions(part: Columns) -> None:
    """Beside an opening balance, a dash is nothing left. So is a gap, if all that came has gone."""
    block, quantity = part.block, part.positions["quantity"]
    flows = part.headed(f"{OPENING}|{MOVED}")[:_MOST_FLOWS]
    for number in block.body if flows and part.kind is TableKind.HOLDINGS else ():
        row = block.rows[number]
        if (is_blank(row[quantity]) or row[quantity] in DASHES) and any(map(names_issue, row)):
            figures = [abs(x) for at in flows if (x := part.figures.number(row[at]))]
            has_gone = any(a + b == c for a, b, c in permutations([ZERO, *figures], 3))
            if row[quantity] in DASHES or has_gone:
                block.fill(number, quantity, 0)


def _are_peers(part: Columns, top: int, members: list[int]) -> bool:
    """Whether an issue's rows add up: balances may be a whole and its parts, or two states."""
    if part.kind in (TableKind.TRADES, TableKind.PAYMENTS):
        return True
    rows, naming = part.block.rows, part.naming
    cells = (cell for n in (top, *members) for at, cell in enumerate(rows[n]) if at not in naming)
    if any(isinstance(cell, str) and (is_total_label(cell) or qualifies(cell)) for cell in cells):
        return False
    return len(members) < 2 or _sum(part, members) != _sum(part, [top])


def _named_parts(part: Columns) -> set[int]:
    """The rows such as "в т.ч. в залоге" under a bond that has at least as many."""
    rows, quantity, issue = part.block.rows, part.positions["quantity"], part.positions["issue"]
    marks = set(filter(is_part_label, {cell for n in part.block.body for cell in rows[n]}))
    found, whole = set(), None
    for number in part.block.body if marks else ():
        row = rows[number]
        if marks.isdisjoint(row):
            whole = row if part.is_named(row) else None
        elif whole and (row[issue] == whole[issue] or not part.is_named(row)):
            fits = (number_in(row[quantity]) or 0) <= (number_in(whole[quantity]) or -1)
            found |= {number} if fits else set()
    return found


def _runs(part: Columns) -> list[list[int]]:
    """The rows with quantities, in runs that name bonds and runs that do not, if any do not."""
    rows, quantity = part.block.rows, part.positions["quantity"]
    unnamed = {n for n in part.block.body if not part.is_named(rows[n])}
    counted = (
        n
        for n in (part.block.body if unnamed else ())
        if is_number(rows[n][quantity]) and not numbers_columns(rows[n]) and not says_total(rows[n])
    )
    return [list(run) for _, run in groupby(counted, unnamed.__contains__)]


def _heads(part: Columns, runs: list[list[int]]) -> set[int]:
    """The rows of no bond, if the table begins with one and each sums some runs under it."""
    if part.is_named(part.block.rows[runs[0][0]]) or len(runs) % 2:
        return set()
    heads, bonds = runs[::2], runs[1::2]
    sums = [_sum(part, run) for run in bonds]
    is_proved = all(
        _sum(part, [head]) in accumulate(sums[at:]) for at, run in enumerate(heads) for head in run
    )
    is_past_chance = len(bonds) > 1 or len(bonds[0]) > 1
    return {head for run in heads for head in run} if is_proved and is_past_chance else set()


def _breakdowns(part: Columns, runs: list[list[int]]) -> set[int]:
    """The rows of no bond, if each run of them adds up to the bond above it."""
    if not part.is_named(part.block.rows[runs[0][0]]):
        return set()
    pairs = list(zip(runs[::2], runs[1::2], strict=False))
    is_proved = all(_sum(part, bonds[-1:]) == _sum(part, parts) for bonds, parts in pairs)
    is_past_chance = any(len(parts) > 1 for _, parts in pairs)
    return {n for _, parts in pairs for n in parts} if is_proved and is_past_chance else set()


def _trailer(part: Columns, runs: list[list[int]]) -> set[int]:
    """An export's last record, which names nothing and sums three bonds or more."""
    bonds, last = runs[0], runs[-1]
    is_apart = len(runs) == 2 and len(bonds) > 2 and len(last) == 1
    is_nameless = all(is_blank(part.block.rows[last[0]][at]) for at in part.naming)
    return {*last} if is_apart and is_nameless and _sum(part, bonds) == _sum(part, last) else set()


def _name_sections(part: Columns) -> None:
    """An issue named once holds for the rows under it.

    Their total must prove it, or else each must have an account or a purchase of its own.
    """
    block, issue = part.block, part.positions["issue"]
    if not any(map(is_blank, {block.rows[number][issue] for number in block.body})):
        return
    group: list[int] = []
    for number in [*block.body, None]:
        row = () if number is None else block.rows[number]
        if number is not None and group and is_blank(row[issue]) and _goes_on(part, number):
            group.append(number)
            continue
        if len(group) > 1 and _is_one_issue(part, group, number):
            for member in group[1:]:
                block.fill(member, issue, block.rows[group[0]][issue])
        group = [] if number is None or is_blank(row[issue]) else [number]


def _goes_on(part: Columns, number: int) -> bool:
    row = part.block.rows[number]
    is_unnamed = all(is_blank(row[at]) for at in part.naming) and number not in part.block.heads
    return is_unnamed and not says_total(row) and is_number(row[part.positions["quantity"]])


def _is_one_issue(part: Columns, group: list[int], below: int | None) -> bool:
    rows = part.block.rows
    if below is not None and says_total(rows[below]):
        if _sum(part, group) == _sum(part, [below]):
            return True
        if re.search("(?i)выпуск|бумаг|issue", " ".join(map(str, rows[below]))):
            return False
    roles = ("portfolio", "purchase date")
    details = [at for role in roles for at in part.ranked.get(role, [])]
    keys = {tuple(rows[n][at] for at in details) for n in group}
    is_told_apart = len(keys) == len(group) and not any(all(map(is_blank, key)) for key in keys)
    return (
        is_told_apart
        and part.kind is not TableKind.TRADES
        and _are_peers(part, group[0], group[1:])
    )
