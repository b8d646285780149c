"""Which column of a table is which, and so what kind of table it is."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from functools import cached_property

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cells import Row, is_blank, shown
from xlbond.inputs.reader.arithmetic import Figures
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.claims import Sample, claims_in
from xlbond.inputs.reader.contents import (
    currency_in,
    is_number,
    mostly,
    number_in,
    numbers_columns,
)
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.neighbours import weigh_neighbours
from xlbond.inputs.reader.operations import operation_in, payments_in
from xlbond.inputs.reader.proofs import prove_quantity
from xlbond.inputs.reader.roles import ROLES, squeezed
from xlbond.inputs.reader.stems import (
    BALANCE,
    OTHER,
    PLANNED,
    UNDATED,
    USUAL,
)
from xlbond.inputs.reader.sums import prove_sums
from xlbond.inputs.reader.titles import TRADES_TITLE, Titles
from xlbond.inputs.words import fold

Choices = Mapping[str, str]
"""The heading, or the column's letter, that the user has given for each role."""

_NONE = "-"
_OTHER_COUNTS = (
    "^(?!.*(?:остат|сальдо|позици|состояни)).*(?:заявк|заявок|лимит|обороты|orders|limits)"
)


class ChoiceError(BadInputError):
    """The report can be read in more than one way, and the user must say which."""


class TableKind(Enum):
    HOLDINGS = Text("balances")
    TRADES = Text("trades")
    LOTS = Text("lots")
    PAYMENTS = Text("payments")
    OTHER = Text("other data")


def read_choices(typed: Iterable[str]) -> Choices:
    """From "quantity=Остаток; дата=F". Each text may hold several."""
    choices: dict[str, str] = {}
    for pair in (p for text in typed for p in re.split(r"[;\n](?=[^;=\n]*=)", text) if p.strip()):
        name, _, heading = pair.partition("=")
        if not heading.strip() or is_blank(name):
            raise BadInputError("write '{text}' as NAME=HEADING", text=shown(pair))
        choices[ROLES.label(name)] = heading.strip(" ;'\"«»")
    return choices


