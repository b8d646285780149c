"""What a cell or a caption shows itself to be, whatever stands above it."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import dropwhile

from xlbond.core.basics.errors import BondError, attempt
from xlbond.inputs.cells import is_blank, shown, tidy
from xlbond.inputs.dates import looks_like_date
from xlbond.inputs.numbers import read_number
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.totals import is_total_label
from xlbond.inputs.units import unit_alone

_NUMBER = re.compile(r"['(]?[-+−]?\d[\d\s.,'’]*\)?")
_WITH_UNIT = re.compile(rf"{_NUMBER.pattern}(?:%|шт\.?|штук|руб\.?|₽|pcs)?", re.IGNORECASE)
_WHOLE = re.compile(r"[-+−]?(?:\d[\d\s]*|\d{1,3}(?:,\d{3})+)(?:[.,]0+)?")
DAY = (
    r"\d\d?[./]\d\d?[./]\d{2,4}|\d{4}-\d\d-\d\d|\d\d?-\w{2,3}-\d{4}"
    r"|[«\"]?\d\d?[»\"]? [а-яa-zA-Z]{3,9} \d{4}|[a-zA-Z]{3,9} \d\d?, \d{4}"
)
_TOTAL = re.compile(r"(?i)\s*(?:итого|всего|подытог|sub-?total)\b")
_TURNOVER = re.compile(r"(?i)обороты?\b")
_CURRENCIES = {"SUR": "RUB", "643": "RUB", "810": "RUB", "840": "USD", "978": "EUR", "156": "CNY"}
_CURRENCIES |= {"CNH": "CNY", "RMB": "CNY"}


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_NUMBER.fullmatch(cell.strip())) and not is_day(cell)
    return cell is not None and not isinstance(cell, date)


@lru_cache(maxsize=4096, typed=True)
def number_in(cell: object, thousands: str | None = None) -> Decimal | None:
    number = attempt(read_number, cell, thousands=thousands) if is_number(cell) else None
    return None if isinstance(number, BondError) else number


def is_whole(cell: object) -> bool:
    return bool(_WHOLE.fullmatch(str(cell).strip()))


def is_day(cell: object) -> bool:
    """Whether a cell is a date, or a planned and an actual one. Eight digits may be a figure."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return not cell.isdigit() and (looks_like_date(cell) or bool(re.match(DAY, cell)))


def is_figure(cell: object) -> bool:
    """Whether a cell is a number, a date or a bond's name, none of which a header holds."""
    if not isinstance(cell, str):
        return cell is not None
    return _is_figure_text(cell[:300])


@lru_cache(maxsize=4096)
def _is_figure_text(text: str) -> bool:
    return bool(_WITH_UNIT.fullmatch(text.strip()) or names_issue(text) or looks_like_date(text))


def currency_in(cell: object) -> str | None:
    """Of a pair, such as the currencies of a price and of its payment, the second."""
    text = tidy(str(cell).rpartition("/")[2]).upper().removesuffix(".0")
    unit = unit_alone(re.sub("^(?:РОССИЙСК|КИТАЙСК)И[ЙЕ] | (?:РФ|КНР)$", "", text))
    return _CURRENCIES.get(text) or (unit.currency if unit and not unit.power else None)


def is_packed_day(cell: object) -> bool:
    """A date as a database writes it: 20260225."""
    return bool(re.fullmatch(r"20[1-4]\d(?:0[1-9]|1[0-2])[0-3]\d(?:\.0)?", str(cell)))


def counts_pieces(cell: object) -> bool:
    return bool(re.fullmatch(r"(?i)\d[\d\s]*(?:шт\.?|штук|pcs)", str(cell).strip()))


def mostly(cells: Iterable[object], test: Callable[[object], object]) -> bool:
    verdicts = [bool(test(cell)) for cell in cells if not is_blank(cell) and cell != "-"]
    return 2 * sum(verdicts) > len(verdicts)


def numbers_columns(row: Iterable[object]) -> bool:
    """Whether a row only counts the columns: 1, 2, 3, or in an official form А, Б, 1, 2."""
    count = 0
    for cell in dropwhile(lambda cell: is_blank(cell) or cell in ("А", "Б", "В"), row):
        if not is_blank(cell):
            count += 1
            if shown(cell).strip("()") != str(count):
                return False
    return count > 1


def says_total(row: Iterable[object]) -> bool:
    """Without figures, "Обороты" is rather a section's title."""
    cells = list(row)
    return any(map(_is_total, cells)) or (
        any(map(_is_turnover, cells)) and any(map(is_number, cells))
    )


@lru_cache(maxsize=4096)
def _is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.match(cell) or is_total_label(cell))


def _is_turnover(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TURNOVER.match(cell))


def width_of(row: Iterable[object]) -> int:
    """How many of a row's cells are filled."""
    return sum(not is_blank(cell) for cell in row)
