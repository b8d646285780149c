"""A card's values, read with what their label and the rest of their column say about them."""

import re
from decimal import Decimal
from functools import partial
from typing import Any

from xlbond.core.basics.errors import BadInputError, BondError, Text, attempt
from xlbond.inputs import kinds
from xlbond.inputs.cells import Reader, shown, tidy
from xlbond.inputs.dates import date_reader
from xlbond.inputs.kinds import Kind
from xlbond.inputs.numbers import (
    LOWEST_BARE_PRICE,
    check_coupon_rate,
    check_under_percent_heading,
    either_scale,
    from_fraction,
    is_bare,
    percent_reader,
    read_money,
    read_number,
    read_price,
    thousands_in,
)
from xlbond.inputs.units import Measure, StatedUnit, units_within

LENGTHS = (kinds.LOOKBACK, kinds.LENGTH, kinds.WINDOW, kinds.OFFSET, kinds.PERIODS)
_TIME = (
    r"\b(?:дн(?:я|ей|и|ях)?|день|сут\w+|раб|рабоч\w+|календарн\w+|банковск\w+|[рк]\.?д|недел\w+"
    r"|мес|месяц\w*|квартал\w*|полугод\w+|лет|(?<!\d{4} )год\w*"
    r"|wd|working|business|(?:day|week|month|quarter|year)s?)\b"
)
_PER_TIME = (
    r"(?:\b(?:в|за|per|a) |/ ?)(?:день|сутки|недел|мес|квартал|полугод|полгода|период|купон"
    r"|day|week|month|quarter|period)|\b(?:месячн|квартальн)"
)
_OTHER_MONEY = r"(?-i:^[A-Z]{3}\b)|\b(?:франк|фунт|[ий]ен|тенге|дирхам|рупи|цент|валют)"


def time_unit(cell: object) -> str | None:
    """The unit in a cell such as "мес" or "последних рабочих дней"."""
    words = (
        re.sub(r"(?i)^(?:последни[хе]|last|в) ", "", tidy(cell)) if isinstance(cell, str) else ""
    )
    words = re.sub(r"(?i)^месяцах$", "мес", re.sub(r"(?i)\bднях$", "дней", words))
    is_time = words[:1].isalpha() and not isinstance(
        attempt(kinds.LENGTH.read, f"1 {words}"), BondError
    )
    return words if is_time else None


def in_time_unit(cell: object, unit: str) -> str:
    """Each length of a cell with the unit after it: "3; 6" in months is "3 мес; 6 мес"."""
    text = shown(cell) if not isinstance(cell, str) else tidy(cell)
    if "," in text and not re.fullmatch(r"[^,]*\b\d,\d", text):
        raise _unapplied(unit)
    return "; ".join(f"{part.strip()} {unit}" for part in re.split("[;+]", text) if part.strip())


def check_remark(kind: Kind, remark: str) -> None:
    """A remark that names a unit may change what the figure beside it means."""
    if kind in LENGTHS:
        names_a_unit = bool(re.search(_TIME, remark, re.IGNORECASE))
    elif kind.measure:
        words = _OTHER_MONEY if kind is kinds.MONEY else _PER_TIME
        names_a_unit = bool(re.search(words, remark, re.IGNORECASE)) or any(
            unit.power or unit.currency or not unit.fits(kind.measure)
            for unit in units_within(remark)
        )
    else:
        return
    if names_a_unit:
        raise _unapplied(remark)


def _unapplied(words: str) -> BadInputError:
    return BadInputError(
        "'{text}' holds a unit that cannot be applied; write the value with its unit in one "
        "cell, or delete the remark",
        text=shown(words),
    )


def column_reader(kind: Kind, column: list[Any], unit: StatedUnit | None) -> Reader:
    if unit:
        unit.check(kind.measure)
    if unit and unit.power:
        if unit.measure is None and kind is kinds.COUNT:
            # The size of an issue in millions is as often roubles as bonds.
            raise BadInputError(
                "'{unit}' does not say of what; write '{unit} pcs' for bonds", unit=unit.text
            )
        thousands = "" if unit.measure is Measure.PERCENT else thousands_in(column)
        read = column_reader(kind, [], None)
        return lambda cell: read(unit.convert(cell, thousands))
    if kind is kinds.DATE:
        return date_reader(column)
    if kind is kinds.MONEY:
        return partial(read_money, thousands=thousands_in(column))
    if kind is kinds.PRICE:
        return partial(read_price, in_percent=bool(unit))
    if kind is kinds.RATIO and unit:
        return _read_ratio_in_percent
    return _percent_reader(kind, column, unit) if kind.is_percent else kind.read


def fractions_read(
    label: str, kind: Kind, column: list[Any], unit: StatedUnit | None
) -> list[Text]:
    """One line that says how the bare fractions of a column were read, if it has any."""
    if (unit and unit.power) or not (kind.is_percent or (unit and kind is kinds.RATIO)):
        return []
    fractions = list(dict.fromkeys(number for number in _bare(column) if abs(number) < 1))
    reading = Text(
        "{label}: {fractions} was read as {percents}",
        label=label,
        fractions=fractions,
        percents=[f"{from_fraction(number)}%" for number in fractions],
    )
    return [reading] if fractions else []


def _bare(column: list[Any]) -> list[Decimal]:
    return [read_number(cell, thousands="") for cell in column if is_bare(cell)]


def _percent_reader(kind: Kind, column: list[Any], unit: StatedUnit | None) -> Reader:
    if doubt := kind.doubtful(_bare(column)):
        raise doubt
    read_percent = percent_reader(column)

    def read(cell: object) -> Any:
        if kind is kinds.RATE:
            check_coupon_rate(cell)
        if unit and kind is not kinds.AMORTISATION:  # Half of the nominal is often repaid.
            check_under_percent_heading(cell)
        return kind.read(read_percent(cell))

    return read


def _read_ratio_in_percent(cell: object) -> Any:
    """Under a percent heading 6.5 is 0.065, and so is 0.065, as Excel stores a percent cell."""
    if not is_bare(cell) or (number := read_number(cell, thousands="")) < 1:
        return kinds.RATIO.read(cell)
    if number < LOWEST_BARE_PRICE:
        raise either_scale(number)
    return kinds.RATIO.read(f"{number:f}%")
