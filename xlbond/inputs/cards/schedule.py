"""Coupon periods from any of a count, a length, a frequency, a maturity and the coupons' dates.

Every schedule that the lines could mean is tried against all of them, and one must be left.
"""

from calendar import MONDAY
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby
from typing import Any

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.core.terms import MAX_PERIODS, Periods
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Part, Said
from xlbond.inputs.cards.periods import (
    day_of,
    ends_of,
    is_paid_on,
    lengths_of,
    reaches,
    round_months,
)
from xlbond.inputs.cards.phrase import unclear

LINES = ("count", "run", "length", "frequency", "period_start", "period_end", "payday", "maturity")
_USUAL_DAYS = {12: 30, 4: 91, 2: 182, 1: 364}
"""The length that issuers give a period, by the number of periods in a year."""
_RARER_DAYS = {12: (31,), 4: (90, 92), 2: (180, 183, 184), 1: (360, 365)}
_ANY_START = date(2001, 1, 1)
_LAST = -1


@dataclass(frozen=True)
class _Stated:
    start: date
    count: int | None
    runs: list[Said]
    length: Span | None
    frequency: int | None
    days_of_month: set[int]
    own: dict[int, Span]
    """The lengths that are given for particular periods."""
    ends: list[tuple[int, date | Span]]
    paydays: list[tuple[int, date]]

    @property
    def counts(self) -> set[int]:
        """Empty if it is not given. "11 по 91 дню" may or may not count an odd first period."""
        odd = sum(span != self.length for span in self.own.values())
        stated = [{self.count}] if self.count else []
        for run in self.runs:
            stated.append({run.value + max(odd, 1)} if run.whens else {run.value, run.value + odd})
        return (set.intersection(*stated) or {0}) if stated else set()

    @property
    def maturity(self) -> date | None:
        days = (day_of(self.start, end) for n, end in (*self.ends, *self.paydays) if n == _LAST)
        return next(days, None)

    def usual_lengths(self) -> list[Span]:
        if self.length:
            return [self.length]
        if self.counts == {1} and not self.frequency and self.maturity:
            return [Span(max((self.maturity - self.start).days, 1))]
        times = [self.frequency] if self.frequency else _USUAL_DAYS
        months = [Span(12 // n, Unit.MONTHS) for n in times]
        return months if self.days_of_month else [*(Span(_USUAL_DAYS[n]) for n in times), *months]

    def rarer_lengths(self) -> list[Span]:
        if self.length or self.days_of_month:
            return []
        times = [self.frequency] if self.frequency else _RARER_DAYS
        return [Span(days) for n in times for days in _RARER_DAYS[n]]

    def schedules(self, usual: Span) -> Iterator[tuple[Span, ...]]:
        """With each number of periods that could reach the maturity."""
        counts = sorted(self.counts)
        if not counts and self.maturity:
            left = self.maturity - ends_of(self.start, tuple(self.own.values()))[-1]
            days = usual.count if usual.unit is Unit.DAYS else round_months(usual) * 365 // 12
            near = len(self.own) + left.days // days
            counts = list(range(near - 3 - near // 50, near + 3))
        for count in counts:
            if 0 < count <= MAX_PERIODS:
                *lengths, last = (self.own.get(number, usual) for number in range(1, count + 1))
                yield *lengths, self.own.get(_LAST, last)

    def allows(self, lengths: tuple[Span, ...]) -> bool:
        count, days = len(lengths), ends_of(self.start, lengths)
        numbers = [*self.own, *(number for number, _ in (*self.ends, *self.paydays))]
        months = self.length and self.frequency and round_months(self.length) * self.frequency
        return (
            (not self.counts or count in self.counts)
            and max(numbers, default=0) <= count
            and months in (None, 12)
            and self.days_of_month <= {days[-1].day}
            and all(lengths[n if n == _LAST else n - 1] == span for n, span in self.own.items())
            and all(
                reaches(self.start, lengths, count if n == _LAST else n, end)
                for n, end in self.ends
            )
            and all(is_paid_on(days[number], day) for number, day in self.paydays)
        )

    def with_dated_lengths(self) -> "_Stated":
        """A period between two known days has its own length.

        A payment on a Monday may have been put off by a weekend, so it ends no period. Nor does
        the first of a list, if a whole period could have ended before it.
        """
        paid = [(number, day) for number, day in self.paydays if day.weekday() != MONDAY]
        days = {0: self.start} | {
            number: day_of(self.start, end) for number, end in (*paid, *self.ends)
        }
        lengths = {n: (day - days[n - 1]).days for n, day in days.items() if n - 1 in days}
        if 1 in dict(paid) and 2 in lengths and lengths[1] >= 2 * lengths[2]:
            return self
        return replace(
            self, own={n: Span(n_days) for n, n_days in lengths.items() if n_days > 0} | self.own
        )


def _disagreement(part: Part) -> BadInputError:
    rows = sorted({said.line.number for name in LINES for said in part.all(name)})
    return BadInputError(
        "the periods and the maturity do not agree (lines {rows}); correct one of them", rows=rows
    )


def _unplaced() -> BadInputError:
    return BadInputError("'{label}' is missing", label=Text("placement date"))


def _one(part: Part, values: list[Any]) -> Any:
    if len(set(values)) > 1:
        raise _disagreement(part)
    return values[0] if values else None


def _numbers(said: Said) -> tuple[int, ...]:
    """Before the periods are known, a line can name them only by their numbers, or the last."""
    for when in said.whens:
        is_numbered = when.tag in ("COUPONS", "ONWARD", "rest") and not isinstance(when.value, date)
        if not is_numbered and (when.tag, when.value or 1) != ("LAST", 1):
            raise unclear(when)
    return said.coupons or ((_LAST,) if said.is_for("LAST") else ())


def _own_lengths(part: Part) -> dict[int, Span]:
    own: dict[int, Span] = {}
    for said in part.all("length"):
        if any(own.setdefault(number, said.value) != said.value for number in _numbers(said)):
            raise _disagreement(part)
    return own


def _stated(part: Part) -> _Stated:
    start = part.section.values.get("placement_date")
    ends = [(_LAST, said.value) for said in part.all("maturity")]
    ends += [(max(_numbers(said), default=_LAST), said.value) for said in part.all("period_end")]
    ends += [
        (min(said.coupons) - 1, said.value) for said in part.all("period_start") if said.coupons
    ]
    paydays = [(max(_numbers(said)), said.value) for said in part.all("payday") if _numbers(said)]
    if not start and any(isinstance(moment, date) for _, moment in (*ends, *paydays)):
        raise _unplaced()
    if "maturity_date" in part.section.values and start:
        ends.insert(0, (_LAST, part.section.values["maturity_date"]))
    own = _own_lengths(part)
    for said in part.all("length"):
        first = min((when.value for when in said.whens if when.tag == "ONWARD"), default=2)
        dated = {number for number, _ in (*ends, *paydays)}
        missing = set(range(1, first)) - own.keys() - dated
        if missing and (said.is_for("rest") or said.is_for("ONWARD")) and _LAST not in own:
            raise BadInputError("give the same for coupon {numbers}", numbers=sorted(missing))
    length = _one(part, [said.value for said in part.all("length") if not _numbers(said)])
    frequency = _one(part, [said.value for said in part.all("frequency")])
    count = _one(part, [said.value for said in part.all("count")])
    days = {said.value for said in part.all("day_of_month")}
    return _Stated(
        start or _ANY_START,
        count,
        part.all("run"),
        length,
        frequency,
        days,
        own,
        _joined(ends),
        paydays,
    )


def _joined(ends: list[tuple[int, date | Span]]) -> list[tuple[int, date | Span]]:
    """Some tables start each period on the day after the one before it ends."""
    days_after = {
        (number, end + timedelta(1)) for number, end in ends if isinstance(end, date) and number > 0
    }
    return [end for end in ends if end not in days_after]


def settle_periods(part: Part) -> Text | None:
    """Gives a line on how the periods were understood, if they were derived."""
    values, stated = part.section.values, _stated(part)
    if "periods" in values:
        given = lengths_of(values["periods"])
        odd = {*stated.own, *([len(given)] if _LAST in stated.own else [])}
        usual = {span for number, span in enumerate(given, start=1) if number not in odd}
        is_free = not (stated.length or stated.frequency)
        if not (is_free or usual <= {*stated.usual_lengths()}) or not stated.allows(given):
            raise _disagreement(part)
        return None
    if not any(map(part.all, LINES[:-1])) or part.by_coupon("end_date"):
        if stated.maturity:
            if "placement_date" not in values:
                raise _unplaced()
            part.set("maturity_date", stated.maturity)
        return None
    runs = _only_schedule(part, stated)
    if "placement_date" not in values and _rests_on_the_start(stated, runs):
        raise _unplaced()
    part.set("periods", runs)
    return Text("the periods were read as {periods}", periods=kinds.PERIODS.write(runs))


def _rests_on_the_start(stated: _Stated, runs: tuple[Periods, ...]) -> bool:
    """How many days some months have, and on what day they end, depends on when they begin."""
    terms = {end.unit is Unit.DAYS for _, end in stated.ends if isinstance(end, Span)}
    if all(run.length.unit is Unit.DAYS for run in runs):
        return False in terms and not stated.length
    return True in terms or bool(stated.days_of_month)


def _fitting(stated: _Stated, usual: list[Span]) -> list[tuple[Periods, ...]]:
    """Schedules that end on the same days are one."""
    found: dict[tuple[date, ...], tuple[Periods, ...]] = {}
    for span in usual:
        for lengths in filter(stated.allows, stated.schedules(span)):
            runs = tuple(Periods(len(list(same)), length) for length, same in groupby(lengths))
            found.setdefault(tuple(ends_of(stated.start, lengths)), runs)
    return list(found.values())


def _only_schedule(part: Part, stated: _Stated) -> tuple[Periods, ...]:
    listed = {*stated.own, *(number for number, _ in (*stated.ends, *stated.paydays))} - {0}
    if not stated.counts and len(listed) > 1 and listed == set(range(1, len(listed) + 1)):
        stated = replace(stated, count=len(listed)) if not stated.length else stated
    has_length = (
        stated.length
        or stated.frequency
        or listed >= set(range(1, max(stated.counts, default=2) + 1))
    )
    if not ((stated.counts and has_length) or (stated.maturity and (has_length or stated.counts))):
        raise BadInputError(
            "the periods need two of these: their number, their length, the maturity"
        )
    usual = stated.usual_lengths()
    fitting = (
        _fitting(stated, usual)
        or _fitting(stated.with_dated_lengths(), usual)
        or _fitting(stated, stated.rarer_lengths())
    )
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        raise BadInputError(
            "the periods could be {first} or {second}; give the length of a period",
            first=kinds.PERIODS.write(fitting[0]),
            second=kinds.PERIODS.write(fitting[1]),
        )
    if len(usual) == 2:
        raise BadInputError(
            "periods of neither {first} nor {second} end at the maturity; give their lengths",
            first=str(usual[0]),
            second=str(usual[1]),
        )
    raise _disagreement(part)
