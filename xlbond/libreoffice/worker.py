"""The process behind the extension: a line of JSON in, a line of JSON out, until Calc closes."""

import json
import sys
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from xlbond.catalog import open_catalog
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.functions import FUNCTIONS
from xlbond.functions.declare import guarded
from xlbond.functions.epoch_1904 import as_serials, call_1904, marked_1904
from xlbond.functions.fit_to_cells import Area, Entered, Site, fit, size_of, size_shown
from xlbond.functions.uses import use_of
from xlbond.inputs.cells import as_grid, error_in

# Reports and the network are imported by the commands that need them: a formula waits for neither.

_USUAL_ZERO, _ZERO_1904 = "1899-12-30", "1904-01-01"


def call(name: str, args: list[Any], zeros: list[str]) -> tuple[Any, bool]:
    """The result, and whether it holds an error. `zeros` are the caller's possible days 0."""
    result = guarded(name, partial(_agreed, name, args, zeros or [_USUAL_ZERO]))
    return result, any(error_in(cell) for row in as_grid(result) for cell in row)


def _agreed(name: str, args: list[Any], zeros: list[str]) -> Any:
    function, catalog = FUNCTIONS[name], open_catalog()
    first, *others = (
        call_1904(function, catalog, args)
        if _is_1904(zero)
        else as_serials(function.call(catalog, *args))
        for zero in zeros
    )
    if any(other != first for other in others):
        raise BadInputError(
            "the open workbooks count dates from different years, and Calc does not say which "
            "one asks; take an argument from a cell, or close the other workbook and recalculate"
        )
    return first


def _is_1904(zero: str) -> bool:
    if zero not in (_USUAL_ZERO, _ZERO_1904):
        raise BadInputError(
            "a workbook counts its dates from {day}; in Calc's options, choose 30.12.1899",
            day=date.fromisoformat(zero),
        )
    return zero == _ZERO_1904


def _dated(cells: list[Any], zero: str) -> Any:
    return marked_1904(cells) if _is_1904(zero) else cells


def misfit(name: str, args: list[Any], size: list[int], rooms: list[Any]) -> None:
    """Refuses a result of this size if any of the formulas that may have asked would cut it."""
    result = [[None] * size[1]] * size[0]
    for room in rooms:
        try:
            _check_room(result, name, args, *room)
        except BadInputError as error:
            if len(rooms) == 1:
                raise
            raise error.at(Text("here or in another formula with the same call")) from None


def _check_room(
    result: Any,
    name: str,
    args: list[Any],
    size: list[int],
    outline: str,
    has_arrays: bool,
    cuts_argument: bool,
) -> None:
    """An ordinary cell is never given its own row, so it is first an array range of one cell."""
    function, area = FUNCTIONS[name], Area("", 0, 0, *size)
    fit(result, function, args, Site(Entered.ARRAY, area, outline))
    if not has_arrays:
        fit(result, function, args, Site(Entered.CELL, area, outline))
    height, width = size_of(result)
    if (width == 1 and ";0;1)" in outline) or (height == 1 and ";1;0)" in outline):
        raise BadInputError(
            "of a single row or column, Calc's INDEX with a 0 gives only one value; "
            "use the function without INDEX"
        )
    if cuts_argument:
        raise BadInputError(
            "an argument computes with a range, and Calc takes only one of its cells; "
            "enter the formula with Ctrl+Shift+Enter"
        )


def shown(name: str, outline: str, size: list[int]) -> tuple[int, int] | None:
    return size_shown(use_of(outline, name, frozenset(FUNCTIONS), arrays=True, table=True), *size)


def run_command(name: str, cells: list[Any], zero: str) -> list[str]:
    from xlbond.commands.macros import MACROS

    return MACROS[name].run(open_catalog(), _dated(cells, zero))


def offer_to_fetch(name: str, cells: list[Any], zero: str) -> list[str] | str:
    from xlbond.commands.macros import MACROS

    return MACROS[name].offer_to_fetch(open_catalog(), _dated(cells, zero))


def fetch_issues(isins: str) -> str:
    from xlbond.commands.macros import fetch_offered

    return fetch_offered(open_catalog(), isins)


def explain_cell(
    formula: str, name: str, cells: list[Any], row: int, column: int, zero: str
) -> list[str]:
    from xlbond.commands.macros import opened, output_path
    from xlbond.reports.explain import explain

    report = explain(open_catalog(), FUNCTIONS[name], formula, _dated(cells, zero), row, column)
    return opened(report, output_path(None, "explain"))


def ready() -> str:
    return "ready"


_WORK = (call, misfit, shown, run_command, offer_to_fetch, fetch_issues, explain_cell, ready)
_REQUESTS: dict[str, Callable[..., object]] = {work.__name__: work for work in _WORK}


def serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # A stray print must not reach the pipe.
    for line in sys.stdin.buffer:
        request, args = json.loads(line)
        reply = guarded(request, partial(_REQUESTS[request], *args))
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()
