"""What the figures of a table prove about its columns, whatever the headings say."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from itertools import product

from xlbond.core.basics.money import KOPECK
from xlbond.inputs.cells import Grid
from xlbond.inputs.numbers import UNSETTLED, thousands_in
from xlbond.inputs.reader.contents import is_number, number_in
from xlbond.inputs.reader.stems import PLAN

_WIDEST = 40
_TOTAL = re.compile("итог|всего|общ|total")
_VALUE = re.compile(
    "^(?!.*(?:комис|fee|тыс|млн|000|thousand)).*(?:стоимост|оценк|сумм|value|amount)"
)
_END = re.compile("out$|end|кон|стало")


class Figures:
    """The columns of numbers in a sample of a table's rows."""

    def __init__(self, rows: Grid, headings: Sequence[str]) -> None:
        self._headings = headings
        thousands = thousands_in(cell for row in rows for cell in row if is_number(cell))
        self.number = partial(number_in, thousands=thousands if thousands != UNSETTLED else None)
        """Reads a cell as the table writes its numbers."""
        cells = {
            at: [self.number(row[at]) for row in rows] for at in range(len(headings))[:_WIDEST]
        }
        self.columns = {
            at: [number or Decimal(0) for number in numbers]
            for at, numbers in cells.items()
            if any(number is not None for number in numbers)
        }

    def multiplies(self, count: int, each: int, total: int, scale: int = 1) -> bool:
        """Whether most rows show `count` times `each` to be `total`, to a kopeck a bond."""
        if not {count, each, total} <= self.columns.keys() or len({count, each, total}) < 3:
            return False
        rows = zip(*(self.columns[at] for at in (count, each, total)), strict=True)
        fits = [
            abs(n * one * scale - whole) <= n * min(KOPECK, one / 100)
            for n, one, whole in rows
            if n > 1 and one > 0
        ]
        return 2 * sum(fits) > len(fits)

    def quantity_among(self, rivals: list[int]) -> int | None:
        """The total of the others, the end of a balance's movements, or what a price multiplies."""
        if not {*rivals} <= self.columns.keys():
            return None
        last = max(rivals)
        if (total := self.total_among(rivals)) is not None:
            return total
        if self._closes(last):
            return last
        priced = list(filter(self.is_priced, rivals))
        return priced[0] if len(priced) == 1 else None

    def is_priced(self, count: int) -> bool:
        """Whether a price, in percent or in roubles, multiplies a column into a value."""
        prices = [at for at, column in self.columns.items() if any(x % 1 for x in column)]
        return any(self.multiplies(count, *rest) for rest in product(prices, self.columns, (1, 10)))

    def is_valued_as_face(self, count: int, prices: list[int]) -> bool:
        """Whether round sums are worth about what they say, or their price's percent of it."""
        faces = self.columns.get(count, [])
        if (
            not any(faces)
            or any(face % 250 and face % 100 for face in faces)
            or self.is_priced(count)
        ):
            return False
        percents = [self.columns[at] for at in prices if at in self.columns]
        values = [at for at in self.columns if at != count and _VALUE.search(self._headings[at])]
        for percent, value in product(percents or [[Decimal(100)] * len(faces)], values):
            rows = zip(faces, percent, self.columns[value], strict=True)
            fits = [_is_near(abs(whole / (n * p / 100))) for n, p, whole in rows if n and p]
            if 2 * sum(fits) > len(fits):
                return True
        return False

    def total_among(self, rivals: list[int]) -> int | None:
        """The column that is headed as a total, and sums the others."""
        totals = [at for at in rivals if _TOTAL.search(self._headings[at])]
        if len(totals) != 1 or not {*rivals} <= self.columns.keys():
            return None
        total, places = totals[0], list(self.columns)
        at = places.index(total)
        beside = [places[start:at] for start in range(at - 1)]
        beside += [places[at + 1 : end + 1] for end in range(at + 2, len(places))]
        for parts in ([at for at in rivals if at != total], *beside):
            rows = zip(*(self.columns[at] for at in parts), strict=True)
            if list(map(sum, rows)) == self.columns[total] and {*rivals} <= {total, *parts}:
                return total
        return None

    def is_coupon_of_one_bond(self, count: int, coupon: int, accrued: int) -> bool:
        """A position's accrued stays within its coupon, and so cannot exceed it in most rows."""
        if not {count, coupon, accrued} <= self.columns.keys():
            return False
        rows = zip(*(self.columns[at] for at in (count, coupon, accrued)), strict=True)
        fits = [0 < one < whole <= n * one for n, one, whole in rows if whole]
        return len(fits) > 1 and 2 * sum(fits) > len(fits)

    def go_together(self, one: int, other: int) -> bool:
        """Whether most rows have a figure in both columns."""
        rows = zip(self.columns.get(one, ()), self.columns.get(other, ()), strict=False)
        fits = [bool(first and second) for first, second in rows]
        return 2 * sum(fits) > len(fits)

    def subtracts(self, whole: int, part: int, rest: int) -> bool:
        if not {whole, part, rest} <= self.columns.keys() or not any(self.columns[part]):
            return False
        rows = zip(*(self.columns[at] for at in (whole, part, rest)), strict=True)
        return all(abs(first - abs(second) - third) < KOPECK for first, second, third in rows)

    def likeliest(self, rivals: list[int]) -> int:
        """A column of zeros or of one number is seldom the one that is meant."""
        return max(rivals, key=lambda at: (len(set(self.columns.get(at, ()))) > 1, at))

    def _closes(self, last: int) -> bool:
        places = [at for at in self.columns if at <= last][-4:]
        if len(places) < 4 or any(re.search(f"{PLAN}|буд", self._headings[at]) for at in places):
            return False
        opening, first, second, closing = (self.columns[at] for at in places)
        # With one movement, a total less its blocked part would pass for a balance.
        if not (any(first) and any(second)) and not _END.search(self._headings[last]):
            return False
        change = [end - start for start, end in zip(opening, closing, strict=True)]
        moved = [one - other for one, other in zip(first, second, strict=True)]
        return change in (moved, [-each for each in moved])


def _is_near(ratio: Decimal) -> bool:
    """A value may hold the accrued, or be of a nominal that is partly repaid."""
    return Decimal("0.7") < ratio < Decimal("1.3")
