"""The ends of a card's periods, and what can be counted from them."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import accumulate, groupby, islice

from xlbond.core.basics.calendars import Span, Unit, outside_calendar
from xlbond.core.terms import MAX_PERIODS, Periods
from xlbond.inputs.cards.draft import Part

_SATURDAY = 5


def lengths_of(runs: Sequence[Periods]) -> tuple[Span, ...]:
    return tuple(islice((run.length for run in runs for _ in range(run.count)), MAX_PERIODS))


@lru_cache(maxsize=64)
def ends_of(start: date, lengths: tuple[Span, ...]) -> list[date]:
    """The start, and then each period's end. A run of months keeps to the day that it began on."""
    from dateutil.relativedelta import relativedelta

    days = [start]
    try:
        for is_days, spans in groupby(lengths, lambda span: span.unit is Unit.DAYS):
            first = days[-1]
            totals = accumulate(span.count if is_days else round_months(span) for span in spans)
            days += [first + (timedelta(n) if is_days else relativedelta(months=n)) for n in totals]
    except (OverflowError, ValueError):
        raise outside_calendar() from None
    return days


def day_of(start: date, moment: date | Span) -> date:
    return moment if isinstance(moment, date) else ends_of(start, (moment,))[-1]


def _lengths(part: Part) -> tuple[Span, ...]:
    values = part.section.values
    return lengths_of(values.get("periods", ())) if "placement_date" in values else ()


def ends(part: Part) -> dict[int, date]:
    """The day on which each coupon's period ends, as far as this part of the card tells."""
    counted = ends_of(part.section.values.get("placement_date"), _lengths(part))[1:]
    return dict(enumerate(counted, start=1)) | part.by_coupon("end_date")


def is_paid_on(end: date, day: date) -> bool:
    """A payment that falls on a weekend is made on the Monday."""
    return day == end or (end.weekday() >= _SATURDAY and (day - end).days == 7 - end.weekday())


def reaches(start: date, lengths: tuple[Span, ...], count: int, moment: date | Span) -> bool:
    """Whether so many periods end at a moment. Twelve of 91 days are commonly called 3 years."""
    end, day = ends_of(start, lengths)[count], day_of(start, moment)
    if end == day or isinstance(moment, date) or moment.unit is Unit.DAYS:
        return end == day
    is_near = abs(end - day) <= (day - start) / 8  # Six periods of 45 days are not 6 months.
    return is_near and sum(map(round_months, lengths[:count])) == round_months(moment)


def coupon_reaching(part: Part, moment: Span) -> int | None:
    lengths = _lengths(part)
    start = part.section.values.get("placement_date", date.min)
    counts = range(1, len(lengths) + 1)
    return next((count for count in counts if reaches(start, lengths, count, moment)), None)


def round_months(span: Span) -> int:
    if span.unit is Unit.DAYS:
        return round(span.count * 12 / 365)
    return span.count * (12 if span.unit is Unit.YEARS else 1)


def coupons_in_years(part: Part, years: tuple[int, ...]) -> list[int]:
    """The coupons of these years of the bond's life, or none if a period straddles two years."""
    months = [0, *accumulate(map(round_months, _lengths(part)))]
    if not all(12 * year in months and 12 * (year - 1) in months for year in years):
        return []
    return [n for n, start in enumerate(months[:-1], 1) if start // 12 + 1 in years]


def at_frequency(part: Part, coupons: tuple[int, ...], a_year: int) -> tuple[int, ...]:
    """Of monthly coupons from the 27th on, a quarterly repayment goes with every third."""
    lengths = _lengths(part)
    if not lengths or len(coupons) <= coupons[-1] - coupons[0]:
        return coupons
    step, odd = divmod(12 // a_year, round_months(lengths[len(lengths) // 2]) or 1)
    return () if odd else coupons[::step]