def letter(at: int) -> str:
    return (letter(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


class Columns:
    """The roles of a block's columns, from their headings, their contents and the user's word."""

    def __init__(self, block: Block, choices: Choices) -> None:
        self.block = block
        self.titles, self.sample = Titles(block), Sample(block)
        self.claims = claims_in(block, self.titles, self.sample)
        self.chosen = {role: self._find(text) for role, text in choices.items() if role != "table"}
        self.ranked: dict[str, list[int]] = {}
        """Each role's columns, the best first."""
        self.ties: dict[str, list[int]] = {}
        self.unproved: int | None = None
        """A lone column of whole numbers that nothing shows to be the quantity."""
        claimed = sorted((c.rank, at, c.role) for at, c in self.claims.items() if c)
        for _, at, role in claimed:
            if role != OTHER and not any(at in found for found in self.chosen.values()):
                self.ranked.setdefault(role, []).append(at)
        for role, found in self.ranked.items():
            self.ties[role] = [at for at in found if self.claims[at] == self.claims[found[0]]]
        weigh_neighbours(self)
        prove_quantity(self)
        prove_sums(self)
        for role, found in self.chosen.items():
            self.ranked[role] = self.ties[role] = found
        self.lacks_a_choice = any(not self.chosen[r] and choices[r] != _NONE for r in self.chosen)
        self.positions = {role: found[0] for role, found in self.ranked.items() if found}

    def label(self, at: int) -> str:
        return f"{letter(at)} «{shown(self.block.heading(at))}»"

    def _find(self, text: str) -> list[int]:
        wanted, places = squeezed(text), range(len(self.block.headings))
        whole = [squeezed(self.block.heading(at)) for at in places]
        if not wanted:
            return []
        return (
            [at for at in places if whole[at] == wanted]
            or [at for at in places if letter(at) == text.upper()]
            or [at for at in places if len(wanted) > 2 and wanted in whole[at]]
        )

    @property
    def naming(self) -> list[int]:
        return [*self.ranked.get("issue", []), *self.ranked.get("name", [])]

    def is_named(self, row: Row) -> bool:
        if not self.sample.knows_issues:
            return not is_blank(row[self.positions["issue"]])
        return names_issue(row[self.positions["issue"]]) or any(map(names_issue, row))

    def paying_rows(self) -> list[Row]:
        """The rows of the sample that are said to be payments, or else all of them."""
        told = self.ranked.get("payment kind") or self.ranked.get("side", [])
        rows = [r for r in self.sample.rows if any(payments_in(str(r[at])) for at in told)]
        return rows if told else self.sample.rows

    def heading_of(self, role: str) -> str:
        """Squeezed, and empty if no column has the role."""
        return "".join(squeezed(self.block.heading(at)) for at in self.ranked.get(role, [])[:1])

    def headed(self, stems: str) -> list[int]:
        return [at for at in self.claims if re.search(stems, squeezed(self.block.heading(at)))]

    def take(self, role: str, found: list[int]) -> None:
        """Gives a role to these columns alone; to none, if there are none."""
        self.ranked.pop(role, None)
        self.ties.pop(role, None)
        if found:
            self.ranked[role] = self.ties[role] = found

    def demote(self, role: str, weak: Collection[int]) -> None:
        """Takes a role from these columns, if another can have it."""
        if rest := [at for at in self.ranked.get(role, []) if at not in weak]:
            self.ranked[role] = rest
            self.ties[role] = [at for at in rest if self.claims[at] == self.claims[rest[0]]]

    @cached_property
    def figures(self) -> Figures:
        headings = [squeezed(self.block.heading(at)) for at in self.claims]
        return Figures(self.sample.rows, headings)

    def is_planned(self, at: int) -> bool:
        claim = self.claims[at]
        return bool(claim and claim.rank[1:2] == (PLANNED,))

    def holds_isins(self, at: int) -> bool:
        rows = (row for row in self.sample.rows if any(map(is_number, row)))
        return mostly((row[at] for row in rows), codes_in)

    @cached_property
    def issues(self) -> set[str]:
        """The ISIN, or else the folded name, of each issue in the table."""
        at = self.positions["issue"]
        rows = {self.block.rows[number][at]: self.block.rows[number] for number in self.block.body}
        return {self.issue_of(row) for row in rows.values() if self.is_named(row)} - {""}

    def issue_of(self, row: Row) -> str:
        cell = row[self.positions["issue"]]
        return "" if is_blank(cell) else (codes_in(cell) or [fold(str(cell))])[0]

    def rank(self, role: str) -> tuple[int, ...]:
        claim = self.claims[self.ranked[role][0]]
        return claim.rank if claim else (0, USUAL)

    def check(self, roles: Iterable[str]) -> None:
        """Refuses where columns with different contents have an equal claim to a role."""
        rows, body = self.block.rows, self.block.body
        for role in roles:
            tied = self.ties.get(role, [])
            if len(tied) > 1 and any(
                len({_meaning(rows[n][at]) for at in tied}) > 1
                and not numbers_columns(rows[n])
                and self.is_named(rows[n])
                for n in body
            ):
                actual = [at for at in tied if not self.is_planned(at)] or tied
                likeliest = self.figures.likeliest([a for a in actual if self.claims[a]] or actual)
                raise ChoiceError(
                    "two columns could be {name}: {columns}; choose with --column {example}",
                    name=ROLES.named(role),
                    columns=list(map(self.label, tied)),
                    example=f"{role.replace(' ', '-')}={letter(likeliest)}",
                )

    @cached_property
    def kind(self) -> TableKind:
        has = self.positions.keys()
        if "issue" not in has:
            return TableKind.OTHER
        if "side" in has:
            return TableKind.TRADES
        if has & {"purchase date", "sale date"}:
            return TableKind.LOTS
        if "payment kind" in has:
            return TableKind.PAYMENTS
        if "quantity" not in has or self.is_of_other_counts:
            return TableKind.OTHER
        if self.rank("quantity")[1:2] == (0,):
            return TableKind.HOLDINGS
        if self._is_of_trades():
            return TableKind.TRADES
        return TableKind.PAYMENTS if self._is_of_payments() else TableKind.HOLDINGS

    def _is_of_trades(self) -> bool:
        """Where no column gives a side. A payment has a date of settlement too."""
        has, titles = self.positions.keys(), self.titles
        if "trade date" in has or titles.has(TRADES_TITLE) or ("date" in has and titles.side):
            return True
        settles = "date" in has and "date" not in self.chosen and self.rank("date")[0] < UNDATED
        is_paid = has & {"coupon", "repayment", "tax"} or titles.of_payments
        return settles and ("accrued" in has or not is_paid)

    def _is_of_payments(self) -> bool:
        has = self.positions.keys()
        if "date" in has and has & {"coupon", "repayment", "net amount", "tax"}:
            return True
        has_sum = has & {"amount", "net amount", "coupon", "repayment"}
        is_paid = self.titles.of_payments or re.search("выплат|pay", self.heading_of("date"))
        return bool(has_sum and is_paid and not has & {"accrued", "price"})

    def follow(self, earlier: "Columns") -> None:
        """Under the same headings, a table's kind holds until a title names another."""
        says_held = self.titles.has("остат|портфел|позици|состояни|актив|balance|holding|position")
        is_of_events = earlier.kind in (TableKind.TRADES, TableKind.PAYMENTS)
        if self.titles.is_next_page or (
            self.kind is TableKind.HOLDINGS and is_of_events and not says_held
        ):
            self.kind = earlier.kind
            self.titles.of_payments = self.titles.of_payments or earlier.titles.of_payments

    @property
    def is_by_trade_day(self) -> bool:
        return self.positions.get("date") == self.positions.get("trade date", -1)

    @property
    def is_of_other_counts(self) -> bool:
        """Whether the title is of orders, limits or turnover, and the quantity is no balance."""
        return self.titles.has(_OTHER_COUNTS) and not self.counts_balances

    @property
    def counts_balances(self) -> bool:
        heading = squeezed(self.block.heading(self.positions["quantity"]))
        stems = f"{BALANCE}|фактич|впортфеле|наличи|held"
        return "quantity" in self.chosen or bool(re.search(stems, heading))


def _meaning(cell: object) -> object:
    """Two columns agree if one says "Покупка" and "RUR" where the other says "B" and "RUB"."""
    if not isinstance(cell, str) or is_number(cell):
        return number_in(cell) or cell
    return operation_in(cell) or currency_in(cell) or cell
