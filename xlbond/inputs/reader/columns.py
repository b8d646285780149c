"""Which column of a table is which, and so what kind of table it is."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from enum import Enum
from functools import cached_property

from xlbond.core.basics.errors import BadInputError, Text, attempt
from xlbond.inputs.cells import Row, is_blank, shown
from xlbond.inputs.dates import read_date
from xlbond.inputs.reader.arithmetic import Figures
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.claims import Sample, claims_in
from xlbond.inputs.reader.contents import (
    currency_in,
    is_number,
    is_whole,
    mostly,
    number_in,
    numbers_columns,
)
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.operations import operation_in, payments_in
from xlbond.inputs.reader.proofs import prove_quantity
from xlbond.inputs.reader.roles import LOOSE_QUANTITY, ROLES, squeezed
from xlbond.inputs.reader.stems import AS_OF, ENDING, GUESSED, LOOSE, OTHER, PLANNED, UNDATED
from xlbond.inputs.reader.sums import prove_sums
from xlbond.inputs.reader.titles import TRADES_TITLE, Titles
from xlbond.inputs.words import fold

Choices = Mapping[str, str]
"""The heading, or the column's letter, that the user has given for each role."""

_LONGEST_SETTLEMENT = 14
_BALANCE = f"{ENDING}|остат|сальдо|баланс|позици|balance|position"
_NONE = "-"
_NOTHING = (0, "0", "-")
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
        self._drop_empty_quantities()
        self._fill_gaps()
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

    def _drop_empty_quantities(self) -> None:
        """A column with nothing in it, such as a ledger's credit, is no rival to a filled one."""
        rows, body, tied = self.block.rows, self.block.body, self.ties.get("quantity", [])
        if filled := [
            at
            for at in tied
            if not all(is_blank(rows[n][at]) or rows[n][at] in _NOTHING for n in body)
        ]:
            self.ties["quantity"] = filled
            self.ranked["quantity"] = [*filled, *self.ranked["quantity"][len(tied) :]]

    def _fill_gaps(self) -> None:
        """A name stands in for a missing code, a trade date for a date, and so on."""
        ranked, ties = self.ranked, self.ties
        if "issue" not in ranked and "issue" not in self.chosen and "name" in ranked:
            ranked["issue"] = ranked.pop("name")
        ties.pop("issue", None)  # Each name of a row is looked up, and they must agree.
        if "payment kind" in ranked and not any(self.rank("payment kind")[:2]):
            self.take("side", [])  # Beside "Купон", "Зачисление" speaks of the money.
        self._date_one_side()
        if ranked.keys() & {"side", "payment kind"}:  # A balance is then what the row has left.
            self._demote("quantity", self.headed(_BALANCE))
        for role in ("quantity", "accrued"):
            self._demote_earlier_days(role)
        is_guessed = "date" in ranked and self.rank("date")[0] == GUESSED
        if "trade date" in ranked and "date" not in ranked:
            ranked["date"], ties["date"] = ranked["trade date"], ties["trade date"]
        elif "trade date" in ranked and is_guessed and not self._follows_trades():
            ties["date"] = [*ranked["trade date"], *ties["date"]]
        is_settled = re.search("расчетов|поставк|settle", self.heading_of("date"))
        if is_settled and "purchase date" in ranked and "sale date" not in ranked:
            self.take("purchase date", ranked["date"][:1])
        bought = self.headed("^(?:кол\\w*)?(?:куплено|приобретено)(?:шт|штук|колво)?$")
        if bought and "purchase date" in ranked and "quantity" not in ranked:
            ranked["quantity"] = ties["quantity"] = bought
            self.claims |= dict.fromkeys(bought, LOOSE_QUANTITY)
        unknown = [
            at
            for at, claim in self.claims.items()
            if claim is None and mostly(self.sample.cells(at), is_whole)
        ]
        if "quantity" in ranked:
            if self.rank("quantity")[1] in (LOOSE, PLANNED) and self._may_be_part():
                ties["quantity"] += unknown
        elif unknown and self.sample.knows_issues:
            ranked["quantity"] = ties["quantity"] = unknown

    def _demote(self, role: str, weak: list[int]) -> None:
        """Takes a role from these columns, if another can have it."""
        found = self.ranked.get(role, [])
        if rest := [at for at in found if at not in weak]:
            self.ranked[role] = rest
            self.ties[role] = [at for at in rest if self.claims[at] == self.claims[rest[0]]]

    def _demote_earlier_days(self, role: str) -> None:
        """Beside a column with no date, one dated before the report is an earlier state."""
        days = {at: date_in(self.block.heading(at)) for at in self.ranked.get(role, [])}
        undated = [at for at, day in days.items() if not day and not self.is_planned(at)]
        if undated and days[self.ranked[role][0]]:
            reported = next(filter(None, map(date_in, self.block.preamble)), None)
            if reported is None:
                self.ties[role] = [*self.ties[role], undated[0]]
            else:
                self._demote(role, [at for at, day in days.items() if day and day < reported])

    def _follows_trades(self) -> bool:
        """Whether dates under an unknown heading fall on each trade's day or just after it."""
        dealt, later = self.ranked["trade date"][0], self.ranked["date"][0]
        days = ([attempt(read_date, row[at]) for at in (dealt, later)] for row in self.sample.rows)
        gaps = [(b - a).days for a, b in days if isinstance(a, date) and isinstance(b, date)]
        is_as_of = re.search(AS_OF, self.heading_of("date"))
        return bool(gaps) and all(0 <= gap <= _LONGEST_SETTLEMENT for gap in gaps) and not is_as_of

    def _date_one_side(self) -> None:
        """A table titled "Продажи" is of trades, and its "Дата продажи" is their date."""
        dated = self.ranked.keys() & {"purchase date", "sale date"}
        if len(dated) == 1 and (self.titles.side or "side" in self.ranked):
            found = self.ranked[role := dated.pop()]
            self.take(role, [])
            self.take("trade date", self.ranked.get("trade date", found[:1]))

    @cached_property
    def figures(self) -> Figures:
        headings = [squeezed(self.block.heading(at)) for at in self.claims]
        return Figures(self.sample.rows, headings)

    def is_planned(self, at: int) -> bool:
        claim = self.claims[at]
        return bool(claim and claim.rank[1:2] == (PLANNED,))

    def _may_be_part(self) -> bool:
        """Whether the best quantity is too weakly named to outrank a column of unknown meaning."""
        heading = squeezed(self.block.heading(self.ranked["quantity"][0]))
        return self.rank("quantity")[1] == PLANNED or not re.search(
            "кол|остат|quantity|qty|шт", heading
        )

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
        return claim.rank if claim else (0, 0)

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
                headed = [at for at in tied if self.claims[at] and not self.is_planned(at)]
                likeliest = self.figures.likeliest(
                    headed or [at for at in tied if not self.is_planned(at)] or tied
                )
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
        return bool(has_sum and self.titles.of_payments and not has & {"accrued", "price"})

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
        stems = f"{_BALANCE}|фактич|впортфеле|наличи|held"
        return "quantity" in self.chosen or bool(re.search(stems, heading))


def _meaning(cell: object) -> object:
    """Two columns agree if one says "Покупка" and "RUR" where the other says "B" and "RUB"."""
    if not isinstance(cell, str) or is_number(cell):
        return number_in(cell) or cell
    return operation_in(cell) or currency_in(cell) or cell
