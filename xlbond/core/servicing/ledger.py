"""A position that changes: trades and balances, and the quantity that they leave on each day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.errors import (
    BadInputError,
    BondError,
    MissingDataError,
    OutOfRangeError,
    known,
)
from xlbond.core.basics.money import Amount
from xlbond.core.instruments.bond import Bond

Quantity = int | BondError
"""A number of bonds, or the reason why it is unknown."""
ANY_DAY = date.min
"""The day of a gap that cannot be dated, which no balance can therefore close."""


@dataclass(frozen=True, slots=True, eq=False)
class Trade:
    day: date
    """The settlement date."""
    quantity: int
    """Below zero for a sale."""
    accrued: Amount | None = None
    """What was paid or received for the whole trade, unsigned. None stands for the bond's own."""


@dataclass(frozen=True, slots=True, eq=False)
class Balance:
    """Sets the position. It pays no accrued, and says nothing of earlier days."""

    day: date
    quantity: int
    is_closing: bool = False
    """Whether it is known to include the trades of its day."""


@dataclass(frozen=True, slots=True, eq=False)
class Gap:
    """Something that may have changed the position, which is unknown until the next balance."""

    day: date
    reason: BondError


Move = Trade | Balance | Gap


class Ledger:
    """One bond in one portfolio. Without a balance, nothing is held before the first trade.

    A balance dated `opens`, the first day of a period, is that period's opening.
    """

    def __init__(self, bond: Bond, moves: Iterable[Move], opens: date | None = None) -> None:
        self.bond, self.moves = bond, list(moves)
        self.faults: dict[Move, BondError] = {}
        """What is wrong with each move that cannot be right."""
        self.opening: Balance | None = None
        """The balance dated `opens`, if it was taken for the end of the day before."""
        self._opens = opens
        self._redeemed = bond.end if bond.is_complete else bond.terms.maturity_date or date.max
        self._days = [date.min]
        self._held: list[Quantity] = [0]
        self._jumps: dict[date, BondError] = {}
        """The days on which a balance changes the position without a trade."""
        self._proved = 0
        """How many of the steps lie at or before the last balance."""
        by_day: dict[date, list[Move]] = defaultdict(list, {self._redeemed: []})
        for move in self.moves:
            by_day[move.day].append(move)
        for day in sorted(by_day):
            self._settle(day, by_day[day])
        if undated := [move.reason for move in by_day[ANY_DAY] if isinstance(move, Gap)]:
            self._days, self._held = [date.min], [undated[0]]

    def quantity(self, day: date) -> int:
        """The position at the end of the day."""
        return known(self._held[bisect_right(self._days, day) - 1])

    def check(self, first: date, last: date) -> None:
        """Refuses unless the opening and every change from `first` through `last` are known."""
        for _, _, held in self._steps(first - DAY, last):
            known(held)
        for day, reason in self._jumps.items():
            if first <= day <= last:
                known(reason)

    def spans(self, first: date, last: date) -> list[tuple[date, date]]:
        """The first and last day of each stretch in which bonds are, or may be, held."""
        spans: list[tuple[date, date]] = []
        for start, end, held in self._steps(first, last):
            if held != 0:
                goes_on = spans and spans[-1][1] + DAY == start
                spans.append((spans.pop()[0] if goes_on else start, end))
        return spans

    def _steps(self, first: date, last: date) -> Iterator[tuple[date, date, Quantity]]:
        days = self._days
        for at in range(bisect_right(days, first) - 1, bisect_right(days, last)):
            end = days[at + 1] - DAY if at + 1 < len(days) else last
            yield max(first, days[at]), min(last, end), self._held[at]

    def _settle(self, day: date, moves: list[Move]) -> None:
        """A day's trades count together, since a table does not give their order."""
        faults = {move: fault for move in moves if (fault := self._fault(move))}
        self.faults |= faults
        trades = [move for move in moves if isinstance(move, Trade)]
        balances = [move for move in moves if isinstance(move, Balance)]
        change, before = sum(trade.quantity for trade in trades), self._held[-1]
        held = before if isinstance(before, BondError) else before + change
        if faults:
            held = next(iter(faults.values()))
        elif balances:
            held = self._set(balances, moves, held, change)
        if isinstance(held, int) and held < 0:
            held = OutOfRangeError(
                "the position falls to {quantity} on {day}; add the purchase or the balance "
                "that is missing",
                quantity=held,
                day=day,
            )
            sales: list[Move] = [trade for trade in trades if trade.quantity < 0]
            self.faults |= dict.fromkeys(sales or balances, held)
        self._days.append(day)
        self._held.append(0 if day == self._redeemed and isinstance(held, int) else held)
        if balances and not faults:
            self._proved = len(self._held)

    def _fault(self, move: Move) -> BondError | None:
        if isinstance(move, Gap):
            return move.reason
        if isinstance(move, Trade) and move.accrued and not move.quantity:
            return BadInputError("a trade of no bonds has accrued interest; correct its quantity")
        if move.quantity and self.bond.coupons and move.day < self.bond.start:
            return OutOfRangeError(
                "{day} is before the placement date, {start}", day=move.day, start=self.bond.start
            )
        is_bought = isinstance(move, Trade) and move.quantity > 0
        if move.quantity and (
            move.day > self._redeemed or (is_bought and move.day == self._redeemed)
        ):
            return OutOfRangeError("the bonds are redeemed on {day}", day=self._redeemed)
        return None

    def _set(
        self, balances: list[Balance], moves: list[Move], traded: Quantity, change: int
    ) -> Quantity:
        """The position at the end of a day with a balance. By the trades, it is `traded`."""
        balance, before = balances[0], self._held[-1]
        day, stated = balance.day, balance.quantity
        if any(other.quantity != stated for other in balances):
            return self._refuse(
                balances, BadInputError("the balances of {day} differ; keep one", day=day)
            )
        is_first, stands_above = len(self._days) == 1, moves[0] is balance
        if (stated == before and not is_first and not balance.is_closing) or (
            stated == traded and not (is_first and stands_above)
        ):
            return traded
        if is_first:
            reason: BondError = MissingDataError(
                "nothing is known of the days before the balance of {day}; give an earlier "
                "balance, or the trades",
                day=day,
            )
        elif isinstance(traded, BondError):
            reason = traded
        else:
            reason = self.faults[balance] = BadInputError(
                "the balance of {day} is {stated}, and the trades leave {traded}; add the trade "
                "that is missing",
                day=day,
                stated=stated,
                traded=traded,
            )
        if not isinstance(traded, BondError):
            self._held[self._proved :] = [reason] * (len(self._held) - self._proved)
        if balance.is_closing:
            self._jumps[day] = reason
            return stated
        if day == self._opens:
            self.opening = balance
            self._days.append(day - DAY)
            self._held.append(stated if stated >= 0 else reason)
            self._jumps[day - DAY] = reason
            return stated + change
        self._jumps[day] = reason
        if change and not stands_above:
            doubt = BadInputError(
                "the balance of {day} may or may not include that day's trades; give the balance "
                "of the day before",
                day=day,
            )
            return self._refuse(balances, doubt)
        return stated + change

    def _refuse(self, balances: list[Balance], reason: BondError) -> BondError:
        self.faults |= dict.fromkeys(balances, reason)
        if len(self._days) == 1:
            self._held[0] = reason
        return reason
