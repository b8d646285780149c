"""The role that each column claims, by its heading and by what its cells hold."""

import re

from xlbond.inputs.cells import is_blank
from xlbond.inputs.reader.assets import names_bonds, names_other_assets
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.contents import (
    DAY,
    counts_pieces,
    currency_in,
    is_day,
    is_figure,
    is_number,
    is_packed_day,
    is_whole,
    mostly,
    numbers_columns,
    says_total,
    width_of,
)
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.names import codes_in, names_issue, registered_in
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.roles import (
    LOOSE_QUANTITY,
    MEASURES,
    Claim,
    claim_of,
    date_claim,
    squeezed,
)
from xlbond.inputs.reader.stems import GUESSED, LOOSE, OTHER, REMARK
from xlbond.inputs.reader.titles import Titles

_SAMPLE = 40
_MONEY_TITLE = "стоимост|оценк|руб|цен[аы]|нкд|купон|выплат|погашен|сумм|номинал|оборот|value|price"
_OF_THE_PAST = re.compile(r"(?i)\bпосл(?:едн|\.)|\blast\b|^статус|^status")
_MAY_HOLD_OPERATIONS = (None, OTHER, "type", *MEASURES)

Claims = dict[int, Claim | None]


class Sample:
    """Rows from all through a table. Where some of them name bonds, only those are judged."""

    def __init__(self, block: Block) -> None:
        step = max(len(block.body) // _SAMPLE, 1)
        rows = (block.rows[n] for n in dict.fromkeys([*block.body[:20], *block.body[::step]]))
        self.every_row = [row for row in rows if width_of(row) > 1 and not numbers_columns(row)]
        figures = [r for r in self.every_row if any(is_figure(c) and not names_issue(c) for c in r)]
        named = [row for row in figures or self.every_row if any(map(names_issue, row))]
        self.rows = [row for row in named if not says_total(row[:1])] or self.every_row
        self.knows_issues = bool(named)
        """Whether the table's bonds can be told from other words by their looks."""

    def cells(self, at: int) -> list[object]:
        return [row[at] for row in self.rows if not is_blank(row[at])]


def claims_in(block: Block, titles: Titles, sample: Sample) -> Claims:
    headed = dict(enumerate(map(claim_of, block.headings, block.above)))
    has_counts = any(claim and claim.role == "quantity" for claim in headed.values())
    claims: Claims = {}
    for at, claim in headed.items():
        heading, cells = block.heading(at), sample.cells(at)
        claims[at] = (
            _as_issue(claim, cells)
            or (None if _is_remark(heading, headed) else _as_operation(claim, heading, cells))
            or _as_date(claim, heading, cells)
            or _as_counts(
                claim, heading, cells, by_day=not (has_counts or titles.has(_MONEY_TITLE))
            )
            or claim
            or _as_unheaded(cells, [row[at] for row in sample.every_row])
        )
    _drop_other_codes(claims, headed, sample)
    _find_names(claims, sample)
    return claims


def _role(claim: Claim | None) -> str | None:
    return claim.role if claim else None


def _is_remark(heading: str, headed: Claims) -> bool:
    """Without a date beside it, a comment such as "продали часть" is no operation."""
    is_dated = any("date" in claim.role for claim in headed.values() if claim)
    return not is_dated and bool(re.search(REMARK, squeezed(heading)))


def _as_issue(claim: Claim | None, cells: list[object]) -> Claim | None:
    role = _role(claim)
    if mostly(cells, codes_in):
        is_isin = not mostly(cells, lambda cell: str(cell).startswith("SU"))
        is_headed = claim and role == "issue" and claim.rank[0] <= 1
        return claim if is_headed else Claim("issue", (1, 99, not is_isin, role != "issue"))
    if role == "issue" or not mostly(cells, names_issue):
        return None
    if mostly(cells, lambda cell: registered_in(cell) == [cell]):
        return Claim("issue", (3,))
    return Claim("name", (-1, role != "name"))


def _as_operation(claim: Claim | None, heading: str, cells: list[object]) -> Claim | None:
    """A status, or the last operation on a holding, is not what the row itself does."""
    role = _role(claim)
    if _OF_THE_PAST.search(heading) and role not in (*MEASURES, "price"):
        return Claim(OTHER)
    operations = [operation_in(cell) if isinstance(cell, str) else None for cell in cells]
    known, is_headed = set(filter(None, operations)), role in ("side", "payment kind")
    is_spelled = (role is None and set(cells) != {"+"}) or any(len(str(cell)) > 1 for cell in cells)
    if not is_headed:
        if not (
            role in _MAY_HOLD_OPERATIONS and is_spelled and 2 * operations.count(None) < len(cells)
        ):
            return None
        if known == {Operation.BALANCE}:
            return Claim(OTHER)
    pays = known <= {Operation.COUPON, Operation.REPAYMENT} if known else role == "payment kind"
    return Claim(
        "payment kind" if pays else "side", (operations.count(None), not known, not is_headed)
    )


def _as_date(claim: Claim | None, heading: str, cells: list[object]) -> Claim | None:
    if not (mostly(cells, is_day) or (claim is None and mostly(cells, is_packed_day))):
        return None
    dated = date_claim(squeezed(heading))
    return (
        Claim(OTHER) if dated.rank[0] == GUESSED and _role(claim) in (*MEASURES, OTHER) else dated
    )


def _as_counts(
    claim: Claim | None, heading: str, cells: list[object], *, by_day: bool
) -> Claim | None:
    """Cells such as "10 шт.", or whole numbers under nothing but a day. Words measure nothing."""
    is_wordy = not any(re.search(r"\d|^\W*$", str(cell)) for cell in cells)
    if _role(claim) in MEASURES and cells and is_wordy:
        return Claim(OTHER)
    if claim and claim.role == "quantity" and mostly(cells, _has_kopecks):
        return Claim(
            "quantity", (True, *claim.rank[1:])
        )  # Any other count outranks a cash balance.
    if _role(claim) in (None, "portfolio") and mostly(cells, counts_pieces):
        return LOOSE_QUANTITY
    day = date_in(heading) if by_day and re.fullmatch(f"(?i)на (?:{DAY})", heading) else None
    if day and mostly(cells, is_whole):
        return Claim("quantity", (False, LOOSE, -day.toordinal(), False))
    return None


def _has_kopecks(cell: object) -> bool:
    return bool(re.search(r"[.,](?:[1-9]\d?|0[1-9])$", str(cell)))


def _as_unheaded(cells: list[object], column: list[object]) -> Claim | None:
    is_code = any(isinstance(cell, str) and re.fullmatch(r"0\d+", cell) for cell in cells)
    if is_code or (len(cells) > 2 and numbers_columns(column)):
        return Claim(OTHER)  # No count begins with a zero, or runs 1, 2, 3.
    if mostly(cells, lambda cell: not is_number(cell) and currency_in(cell)):
        return Claim("currency", (3,))
    return Claim("type", (1,)) if mostly(cells, _names_a_type) else None


def _names_a_type(cell: object) -> bool:
    text = str(cell)
    return (names_bonds(text) or names_other_assets(text)) and not re.search(r"\d", text)


def _drop_other_codes(claims: Claims, headed: Claims, sample: Sample) -> None:
    """A firm's or an account's code may look like an ISIN, and is the same in every row."""
    coded = [at for at in claims if mostly(sample.cells(at), codes_in)]
    named = [at for at in claims if _role(headed[at]) in ("issue", "name")]
    named = [at for at in named if any(map(codes_in, sample.cells(at)))]
    for at in coded if named else ():
        cells = set(sample.cells(at))
        if at not in named and len(cells) == 1 and cells != set(sample.cells(named[0])):
            claims[at] = Claim(OTHER)


def _find_names(claims: Claims, sample: Sample) -> None:
    """A row that no column of names explains is named by whichever cell holds a bond."""
    for row in sample.rows:
        found = [at for at in claims if names_issue(row[at])]
        if not any(_role(claims[at]) in ("issue", "name") for at in found):
            claims |= dict.fromkeys(found, Claim("name", (0,)))
