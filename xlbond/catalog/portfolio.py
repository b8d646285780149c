"""A table of positions, with each row's issue looked up."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from xlbond.catalog.entry import Entry
from xlbond.catalog.store import Catalog
from xlbond.core import BadInputError, Bond, BondError
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.inputs.cells import filled, is_blank, shown, tidy
from xlbond.inputs.dates import read_date
from xlbond.inputs.reader import ReportTable
from xlbond.inputs.reader.dating import lone_date
from xlbond.inputs.reader.names import codes_in, spellings
from xlbond.inputs.records import quantity_reader
from xlbond.inputs.tables import TableRow
from xlbond.inputs.words import fold


@dataclass(frozen=True, slots=True)
class Position:
    record: TableRow
    name: str
    """As the table spells it."""
    quantity: int
    entry: Entry
    bond: Bond


@dataclass(frozen=True, slots=True)
class BadPosition:
    record: TableRow
    name: str
    quantity: int | None
    currency: str | None
    error: BondError
    entry: Entry | None = None
    """Given if the bond is sound, and only the row is not."""


@dataclass(frozen=True, slots=True)
class OtherAsset:
    """A row that is known not to be a bond."""

    record: TableRow
    name: str
    sign: str
    """The words that show it."""

    @property
    def note(self) -> Text:
        return Text(
            "Row {row}, {name}, is passed over: it is not a bond ('{sign}').",
            row=self.record.number,
            name=self.name[:60],
            sign=self.sign,
        )


Line = Position | BadPosition | OtherAsset


def positions(table: ReportTable, catalog: Catalog) -> Iterator[Line]:
    find, read_quantity = catalog.finder(), quantity_reader(table)

    @cache
    def identify(names: tuple[str, ...]) -> Entry | BondError:
        return attempt(_identify, catalog, find, table, names)

    for record in table:
        names = table.names(record)
        name = tidy(names[0]) if names else ""
        cell = attempt(record.read, "issue", filled)
        entry = identify(names) if names else BadInputError("the cell is empty")
        if isinstance(cell, BondError) and isinstance(entry, BondError):
            entry = cell
        sign = table.other_asset(record) if isinstance(entry, BondError) else None
        if sign and not any(map(catalog.directory.matches, spellings(names))):
            yield OtherAsset(record, name, sign)
            continue
        quantity = attempt(record.read, "quantity", read_quantity)
        if record.number in table.face_rows and isinstance(quantity, int):
            quantity = attempt(_bonds_in, quantity, entry, table, record)
        if isinstance(entry, Entry) and isinstance(quantity, int):
            quantity = _within_issue(quantity, entry, record)
        currency = None if isinstance(entry, BondError) else entry.terms.currency or "RUB"
        if entry is cell and isinstance(cell, BondError):
            yield BadPosition(record, name, None, None, cell)
        elif isinstance(quantity, BondError):
            sound = isinstance(entry, Entry) and isinstance(attempt(entry.bond), Bond)
            yield BadPosition(
                record, name, None, currency, quantity, known(entry) if sound else None
            )
        elif isinstance(entry, BondError):
            yield BadPosition(record, name, quantity, None, entry)
        elif isinstance(bond := attempt(entry.bond), BondError):
            yield BadPosition(record, name, quantity, currency, bond)
        else:
            yield Position(record, name, quantity, entry, bond)


def _within_issue(quantity: int, entry: Entry, record: TableRow) -> int | BondError:
    if entry.terms.size is None or abs(quantity) <= entry.terms.size:
        return quantity
    return BadInputError(
        "{quantity} is more than the issue's {size} bonds; "
        "if it is a face value, say so in the heading",
        quantity=quantity,
        size=entry.terms.size,
    ).at(record.place)


def _bonds_in(face: int, entry: Entry | BondError, table: ReportTable, record: TableRow) -> int:
    """Once a part is repaid, a face value may be of the first nominal or of what is left."""
    bond, unit = known(entry).bond(), table.units.get("quantity")
    days = [attempt(read_date, record.get("date")), table.surroundings.day]
    days.append(lone_date([table.section(record)]))
    stated_on = max((day for day in days if isinstance(day, date)), default=date.max)
    nominal = bond.known_coupons[0].nominal
    nominals = {nominal} | {c.nominal for c in bond.known_coupons if c.start <= stated_on}
    counts = {face // each for each in nominals if not face % each}
    if bond.terms.linked_nominal or len(counts) > 1:
        cause = Text("the issue's nominal changes, so it may be the first or the current one")
    elif unit and unit.currency not in (None, bond.currency):
        cause = Text("the issue is in {currency}", currency=bond.currency)
    elif counts <= {1}:
        cause = Text("the nominal of one bond is {nominal}", nominal=nominal)
    else:
        return int(counts.pop())
    raise BadInputError(
        "{face} is a face value, and {cause}; give the number of bonds", face=face, cause=cause
    ).at(record.place)


def portfolio_of(record: TableRow) -> str:
    """Empty if the row names none."""
    cell = record.get("portfolio")
    return "" if is_blank(cell) else tidy(cell) if isinstance(cell, str) else shown(cell)


def _identify(
    catalog: Catalog, find: Callable[[str], Entry], table: ReportTable, names: tuple[str, ...]
) -> Entry:
    """The issue that a row names. An ISIN decides, and a name may not contradict it."""
    matches, first = catalog.directory.matches, tidy(names[0])
    listed = filter(None, (table.surroundings.isins.get(fold(name)) for name in names))
    codes = [code for name in names for code in codes_in(name)]
    # The exchange's code of an OFZ has an ISIN's shape, and holds the registration number.
    isins = [code for code in codes if not code.startswith("SU")] or list(listed)
    candidates = [*isins, *codes] if isins else spellings(names)
    decisive = next(filter(matches, [first, *candidates]), (isins or [first])[0])
    entry = find(decisive)
    for name in spellings(names):
        other = attempt(find, name) if matches(name) else None
        if isinstance(other, Entry):
            differs = _are_different(entry, other)
        else:
            differs = name in isins and entry.terms.isin not in (None, name)
        if differs:
            raise BadInputError(
                "'{name}' is another bond than {issue}; correct the one that is wrong",
                name=name,
                issue=decisive,
            )
    return entry


def _are_different(one: Entry, other: Entry) -> bool:
    """A user's own card of the same bond is another entry, and yet not another bond."""
    if one.terms.isin and other.terms.isin:
        return one.terms.isin != other.terms.isin
    numbers = [entry.terms.registration_number for entry in (one, other)]
    return len({fold(number) for number in numbers if number}) > 1
