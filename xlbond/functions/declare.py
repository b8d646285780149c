"""How a worksheet function is declared, and what every one of them does with cells.

A function is written for single, parsed values and may raise. The declaration makes it read cells,
spread over arrays, answer in cell values and never raise. One that needs the catalogue names
`catalog` as its first parameter. Each host's functions, the wizard's help, the reference page and
the self-check are all generated from `FUNCTIONS`.
"""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, TypeVar

from xlbond.catalog import Catalog, Entry
from xlbond.collector import collector_paused
from xlbond.core.basics.errors import BadInputError, BondError, Text, attempt, place
from xlbond.core.coupons.accrual import Step
from xlbond.functions.arguments import Argument
from xlbond.functions.example import Example
from xlbond.inputs import limits
from xlbond.inputs.cells import Grid, Reader, as_grid, is_blank, is_range, rectangular
from xlbond.storage import unexpected
from xlbond.texts import say

Rows = list[list[object]]
"""A table, whose first row is its header."""

Shortcut = Callable[..., float | None]
"""Takes the catalogue and the raw cells. None sends the call the long way round."""

Steps = list[Step]
"""The working behind a value, each step with its label."""

_NUMBERS = (Decimal, float)
_PLAIN = (str, int, float, date, type(None))

Body = TypeVar("Body", bound=Callable[..., object])


