"""Which coupons the words of a line mean, in the bond of `cases` with a put after coupon 4."""

from datetime import date

import pytest

from xlbond.core import BondError
from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.terms import Periods
from xlbond.inputs.cards.draft import Part, Said
from xlbond.inputs.cards.timing import coupons_of
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.sections import Section

START, SECOND, FOURTH = date(2025, 1, 15), date(2025, 7, 16), date(2026, 1, 14)
YEAR = Span(1, Unit.YEARS)


def meant(*whens, **terms):
    bond = {"placement_date": START, "periods": (Periods(12, Span(91)),), "put_after_coupon": (4,)}
    tokens = tuple(Token(tag, "words", value) for tag, value in whens)
    return coupons_of(Part(Section(bond | terms)), Said(None, None, tokens))


@pytest.mark.parametrize(
    ("tag", "value", "first", "last"),
    [
        ("COUPONS", (13, 14), 13, 14),
        ("ONWARD", 9, 9, 12),
        ("ONWARD", FOURTH, 4, 12),
        ("BETWEEN", (SECOND, FOURTH), 2, 4),
        ("LAST", None, 12, 12),
        ("LAST", 3, 10, 12),
        ("AT_END", None, 12, 12),
        ("YEARS", (2,), 5, 8),
        ("YEARS_ON", 2, 5, 12),
        ("YEARS_ON", 3, 9, 12),
        ("TO_PUT", None, 1, 4),
        ("PAST_PUT", None, 5, 12),
        ("TIMED", YEAR, 1, 4),
        ("RANGE", (None, FOURTH), 1, 4),
        ("RANGE", (START, FOURTH), 1, 4),
        ("RANGE", (SECOND, FOURTH), 3, 4),
        ("RANGE", (SECOND, None), 3, 12),
        ("DATE", FOURTH, 4, 4),
        ("AGE", YEAR, 4, 4),
        ("DAYS", (Span(91), Span(182)), 1, 2),
    ],
)
def test_each_way_of_naming_coupons(tag, value, first, last):
    assert meant((tag, value)) == tuple(range(first, last + 1))


@pytest.mark.parametrize(
    ("tag", "value", "terms"),
    [
        ("ONWARD", 13, {}),
        ("YEARS", (4,), {}),
        ("YEARS_ON", 2, {"periods": (Periods(4, Span(250)),)}),
        ("TO_PUT", None, {"put_after_coupon": ()}),
        ("TO_PUT", None, {"put_after_coupon": (4, 8)}),
        ("PERCENT", 1, {}),
    ],
)
def test_words_that_name_no_coupon_are_refused(tag, value, terms):
    with pytest.raises(BondError, match="not clear which coupons 'words'"):
        meant((tag, value), **terms)


@pytest.mark.parametrize(
    ("when", "day"), [(("DATE", date(2025, 7, 17)), "2025-07-17"), (("AGE", Span(92)), "92 d")]
)
def test_a_day_must_end_a_period(when, day):
    with pytest.raises(BondError, match=f"periods ends on {day};"):
        meant(when)


def test_two_ways_of_naming_the_coupons_must_agree():
    assert meant(("COUPONS", (4,)), ("DATE", FOURTH), ("COUPONS", (4,))) == (4,)
    for whens in [[("COUPONS", (2,)), ("DATE", FOURTH)], [("rest", None)]]:
        with pytest.raises(BondError, match="says otherwise"):
            meant(*whens)


@pytest.mark.parametrize("last", ["LAST", "AT_END"])
def test_the_last_coupon_adds_to_those_that_are_numbered(last):
    assert meant(("COUPONS", (8,)), (last, None), ("rest", None), ("CURRENT", None)) == (8, 12)


def test_several_coupons_may_each_be_named_twice():
    whens = ("COUPONS", (2,)), ("DATE", SECOND), ("COUPONS", (4,)), ("DATE", FOURTH)
    assert meant(*whens) == (2, 4)


def test_the_last_coupon_is_the_highest_whatever_the_order_of_the_rows():
    part = Part()
    part.set_coupons((4,), "end_date", FOURTH)
    part.set_coupons((2,), "end_date", SECOND)
    assert coupons_of(part, Said(None, None, (Token("LAST", ""),))) == (4,)
