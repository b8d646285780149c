"""The ends of a card's periods, and what is counted from them."""

from datetime import date

import pytest

from xlbond.core import BondError
from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.terms import MAX_PERIODS, Periods
from xlbond.inputs import kinds
from xlbond.inputs.cards import periods
from xlbond.inputs.cards.draft import Part
from xlbond.inputs.sections import Section

START = date(2025, 1, 15)
span = kinds.WINDOW.read


def part(runs, start=START):
    placed = {"placement_date": start} if start else {}
    return Part(Section({"periods": kinds.PERIODS.read(runs)} | placed))


def test_no_more_lengths_are_listed_than_an_issue_may_have():
    assert len(periods.lengths_of([Periods(MAX_PERIODS, Span(1))] * 2)) == MAX_PERIODS


def test_a_run_of_months_keeps_to_the_day_that_it_began_on():
    month = Span(1, Unit.MONTHS)
    lengths = (Span(6), Span(10), month, month, Span(1, Unit.YEARS), Span(1))
    days = [(1, 15), (1, 21), (1, 31), (2, 28), (3, 31)]
    assert periods.ends_of(START, lengths) == [
        *(date(2025, *day) for day in days),
        date(2026, 3, 31),
        date(2026, 4, 1),
    ]


@pytest.mark.parametrize("length", [Span(400), Span(2, Unit.YEARS)])
def test_a_period_that_ends_past_the_calendar_is_refused(length):
    with pytest.raises(BondError):
        periods.ends_of(date(9999, 1, 1), (length,))


def test_a_coupons_own_end_date_outranks_the_counted_one():
    card = part("2 x 91")
    card.set_coupons((2,), "end_date", date(2025, 7, 20))
    assert periods.ends(card) == {1: date(2025, 4, 16), 2: date(2025, 7, 20)}
    assert periods.ends(part("2 x 91", start=None)) == {}


@pytest.mark.parametrize(("end", "paid"), [(17, [17]), (18, [18, 20]), (19, [19, 20]), (20, [20])])
def test_only_a_weekend_puts_a_payment_off_and_only_until_monday(end, paid):
    """17.01.2025 is a Friday."""
    days = [n for n in range(10, 31) if periods.is_paid_on(date(2025, 1, end), date(2025, 1, n))]
    assert days == paid


@pytest.mark.parametrize(
    ("moment", "number"),
    [
        *[("91 d", 1), ("3 m", 1), ("1 y", 4), ("3 y", 12), ("1092 d", 12)],
        *[("365 d", None), ("4 m", None), ("39 m", None)],
    ],
)
def test_months_and_years_reach_a_coupon_roundly_and_days_exactly(moment, number):
    assert periods.coupon_reaching(part("12 x 91"), span(moment)) == number


def test_a_date_is_reached_exactly():
    assert periods.reaches(START, (Span(91),), 1, date(2025, 4, 16))
    assert not periods.reaches(START, (Span(91),), 1, date(2025, 4, 15))


@pytest.mark.parametrize(
    ("length", "months"),
    [("15 d", 0), ("16 d", 1), ("380 d", 12), ("381 d", 13), ("5 m", 5), ("2 y", 24)],
)
def test_a_length_in_the_nearest_whole_months(length, months):
    assert periods.round_months(span(length)) == months


@pytest.mark.parametrize(
    ("runs", "years", "coupons"),
    [
        ("6 x 182", (1,), [1, 2]),
        ("6 x 182", (2, 3), [3, 4, 5, 6]),
        ("6 x 182", (3, 4), []),
        ("24 x 30", (2,), list(range(13, 25))),
        ("2 x 8m; 2 x 4m", (1,), []),
        ("2 x 8m; 2 x 4m", (2,), []),
        ("2 x 8m; 2 x 4m; 1 x 1y", (3,), [5]),
    ],
)
def test_a_year_has_coupons_only_if_no_period_straddles_its_ends(runs, years, coupons):
    assert periods.coupons_in_years(part(runs), years) == coupons


@pytest.mark.parametrize(
    ("runs", "coupons", "a_year", "chosen"),
    [
        ("12 x 30", (3, 4, 5, 6, 7, 8, 9), 4, (3, 6, 9)),
        ("12 x 30", (3, 4, 6), 4, (3, 4, 6)),
        ("12 x 30", (3, 5, 6), 4, (3, 5, 6)),
        ("12 x 30", (3,), 4, (3,)),
        ("12 x 91", (9, 10, 11), 4, (9, 10, 11)),
        ("12 x 91", (9, 10, 11), 2, (9, 11)),
        ("12 x 91", (9, 10, 11), 12, ()),
        ("12 x 91", (8, 9, 10, 11, 12), 1, (8, 12)),
        ("91; 30; 182", (1, 2, 3), 12, (1, 2, 3)),
        ("3 x 91; 30; 3 x 182", (1, 2, 3), 12, (1, 2, 3)),
        ("12 x 7", (1, 2, 3, 4), 4, (1, 4)),
    ],
)
def test_a_frequency_thins_an_unbroken_run_of_coupons(runs, coupons, a_year, chosen):
    assert periods.at_frequency(part(runs), coupons, a_year) == chosen


def test_without_the_periods_a_frequency_thins_nothing():
    assert periods.at_frequency(Part(), (1, 2, 3), 4) == (1, 2, 3)


@pytest.mark.parametrize(("days", "is_near"), [(26, False), (27, True), (34, True), (35, False)])
def test_round_months_may_miss_the_day_by_an_eighth_of_the_time(days, is_near):
    assert periods.reaches(START, (Span(days),) * 12, 12, span("1 y")) == is_near


@pytest.mark.parametrize(("days", "is_near"), [(21, True), (20, False)])
def test_the_miss_may_be_exactly_an_eighth(days, is_near):
    """The six months from 15.03.2025 are 184 days, and an eighth of that is 23."""
    lengths = (*[Span(28)] * 5, Span(days))
    assert periods.reaches(date(2025, 3, 15), lengths, 6, span("6 m")) == is_near
