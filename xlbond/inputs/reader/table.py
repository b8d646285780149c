"""The table that was taken from a report."""

import re
from collections.abc import Callable
from datetime import date
from functools import cached_property

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cells import Grid, is_blank, read_text, shown
from xlbond.inputs.reader.assets import (
    is_share_or_cash,
    names_bonds,
    names_other_assets,
    names_several_classes,
)
from xlbond.inputs.reader.columns import (
    ChoiceError,
    Columns,
    TableKind,
    letter,
)
from xlbond.inputs.reader.contents import currency_in
from xlbond.inputs.reader.names import codes_in, has_series
from xlbond.inputs.reader.operations import (
    Operation,
    is_plain_deal,
    operation_in,
    payments_in,
    side_in_title,
)
from xlbond.inputs.reader.surroundings import Surroundings
from xlbond.inputs.records import POSITIONS
from xlbond.inputs.tables import Frame, Table, TableRow
from xlbond.inputs.words import fold

_REPO = re.compile(r"(?i)^(?!.*(?:купл|покуп|кроме|без|исключ)).*\b(?:репо|repo)\b")
_SETTLES_IN = re.compile(r"(?:\b[TТ] ?\+ ?|^[TТY])([0-3])\b")
_NAMED_SUMS = {"accrued", "coupon", "repayment"}


