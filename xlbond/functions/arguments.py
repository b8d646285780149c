"""The kinds of argument that worksheet functions take."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from xlbond.catalog import Catalog, Entry, read_card
from xlbond.core.basics.errors import Text
from xlbond.inputs.cells import Reader, as_grid, filled, is_range, read_text
from xlbond.inputs.dates import date_reader
from xlbond.inputs.numbers import percent_reader, thousands_in


@dataclass(frozen=True)
class Argument:
    help: Text
    reader: Callable[[Catalog, Sequence[object]], Reader]
    """Makes the reader of one cell from the column that the cell stands in."""
    takes_whole: Callable[[Any], bool] = lambda _: False
    """Whether a range is one value, and not an array of them."""


def value(help: Text, read: Reader) -> Argument:
    return Argument(help, lambda *_: read)


def number(help: Text, read: Callable[..., object], *, whole: bool = False) -> Argument:
    return Argument(
        help, lambda _, column: partial(read, thousands=thousands_in(column, whole=whole))
    )


def day(help: Text) -> Argument:
    return Argument(help, lambda _, column: date_reader(column))


def percent(help: Text) -> Argument:
    return Argument(help, lambda _, column: percent_reader(column))


def table(help: Text, read: Reader = lambda grid: grid) -> Argument:
    def read_range(cells: object) -> Any:
        return read(as_grid(cells if is_range(cells) else filled(cells)))

    return Argument(help, lambda *_: read_range, takes_whole=lambda _: True)


def issue(help: Text) -> Argument:
    return Argument(
        help,
        lambda catalog, _: issue_reader(catalog),
        takes_whole=_is_card,
    )


def _is_card(cells: object) -> bool:
    rows = as_grid(cells)
    if max(map(len, rows[:200])) < 2:
        return False
    from xlbond.inputs.cards import is_card

    return is_card(rows)


def issue_reader(catalog: Catalog) -> Callable[[object], Entry]:
    find = catalog.finder()

    def read(cell: object) -> Entry:
        return catalog.adopt(read_card(as_grid(cell))) if is_range(cell) else find(read_text(cell))

    return read


ISSUE = issue(Text("A code, ISIN, registration number or name, or a range that holds a term card."))
ON_DATE = day(Text("The date."))
FROM_DATE = day(Text("The first date, included."))
TO_DATE = day(Text("The last date, included."))
