"""Working days, the depository's operating days and gold fixing days."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import cache

from xlbond.core.basics.checks import as_date, as_member, as_whole
from xlbond.core.basics.errors import BadInputError, OutOfRangeError

DAY = timedelta(days=1)
FIRST_DATE = date(1950, 1, 1)
LAST_DATE = date(2199, 12, 31)

# Days off that the holidays package takes for working days.
_ALSO_OFF = frozenset({date(2014, 3, 10), date(2020, 6, 24), date(2020, 7, 1)})

# Days off on which the depository operated, as the exchange's record dates show.
_DEPOSITORY_OPEN = frozenset(
    date(year, month, day)
    for year, days in {
        2024: [(12, 30)],
        2025: [(1, 3), (1, 6), (1, 8), (5, 2), (5, 8), (6, 13), (11, 3)],
        2026: [(1, 5), (1, 6), (1, 8), (1, 9), (3, 9), (5, 11)],
    }.items()
    for month, day in days
)


def within_calendar(day: date) -> date:
    if not FIRST_DATE <= day <= LAST_DATE:
        raise outside_calendar()
    return day


def outside_calendar() -> OutOfRangeError:
    return OutOfRangeError(
        "dates must lie between {first} and {last}", first=FIRST_DATE, last=LAST_DATE
    )


def check_order(first: date | None, last: date | None) -> None:
    if first and last and first > last:
        raise BadInputError(
            "the first date, {first}, is after the last, {last}", first=first, last=last
        )


def days_between(first: date, last: date) -> list[date]:
    """Every day from `first` through `last`."""
    return [first + timedelta(n) for n in range((last - first).days + 1)]


@dataclass(frozen=True)
class Calendar:
    is_open: Callable[[date], bool]

    def following(self, day: date) -> date:
        """The same day if it is open, else the next open one."""
        return day if self.is_open(day) else self.add(day, 1)

    def add(self, day: date, count: int) -> date:
        """The `count`th open day after `day`, or before it if `count` is negative."""
        step = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day = within_calendar(day + step)
            while not self.is_open(day):
                day += step
        return day

    def open_days(self, first: date, last: date) -> list[date]:
        return [day for day in days_between(first, last) if self.is_open(day)]


class DayKind(StrEnum):
    WORKING = "working"
    OFF = "off"
    DEPOSITORY = "depository"
    """A day off on which the depository operates."""


class Calendars:
    """The Russian calendars, with a user's corrections."""

    def __init__(
        self,
        corrections: Mapping[date, DayKind] | None = None,
        decreed_years: Collection[int] = (),
    ) -> None:
        self._corrections = {
            as_date(day): as_member(DayKind, kind) for day, kind in (corrections or {}).items()
        }
        self._decreed_years = frozenset(decreed_years)
        self.working = Calendar(self._is_working)
        self.depository = Calendar(self._is_operating)

    def is_provisional(self, day: date) -> bool:
        """Whether the government has yet to decree that year's moved days off."""
        return day.year > _last_decreed_year() and day.year not in self._decreed_years

    def _correction(self, day: date) -> DayKind | None:
        """Every answer passes here, so a subclass that lacks its corrections can refuse."""
        return self._corrections.get(day)

    def _is_working(self, day: date) -> bool:
        if kind := self._correction(day):
            return kind is DayKind.WORKING
        return day in _working_days(day.year)

    def _is_operating(self, day: date) -> bool:
        if kind := self._correction(day):
            return kind is not DayKind.OFF
        return day in _DEPOSITORY_OPEN or day in _working_days(day.year)


# `holidays` is imported on first use: it takes as long as xlwings, and accrual needs no calendar.


@cache
def _working_days(year: int) -> frozenset[date]:
    from holidays import country_holidays

    russia = country_holidays("RU", years=(year - 1, year, year + 1))
    days = days_between(date(year, 1, 1), date(year, 12, 31))
    return frozenset(filter(russia.is_working_day, days)) - _ALSO_OFF


@cache
def _last_decreed_year() -> int:
    from holidays.countries.russia import RussiaStaticHolidays

    return max(RussiaStaticHolidays.special_public_holidays)


@cache
def _english_holidays(year: int) -> frozenset[date]:
    from holidays import country_holidays

    return frozenset(country_holidays("GB", subdiv="ENG", years=year))


WEEKDAYS = Calendar(lambda day: day.weekday() < 5)
GOLD_FIXING = Calendar(lambda day: day.weekday() < 5 and day not in _english_holidays(day.year))


class Unit(StrEnum):
    DAYS = "d"
    WORKING_DAYS = "wd"
    MONTHS = "m"
    YEARS = "y"


@dataclass(frozen=True)
class Span:
    """A length of time as a document states it: 5 days, 7 working days, 3 months."""

    count: int
    unit: Unit = Unit.DAYS

    def __post_init__(self) -> None:
        object.__setattr__(self, "count", as_whole(self.count))
        object.__setattr__(self, "unit", as_member(Unit, self.unit))

    def after(self, day: date, working: Calendar) -> date:
        if self.unit is Unit.WORKING_DAYS:
            return working.add(day, self.count)
        try:
            if self.unit is Unit.DAYS:
                return within_calendar(day + timedelta(self.count))
            from dateutil.relativedelta import relativedelta

            months = self.count * (12 if self.unit is Unit.YEARS else 1)
            return within_calendar(day + relativedelta(months=months))
        except (OverflowError, ValueError):
            raise outside_calendar() from None

    def before(self, day: date, working: Calendar) -> date:
        return Span(-self.count, self.unit).after(day, working)

    def __str__(self) -> str:
        return f"{self.count} {self.unit}"