class ReportTable(Table):
    """A table whose columns go by their roles. It may have been put together from several parts."""

    def __init__(self, grid: Grid, frame: Frame | None = None) -> None:
        super().__init__(grid, POSITIONS, frame)
        self.kind = TableKind.HOLDINGS
        self.others: dict[int, str] = {}
        """The headings of the columns that have no role, by position."""
        self.sections: dict[int, str] = {}
        self.titles: dict[int, str] = {}
        """By row, the name of its sheet and the title of its table."""
        self.lines: list[str] = []
        """The words above the table and among its rows."""
        self.by_trade_day: set[int] = set()
        """The rows of trades that have only the date of dealing."""
        self.currencies: dict[int, str] = {}
        """By row, the currency that the header of its section states."""
        self.per_bond: set[str] = set()
        """The roles whose sums are of one bond."""
        self.naming: list[int] = [self.positions["issue"]]
        self.issuer_at: int | None = None
        """The column of issuers, which names a bond only together with its series."""
        self.typing: list[int] = []
        """The columns that give the type of a security."""
        self.face_rows: set[int] = set()
        """The rows whose quantity is a face value."""
        self.surroundings = Surroundings()
        self.all_tables: list[Columns] = []
        self.beside: list[Columns] = []
        """Those of the report's tables that are no part of this one."""
        self.read_again: Callable[..., ReportTable] | None = None
        """Reads the same report for another `Want`."""
        self.reading: list[Text] = []
        """What was taken and what was passed over, in sentences."""
        self.balance_days: dict[int, date] = {}
        """The day of each column of quantities that has one, unless the user chose the column."""
        self.read_for_day: Callable[[date], ReportTable] | None = None
        """Set where the report has the balances of several days, and the day was not yet known."""

    def as_of(self, day: date) -> "ReportTable":
        return self.read_for_day(day) if self.read_for_day else self

    def check_day(self, day: date) -> None:
        """Refuses the latest balances where the table also has those that held on `day`."""
        taken = self.balance_days.get(self.positions["quantity"])
        earlier = [(dated, at) for at, dated in self.balance_days.items() if dated <= day]
        if taken and taken > day and earlier:
            raise ChoiceError(
                "the quantities are those of {taken}, and the report is for {day}; "
                "choose with --column quantity={letter}",
                taken=taken,
                day=day,
                letter=letter(max(earlier)[1]),
            )

    def section(self, record: TableRow) -> str:
        """The title that a row stands under."""
        return self.sections.get(record.number, "")

    def _titles_over(self, record: TableRow) -> list[str]:
        """The nearest first."""
        return f"{self.titles.get(record.number, '')} / {self.section(record)}".split(" / ")[::-1]

    def names(self, record: TableRow) -> tuple[str, ...]:
        """The cells that name a row's issue, the most telling first."""
        cells = (record.cells[at] for at in self.naming)
        names = tuple(c if isinstance(c, str) else shown(c) for c in cells if not is_blank(c))
        if self.issuer_at is None or not names or any(map(codes_in, names)):
            return names
        return (*names, f"{record.cells[self.issuer_at] or ''} {names[0]}")

    def other_asset(self, record: TableRow) -> str | None:
        """The words which show that a row is no bond, if any do."""
        kinds = [shown(record.cells[at]) for at in self.typing if not is_blank(record.cells[at])]
        names = self.names(record)
        if any(map(names_bonds, kinds)):
            return None
        signs = [w for w in kinds if names_other_assets(w) or currency_in(w)]
        signs += filter(None, (self.surroundings.other_assets.get(fold(name)) for name in names))
        signs += (shown(name) for name in names if is_share_or_cash(name.strip()))
        # The nearest title that speaks of a class decides, and then a remark in the row.
        remarks = [
            shown(record.cells[at]) for at in self.others if isinstance(record.cells[at], str)
        ]
        if any(names_bonds(name) or has_series(name) for name in names):
            remarks = []
        for words in (*self.section(record).split(" / ")[::-1], *remarks):
            if names_other_assets(words):
                signs.append(words)
            elif names_bonds(words) and not names_several_classes(words):
                break
        return next(iter(signs), None)

    def operation(self, record: TableRow) -> Operation | None:
        """From the side, the kind of payment or the row's title; None if there is none."""
        roles = [role for role in ("payment kind", "side") if role in self.positions]
        if not roles and self.kind is TableKind.TRADES:
            titles = [] if self.is_signed else self._titles_over(record)
            return next(filter(None, map(side_in_title, titles)), None)
        if not roles:
            is_bare = all(is_blank(record.get(role)) for role in _NAMED_SUMS)
            is_paid = is_bare and self.kind is TableKind.PAYMENTS
            titles = [self.headings.get("net amount", ""), *self._titles_over(record)]
            paid = next(filter(None, map(payments_in, titles)), ())
            return paid[0] if is_paid and len(paid) == 1 else None
        role = next((role for role in roles if not is_blank(record.get(role))), roles[-1])
        is_sale = str(record.get(role)).upper() == "П" and self._abbreviates_purchases
        operation = Operation.SELL if is_sale else record.read(role, _read_operation)
        is_trade = operation in (Operation.BUY, Operation.SELL)
        return Operation.REPO if is_trade and _REPO.search(self.section(record)) else operation

    @cached_property
    def is_signed(self) -> bool:
        """Whether a minus marks any of the quantities."""
        return any(str(cell).strip()[:1] in ("-", "−", "(") for cell in self.column("quantity"))

    @cached_property
    def _abbreviates_purchases(self) -> bool:
        """Beside "К" for «купля», "П" is «продажа». Alone it may be «покупка»."""
        return any(str(cell).upper() == "К" for cell in self.column("side"))

    def days_to_settle(self, record: TableRow) -> int:
        """Where trades have only the date of dealing, the working days of a code such as "T+1"."""
        if record.number not in self.by_trade_day:
            return 0
        cells = [record.cells[at] for at in (*self.others, *self.typing)]
        codes = (_SETTLES_IN.search(str(text)) for text in (*cells, *self._titles_over(record)))
        return next((int(code[1]) for code in codes if code), 0)

    def currency(self, record: TableRow) -> str | None:
        """The currency that a row states. A price's "%" is none."""
        if is_blank(record.get("currency")) or shown(record.get("currency")) == "%":
            return self.currencies.get(record.number)
        return currency_in(record.get("currency")) or shown(record.get("currency")).upper()


def _read_operation(cell: object) -> Operation:
    operation = operation_in(text := read_text(cell))
    if operation and (operation not in (Operation.BUY, Operation.SELL) or is_plain_deal(text)):
        return operation
    raise BadInputError("'{text}' is not a purchase, a sale or a payment", text=shown(cell))
