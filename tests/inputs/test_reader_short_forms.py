"""Headings and words that a report cuts short."""

import pytest

from xlbond.inputs.reader.contents import numbers_columns
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.roles import claim_of, date_claim, squeezed


@pytest.mark.parametrize(
    ("short", "whole"),
    [
        ("Ост., шт", "Остаток, шт"),
        ("Купл., шт", "Куплено, шт"),
        ("Дата закл.", "Дата заключения"),
        ("Дата пост.", "Дата поставки"),
        ("Sttl Dt", "Settlement date"),
        ("Trd Dt", "Trade date"),
        ("Разд.", "Раздел"),
    ],
)
def test_a_short_heading_means_what_the_whole_one_does(short, whole):
    assert claim_of(short).role == claim_of(whole).role


def test_dates_under_t_are_those_of_the_trade_and_under_t_plus_one_of_its_settlement():
    assert date_claim(squeezed("Т")) == date_claim("датасделки")
    assert date_claim(squeezed("Т+1")) == date_claim("датапоставки")


@pytest.mark.parametrize(
    ("row", "is_numbering"),
    [
        (["А", "Б", 1, 2], True),
        ([None, "А", 1, 2], True),
        (["Г", 1, 2], False),
        ([1, "А", 2], False),
    ],
)
def test_an_official_form_letters_its_first_columns(row, is_numbering):
    assert numbers_columns(row) is is_numbering


def test_three_letters_do_not_tell_a_purchase_from_a_coupon():
    assert operation_in("Куп.") is None
    assert operation_in("Куп. доход") is Operation.COUPON
