"""Calls from a workbook that counts its dates from 1904, whose serial numbers mean other days."""

from datetime import date
from typing import Any

from xlbond.catalog import Catalog
from xlbond.functions.declare import Function
from xlbond.inputs.cells import is_range
from xlbond.inputs.dates import DAYS_1904, Digits1904, Serial1904, looks_like_serial, to_serial


def call_1904(function: Function, catalog: Catalog, args: Any) -> Any:
    return as_serials(function.call(catalog, *marked_1904(args)), DAYS_1904)


def marked_1904(value: Any) -> Any:
    """Every number marked, so that it is read rightly if it turns out to be a date."""
    if is_range(value):
        return [marked_1904(item) for item in value]
    if looks_like_serial(value):
        return Digits1904(value)
    return Serial1904(value) if type(value) is float else value


def as_serials(value: Any, days_skipped: int = 0) -> Any:
    """Every date as a serial number, in a count that begins so many days after the usual one."""
    if is_range(value):
        return [as_serials(item, days_skipped) for item in value]
    return float(to_serial(value) - days_skipped) if isinstance(value, date) else value