@dataclass(frozen=True)
class Function:
    body: Callable[..., object]
    help: Text
    example: Example
    arguments: dict[str, Argument]
    shortcut: Shortcut | None
    steps: Callable[..., Steps] | None
    """Takes the same parameters as the body."""

    @property
    def name(self) -> str:
        return self.body.__name__

    @cached_property
    def needs_catalog(self) -> bool:
        return "catalog" in inspect.signature(self.body).parameters

    @cached_property
    def signature(self) -> inspect.Signature:
        """As a formula sees it: without the catalogue."""
        whole = inspect.signature(self.body)
        return whole.replace(parameters=[whole.parameters[name] for name in self.arguments])

    @cached_property
    def defaults(self) -> dict[str, object]:
        parameters = self.signature.parameters.values()
        return {p.name: p.default for p in parameters if p.default is not p.empty}

    @cached_property
    def _may_have_gaps(self) -> set[str]:
        """Those whose default stands for an empty cell of a range. A missing count is unknown."""
        return {name for name, default in self.defaults.items() if not isinstance(default, int)}

    @property
    def returns_table(self) -> bool:
        return bool(self.signature.return_annotation == Rows)

    def call(self, catalog: Catalog, /, *args: object, **named: object) -> Any:
        """From cells to cells. It never raises."""

        def spread() -> Any:
            given = self.signature.bind_partial(*args, **named).arguments
            return self._spread(catalog, {name: given.get(name) for name in self.arguments})

        return guarded(self.name, spread)

    def compute(self, catalog: Catalog, /, *args: object, **named: object) -> object:
        """From parsed values to the result, or a raised refusal."""
        if self.needs_catalog:
            return self.body(catalog, *args, **named)
        return self.body(*args, **named)

    def explain(self, catalog: Catalog, values: dict[str, Any]) -> Steps:
        if self.steps is None:
            return []
        return self.steps(catalog, **values) if self.needs_catalog else self.steps(**values)

    def read_one(
        self, catalog: Catalog, args: Sequence[object], row: int, column: int
    ) -> dict[str, Any]:
        """The parsed arguments, or their refusals, behind one cell of the result."""
        values = dict.fromkeys(self.arguments) | dict(zip(self.arguments, args, strict=False))
        arrays, read = self._arrays(values), {}
        for name, value in values.items():
            grid = arrays.get(name, [[value]])
            cell = grid[row % len(grid)][column % len(grid[0])]
            reader = self._reader(name, catalog, list(chain.from_iterable(grid)))
            read_cell = self._read_in_range if name in arrays else self._read
            read[name] = attempt(read_cell, name, reader, cell)
        return read

    def _arrays(self, values: dict[str, Any]) -> dict[str, Grid]:
        return {
            name: rectangular(as_grid(value))
            for name, value in values.items()
            if is_range(value) and not self.arguments[name].takes_whole(value)
        }

    def _spread(self, catalog: Catalog, values: dict[str, Any]) -> Any:
        arrays = self._arrays(values)
        fixed = {
            name: attempt(self._read, name, self._reader(name, catalog, [value]), value)
            for name, value in values.items()
            if name not in arrays
        }
        if not arrays:
            return self._answer(catalog, fixed)
        height, width = _shape(arrays)
        columns = {name: _flatten(grid, height, width) for name, grid in arrays.items()}
        cells = self._by_shortcut(catalog, values, columns)
        if not cells:
            cells = self._answers(catalog, fixed, columns, range(height * width))
        elif None in cells:
            left = [position for position, cell in enumerate(cells) if cell is None]
            for position, cell in zip(
                left, self._answers(catalog, fixed, columns, left), strict=True
            ):
                cells[position] = cell
        return cells[0] if isinstance(cells[0], list) else _as_rows(cells, width)

    def _by_shortcut(
        self, catalog: Catalog, values: dict[str, Any], columns: dict[str, list[Any]]
    ) -> list[Any]:
        """Nothing, unless it suits the middle row: the first may be a heading."""
        middle = {name: column[len(column) // 2] for name, column in columns.items()}
        if not self.shortcut or self.shortcut(catalog, *(values | middle).values()) is None:
            return []
        raw = (columns.get(name) or repeat(values[name]) for name in self.arguments)
        return list(map(self.shortcut, repeat(catalog), *raw))

    def _answers(
        self,
        catalog: Catalog,
        fixed: dict[str, object],
        columns: dict[str, list[Any]],
        rows: Sequence[int],
    ) -> list[Any]:
        """The cells of those rows. Each distinct value of a column is read once."""
        read: dict[str, list[Any]] = {name: [value] * len(rows) for name, value in fixed.items()}
        is_sound = not any(isinstance(value, BondError) for value in fixed.values())
        for name, column in columns.items():
            distinct_cells = _distinct(column)
            read_cell = self._reader(name, catalog, distinct_cells or column)
            reader = partial(self._tried, name, read_cell)
            cells = column if len(rows) == len(column) else [column[row] for row in rows]
            read[name], distinct = _read_column(
                reader, cells, distinct_cells if cells is column else _distinct(cells)
            )
            is_sound = is_sound and not any(isinstance(value, BondError) for value in distinct)
        body = partial(self.body, catalog) if self.needs_catalog else self.body
        results = _each(body, [read[name] for name in self.arguments], is_sound=is_sound)
        has_required = not self._may_have_gaps.issuperset(columns)

        def cell(position: int, result: object) -> Any:
            if has_required and all(
                is_blank(column[rows[position]]) for column in columns.values()
            ):
                return ""
            if isinstance(result, list) and any(len(column) > 1 for column in columns.values()):
                raise BadInputError("this function returns a table, so it takes single values")
            return self._to_cell({name: read[name][position] for name in self.arguments}, result)

        return [
            float(result) if type(result) in _NUMBERS else cell(position, result)
            for position, result in enumerate(results)
        ]

    def _reader(self, name: str, catalog: Catalog, column: Sequence[object]) -> Reader:
        with place(Text.of(name)):
            return self.arguments[name].reader(catalog, column)

    def _tried(self, name: str, read: Reader, cell: object) -> object:
        return attempt(self._read_in_range, name, read, cell)

    def _read(self, name: str, read: Reader, cell: object) -> object:
        if name in self.defaults and is_blank(cell):
            return self.defaults[name]
        return self._read_in_range(name, read, cell)

    def _read_in_range(self, name: str, read: Reader, cell: object) -> object:
        if name in self._may_have_gaps and is_blank(cell):
            return self.defaults[name]
        try:
            return read(cell)
        except BondError as error:
            raise error.at(Text.of(name)) from None

    def _answer(self, catalog: Catalog, values: dict[str, Any]) -> Any:
        arguments = [values[name] for name in self.arguments]
        if refusal := _refusal_in(arguments):
            return to_cell(refusal)
        return self._to_cell(values, attempt(self.compute, catalog, *arguments))

    def _to_cell(self, values: dict[str, Any], result: object) -> Any:
        """A refusal that is not an argument's own names the issue."""
        issue = values.get("issue")
        is_about_issue = isinstance(issue, Entry) and not _refusal_in(values.values())
        return to_cell(result, issue if is_about_issue else None)


def _refusal_in(values: Iterable[object]) -> BondError | None:
    return next((value for value in values if isinstance(value, BondError)), None)


def _distinct(cells: list[Any]) -> list[Any]:
    """Nothing, where equal cells may not mean the same: TRUE equals 1, and is no number."""
    kinds = set(map(type, cells))
    is_plain = bool not in kinds and all(issubclass(kind, _PLAIN) for kind in kinds)
    return list(dict.fromkeys(cells)) if is_plain else []


def _read_column(
    read: Reader, cells: list[Any], distinct: list[Any]
) -> tuple[list[Any], list[Any]]:
    """The value of each cell, and the values that were read."""
    values = list(map(read, distinct or cells))
    if not distinct:
        return values, values
    by_cell = dict(zip(distinct, values, strict=True))
    return list(map(by_cell.__getitem__, cells)), values


def _each(body: Callable[..., Any], columns: list[list[Any]], *, is_sound: bool) -> list[Any]:
    """The result or the refusal of each row. Unless `is_sound`, some values are refusals."""
    if not is_sound:
        return [
            _refusal_in(row) or attempt(partial(body, *row)) for row in zip(*columns, strict=True)
        ]
    results: list[Any] = []
    pending = map(body, *columns)
    # `extend` keeps what came before a refusal, and `map` then goes on with the next row.
    while isinstance(refusal := attempt(results.extend, pending), BondError):
        results.append(refusal)
    return results


FUNCTIONS: dict[str, Function] = {}


def worksheet_function(
    help: Text,
    example: Example,
    *,
    shortcut: Shortcut | None = None,
    steps: Callable[..., Steps] | None = None,
    **arguments: Argument,
) -> Callable[[Body], Body]:
    def declare(body: Body) -> Body:
        FUNCTIONS[body.__name__] = Function(body, help, example, arguments, shortcut, steps)
        return body

    return declare


def guarded(name: str, work: Callable[[], Any]) -> Any:
    """The result of the work, or error text in place of whatever it raises."""
    try:
        return work()
    except BondError as error:
        return to_cell(error)
    except Exception:
        return to_cell(unexpected(name))


def to_cell(value: object, issue: Entry | None = None) -> Any:
    """Only the reason of a refusal follows the user's language: values and codes never do."""
    match value:
        case None:
            return ""
        case bool() | float() | date():
            return value
        case Decimal() | int():
            return float(value)
        case BondError():
            return f"{value.code} {say(value.at(issue.name) if issue else value)}"
        case list() | tuple():
            return [to_cell(item, issue) for item in value]
    return str(value)


def _shape(arrays: dict[str, Grid]) -> tuple[int, int]:
    """A column and a row make a block, as in Excel. Any other difference of size is refused."""
    shapes = {name: (len(grid), len(grid[0])) for name, grid in arrays.items()}
    height, width = (max(sizes) for sizes in zip(*shapes.values(), strict=True))
    if not width or any(h not in (1, height) or w not in (1, width) for h, w in shapes.values()):
        raise BadInputError(
            "the ranges differ in size: {sizes}; select the same rows in each",
            sizes=[Text.joined([Text.of(name), h, "×", w], " ") for name, (h, w) in shapes.items()],
        )
    limits.check_shape(height, width)
    return height, width


def _flatten(grid: Grid, height: int, width: int) -> list[Any]:
    if len(grid[0]) != width:
        grid = [[row[0]] * width for row in grid]
    cells = list(map(itemgetter(0), grid)) if width == 1 else list(chain.from_iterable(grid))
    return cells if len(grid) == height else cells * height


@collector_paused()
def _as_rows(cells: list[Any], width: int) -> list[list[Any]]:
    if width == 1:
        return [[cell] for cell in cells]
    return [cells[start : start + width] for start in range(0, len(cells), width)]
