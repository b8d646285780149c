"""The rows of a table that are about no position: titles, remarks, totals and other money."""

import re

from xlbond.inputs.cells import Row, is_blank
from xlbond.inputs.reader.blocks import is_caption
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.contents import (
    counts_pieces,
    is_day,
    is_figure,
    is_number,
    is_whole,
    number_in,
    numbers_columns,
    says_total,
    width_of,
)
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.operations import is_charge_or_dividend, payments_in, side_in_title
from xlbond.inputs.reader.stems import REMARK
from xlbond.inputs.tables import holds_only_units

_LONGEST_NAME = 8
"""In words. A longer line that mentions a bond is a remark."""
_DETAILS = ("price", "date", "purchase date")
_STATISTIC = re.compile(r"(?i)(?:количество|число|курс|number of|count)\b|.*:$")
_CANCELLED = re.compile(
    r"(?i)\s*(?:сделка )?(?:(?:отмен[её]н|аннулирован|отклон[её]н|расторгнут)[аоы]?"
    r"|cancell?ed|rejected)\s*"
)


def is_aside(row: Row, part: Columns) -> bool:
    """Whether a row is a section's title, a remark, a total or the numbers of the columns."""
    issue, quantity = row[part.positions["issue"]], row[part.positions["quantity"]]
    filled = [cell for cell in row if not is_blank(cell)]
    if holds_only_units(row):
        return False
    is_a_line = len(filled) == 1 and is_blank(issue)
    if numbers_columns(row) or (is_a_line and part.kind is TableKind.TRADES):
        return True
    if any(map(names_issue, filled)):
        is_sentence = len(filled) == 1 and len(str(filled[0]).split()) > _LONGEST_NAME
        return is_sentence or says_total(filter(names_issue, filled))
    if says_total(row) and (part.sample.knows_issues or is_blank(quantity)):
        return True
    if is_number(quantity):
        return False
    if is_day(quantity) or (len(filled) == 1 and is_day(filled[0])):
        return True
    if is_caption(filled[0]) and (is_blank(issue) or issue == filled[0]):
        return is_blank(quantity) or part.sample.knows_issues
    is_listed = any(
        row[at] == filled[0] for r in ("portfolio", "type") for at in part.ranked.get(r, [])
    )
    if part.sample.knows_issues and is_caption(filled[0]):
        return not (is_listed and any(map(is_figure, filled)))
    # A bond whose quantity is missing still has a price or a date, or digits in its name.
    details = [row[at] for role in _DETAILS for at in part.ranked.get(role, [])]
    names = [str(row[at]) for at in part.naming if not is_blank(row[at]) and not is_number(row[at])]
    if any(map(is_figure, details)) or not is_blank(quantity):
        return False
    is_wordy = not any(re.search(r"\d", name) and len(name.split()) < 4 for name in names)
    return not names or (part.sample.knows_issues and is_wordy)


def footer(part: Columns) -> set[int]:
    """The lines past the last bond, after a total or a gap, that are unlike a position.

    A line with a quantity may be a bond whose name we cannot tell, unless it is a statistic.
    """
    rows, body = part.block.rows, part.block.body
    last = next((n for n in reversed(body) if _is_position(rows[n], part)), None)
    if last is None or not part.sample.knows_issues:
        return set()
    found = set()
    is_closed = is_apart = False
    for number in body[body.index(last) + 1 :]:
        row = rows[number]
        quantity = row[part.positions["quantity"]]
        is_set_off = is_closed or (is_apart and width_of(row) < width_of(rows[last]))
        label = next((str(cell) for cell in row if not is_blank(cell)), "")
        is_counted = (is_whole(quantity) or counts_pieces(quantity)) and not _STATISTIC.match(label)
        if label and is_set_off and not is_counted and not any(map(names_issue, row)):
            found.add(number)
        is_closed |= says_total(row)
        is_apart |= is_blank(quantity)
    return found


def _is_position(row: Row, part: Columns) -> bool:
    return part.is_named(row) and not says_total(row) and width_of(row) > 1


def cancelled(part: Columns) -> set[int]:
    rows, body = part.block.rows, part.block.body
    texts = {cell for number in body for cell in rows[number] if isinstance(cell, str)}
    marks = set(filter(_CANCELLED.fullmatch, texts))
    return {number for number in body if marks and not marks.isdisjoint(rows[number])}


def other_money(part: Columns, *, of_payments: bool) -> set[int]:
    """In a cash account or a journal, the fees, taxes and transfers.

    Where only payments can be checked, the trades too.
    """
    told = [at for role in ("payment kind", "side") for at in part.ranked.get(role, [])]
    rows, quantity = part.block.rows, part.positions["quantity"]
    body = part.block.body if told else []
    if of_payments:
        body = [n for n in body if not payments_in(str(rows[n][told[0]]))]
    else:
        body = [n for n in body if str(rows[n][quantity] or "").strip(" 0.,-–—") == ""]
    return {n for n in body if _is_other_money(rows[n], part, of_payments=of_payments)}


def _is_other_money(row: Row, part: Columns, *, of_payments: bool) -> bool:
    texts = [cell for cell in row if isinstance(cell, str)]
    if not any(map(is_number, row)) or says_total(row):
        return False
    is_counted = number_in(row[part.positions["quantity"]])
    remarks = [row[at] for at in part.headed(REMARK) if is_counted and not names_issue(row[at])]
    if any(is_charge_or_dividend(text) for text in texts if text not in remarks):
        return True
    if any(map(payments_in, texts)):
        return False
    is_dealt = of_payments and any(map(side_in_title, texts))
    return is_dealt or not (part.is_named(row) or is_counted)
