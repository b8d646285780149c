"""Which column of a table is which, and so what kind of table it is."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from enum import Enum
from functools import cached_property

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cells import Row, is_blank, shown
from xlbond.inputs.dates import looks_like_date
from xlbond.inputs.reader import contents
from xlbond.inputs.reader.arithmetic import Figures
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.contents import Operation, mostly, numbers_columns, operation_in
from xlbond.inputs.reader.names import codes_in, names_issue, registered_in
from xlbond.inputs.reader.proofs import prove_quantity
from xlbond.inputs.reader.roles import (
    ENDING,
    LOOSE,
    MEASURES,
    OTHER,
    PLANNED,
    ROLES,
    UNDATED,
    Claim,
    claim_of,
    date_claim,
    squeezed,
)
from xlbond.inputs.reader.sums import prove_sums
from xlbond.inputs.words import fold

Choices = Mapping[str, str]
"""The heading, or the column's letter, that the user has given for each role."""

_SAMPLE = 60
_NONE = "-"
_NOTHING = (0, "0", "-")
PAGE_MARK = re.compile(r"(?i)стр\.|страниц|page|продолж|continu|\d+ (?:из|of) \d+")
TRADES_TITLE = "^(?!.*(?:остат|портфел|позици)).*(?:сделк|сделок|trades|transactions)"
_MONEY_TITLE = "стоимост|оценк|руб|цен[аы]|нкд|купон|выплат|погашен|сумм|номинал|оборот|value|price"
_OTHER_COUNTS = (
    "^(?!.*(?:остат|сальдо|позици|состояни)).*(?:заявк|заявок|лимит|обороты|orders|limits)"
)
_NO_TITLE = re.compile(
    r"(?i)накопл|нкд|accru|ставка|^(?:дата|срок) погаш|maturity|[:\d] \d+[.,]\d\d?\b(?!\.)"
)
_PAID_TITLE = "выплат|выплач|payments"
_PAYMENTS = (Operation.COUPON, Operation.REPAYMENT)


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
        step = max(len(block.body) // _SAMPLE, 1)
        rows = (block.rows[n] for n in dict.fromkeys([*block.body[:20], *block.body[::step]]))
        self._all = [
            row
            for row in rows
            if sum(not is_blank(cell) for cell in row) > 1 and not numbers_columns(row)
        ]
        named = [row for row in self._all if any(map(names_issue, row))]
        self._sample = [row for row in named if not contents.says_total(row[:1])] or self._all
        self.knows_issues = bool(named)
        """Whether the table's bonds can be told from other words by their looks."""
        self.claims = {at: self._claim(at) for at in range(len(block.headings))}
        self._drop_other_codes()
        self._find_names()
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

    def cells(self, at: int) -> list[object]:
        return [row[at] for row in self._sample if not is_blank(row[at])]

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

    def _claim(self, at: int) -> Claim | None:
        claim, cells = claim_of(self.block.headings[at], self.block.above[at]), self.cells(at)
        role = claim.role if claim else None
        if mostly(cells, codes_in):
            is_isin = not mostly(cells, lambda cell: str(cell).startswith("SU"))
            named = claim and role == "issue" and claim.rank[0] <= 1
            return claim if named else Claim("issue", (1, 99, not is_isin, role != "issue"))
        if (
            re.search(r"(?i)\bпосл(?:едн|\.)|\blast\b|^статус|^status", self.block.heading(at))
            and role != "price"
        ):
            return claim if role in MEASURES else Claim(OTHER)
        if mostly(cells, names_issue) and role != "issue":
            is_number = mostly(cells, lambda cell: registered_in(cell) == [cell])
            return Claim("issue", (3,)) if is_number else Claim("name", (-1, role != "name"))
        operations = [operation_in(cell) for cell in cells if isinstance(cell, str)]
        if role in ("side", "payment kind") or (
            role in (None, OTHER, "type", "repayment", "coupon", "quantity")
            and mostly(cells, lambda cell: isinstance(cell, str) and operation_in(cell))
            and (role is None or any(len(str(cell)) > 1 for cell in cells))
        ):
            known = set(filter(None, operations))
            pays = known <= set(_PAYMENTS) if known else role == "payment kind"
            is_named = role in ("side", "payment kind")
            if known == {Operation.BALANCE} and not is_named:
                return Claim(OTHER)
            return Claim(
                "payment kind" if pays else "side",
                (operations.count(None), not known, not is_named),
            )
        if mostly(cells, contents.is_day):
            dated = date_claim(squeezed(self.block.heading(at)))
            if dated.rank[0] != UNDATED:
                return dated
            if role is None:
                return Claim("date", (UNDATED + 4,))
            return Claim(OTHER) if role in MEASURES else claim
        if role in (None, "portfolio") and mostly(cells, contents.counts_pieces):
            return Claim("quantity", (False, LOOSE, 0, False))
        if (day := self._day_of_counts(at)) and mostly(cells, contents.is_whole):
            return Claim("quantity", (False, LOOSE, -day.toordinal(), False))
        if role is not None:
            return claim
        if mostly(cells, contents.is_packed_day):
            dated = date_claim(squeezed(self.block.heading(at)))
            return dated if dated.rank[0] != UNDATED else Claim("date", (UNDATED + 4,))
        if any(isinstance(cell, str) and re.fullmatch(r"0\d+", cell) for cell in cells):
            return Claim(OTHER)  # A code, since no count begins with a zero.
        if len(cells) > 2 and numbers_columns(row[at] for row in self._all):
            return Claim(OTHER)  # The numbers of the rows.
        if mostly(cells, lambda cell: not contents.is_number(cell) and contents.currency_in(cell)):
            return Claim("currency", (3,))
        if mostly(cells, _names_a_type):
            return Claim("type", (1,))
        return None

    def _day_of_counts(self, at: int) -> date | None:
        """The day that is a column's whole heading, unless the title speaks of money."""
        heading = self.block.heading(at)
        is_bare = re.fullmatch(f"(?i)на (?:{contents.DAY})", heading)
        if not is_bare or self.is_titled(_MONEY_TITLE):
            return None
        claims = map(claim_of, self.block.headings, self.block.above)
        return (
            None if any(c and c.role == "quantity" for c in claims) else contents.date_in(heading)
        )

    def _drop_other_codes(self) -> None:
        """A firm's or an account's code may look like an ISIN, and is the same in every row."""
        coded = [at for at in self.claims if mostly(self.cells(at), codes_in)]
        headed = {at: claim_of(self.block.headings[at], self.block.above[at]) for at in coded}
        named = [at for at, claim in headed.items() if claim and claim.role in ("issue", "name")]
        for at in coded if named else ():
            cells = set(self.cells(at))
            if at not in named and len(cells) == 1 and cells != set(self.cells(named[0])):
                self.claims[at] = Claim(OTHER)

    def _find_names(self) -> None:
        """A row that no column of names explains is named by whichever cell holds a bond."""
        naming = [at for at, c in self.claims.items() if c and c.role in ("issue", "name")]
        for row in self._sample:
            if not any(names_issue(row[at]) for at in naming):
                found = [at for at in self.claims if names_issue(row[at])]
                self.claims |= dict.fromkeys(found, Claim("name", (0,)))
                naming += found

    @property
    def naming(self) -> list[int]:
        return [*self.ranked.get("issue", []), *self.ranked.get("name", [])]

    def is_named(self, row: Row) -> bool:
        if not self.knows_issues:
            return not is_blank(row[self.positions["issue"]])
        return names_issue(row[self.positions["issue"]]) or any(map(names_issue, row))

    def paying_rows(self) -> list[Row]:
        """The rows of the sample that are said to be payments, or else all of them."""
        told = self.ranked.get("payment kind") or self.ranked.get("side", [])
        rows = [r for r in self._sample if any(contents.payments_in(str(r[at])) for at in told)]
        return rows if told else self._sample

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
        is_guessed = "date" in ranked and self.rank("date")[0] > UNDATED + 3
        if "trade date" in ranked and "date" not in ranked:
            ranked["date"], ties["date"] = ranked["trade date"], ties["trade date"]
        elif "trade date" in ranked and is_guessed:
            ties["date"] = [*ranked["trade date"], *ties["date"]]
        bought = self.headed("^(?:кол\\w*)?(?:куплено|приобретено)(?:шт|штук|колво)?$")
        if bought and "purchase date" in ranked and "quantity" not in ranked:
            ranked["quantity"] = ties["quantity"] = bought
            self.claims |= dict.fromkeys(bought, Claim("quantity", (False, LOOSE, 0, False)))
        unknown = [
            at
            for at, claim in self.claims.items()
            if claim is None and mostly(self.cells(at), contents.is_whole)
        ]
        if "quantity" in ranked:
            if self.rank("quantity")[1] in (LOOSE, PLANNED) and self._may_be_part():
                ties["quantity"] += unknown
        elif unknown and self.knows_issues:
            ranked["quantity"] = ties["quantity"] = unknown

    def _date_one_side(self) -> None:
        """A table titled "Продажи" is of trades, and its "Дата продажи" is their date."""
        dated = self.ranked.keys() & {"purchase date", "sale date"}
        if len(dated) == 1 and (self.titled_side or "side" in self.ranked):
            found = self.ranked[role := dated.pop()]
            self.take(role, [])
            self.take("trade date", self.ranked.get("trade date", found[:1]))

    @property
    def titled_side(self) -> Operation | None:
        """The side of a table whose title, or whose sheet's name, begins with one."""
        titles = [re.sub(r"^[\d. ]+", "", text) for text in (self.title, self.block.sheet)]
        sided = (
            t
            for t in titles
            if re.match("(?i)(?:реестр |журнал )?(?:покуп|продаж)|purchases|sales|buys|sells", t)
        )
        return next(filter(None, map(contents.side_in_title, sided)), None)

    @cached_property
    def figures(self) -> Figures:
        headings = [squeezed(self.block.heading(at)) for at in self.claims]
        return Figures(self._sample, headings)

    def is_planned(self, at: int) -> bool:
        claim = self.claims[at]
        return bool(claim and claim.role == "quantity" and claim.rank[1] == PLANNED)

    def _may_be_part(self) -> bool:
        """Whether the best quantity is too weakly named to outrank a column of unknown meaning."""
        heading = squeezed(self.block.heading(self.ranked["quantity"][0]))
        return self.rank("quantity")[1] == PLANNED or not re.search("кол|остат|quantity", heading)

    def holds_isins(self, at: int) -> bool:
        rows = (row for row in self._sample if any(map(contents.is_number, row)))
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
        settles = "date" in has and "date" not in self.chosen and self.rank("date")[0] < UNDATED
        is_of_one_side = "date" in has and self.titled_side
        is_paid = has & {"coupon", "repayment", "tax"} or self.payment_titles
        settles = settles and ("accrued" in has or not is_paid)
        if "trade date" in has or settles or is_of_one_side or self.is_titled(TRADES_TITLE):
            return TableKind.TRADES
        pays = "date" in has and has & {"coupon", "repayment", "net amount", "tax"}
        is_titled = has & {"amount", "net amount", "coupon", "repayment"} and self.payment_titles
        return TableKind.PAYMENTS if pays or is_titled else TableKind.HOLDINGS

    def follow(self, earlier: "Columns") -> None:
        """Under the same headings, a table's kind holds until a title names another."""
        says_held = self.is_titled("остат|портфел|позици|состояни|актив|balance|holding|position")
        is_of_events = earlier.kind in (TableKind.TRADES, TableKind.PAYMENTS)
        if self.is_next_page or (
            self.kind is TableKind.HOLDINGS and is_of_events and not says_held
        ):
            self.kind = earlier.kind
            self.payment_titles = self.payment_titles or earlier.payment_titles

    @property
    def is_by_trade_day(self) -> bool:
        return self.positions.get("date") == self.positions.get("trade date", -1)

    @cached_property
    def payment_titles(self) -> list[str]:
        """The lines above that speak of paying, and not of an issue's terms or of its accrued."""
        lines = (*self.block.preamble, self.block.sheet)
        titles = (line for line in lines if not _NO_TITLE.search(line))
        return [t for t in titles if contents.payments_in(t) or re.search(_PAID_TITLE, t.lower())]

    @property
    def is_of_other_counts(self) -> bool:
        """Whether the title is of orders, limits or turnover, and the quantity is no balance."""
        if "quantity" in self.chosen or not self.is_titled(_OTHER_COUNTS):
            return False
        heading = squeezed(self.block.heading(self.positions["quantity"]))
        return not re.search(f"{ENDING}|остат|сальдо|баланс|позици|balance|position", heading)

    def is_titled(self, stems: str) -> bool:
        return bool(re.search(stems, squeezed(self.title)))

    @property
    def is_next_page(self) -> bool:
        return not self.block.title or bool(PAGE_MARK.match(self.title))

    @property
    def title(self) -> str:
        """The line above the header, or else the sheet's name."""
        return self.block.title.rpartition(" / ")[2] or self.block.sheet.rpartition("/")[2]


def _meaning(cell: object) -> object:
    """Two columns agree if one says "Покупка" and "RUR" where the other says "B" and "RUB"."""
    if not isinstance(cell, str) or contents.is_number(cell):
        return contents.number_in(cell) or cell
    return operation_in(cell) or contents.currency_in(cell) or cell


def _names_a_type(cell: object) -> bool:
    text = str(cell)
    is_type = contents.names_bonds(text) or contents.names_other_assets(text)
    return is_type and not re.search(r"\d", text) and not looks_like_date(cell)
