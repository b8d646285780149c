"""An issue as a card. All are illustrative."""

from datetime import date
from decimal import Decimal

import pytest

from tests.inputs.test_card_wordings import rows
from xlbond.inputs import kinds
from xlbond.inputs.cards import card_cell, read_card, write_card

MARCH, APRIL = date(2025, 3, 1), date(2025, 4, 1)


@pytest.mark.parametrize(
    ("kind", "value", "cell"),
    [
        (kinds.FLAG, True, "yes"),
        (kinds.FLAG, False, "no"),
        (kinds.COUNTS, [4], 4),
        (kinds.COUNTS, [4, 8], "4; 8"),
        (kinds.DATES, [MARCH, APRIL], "01.03.2025; 01.04.2025"),
        (kinds.RATE, None, None),
        (kinds.RATE, Decimal(0), Decimal(0)),
        (kinds.RATE, Decimal("1.99"), "1.99%"),
        (kinds.RATE, Decimal(2), Decimal(2)),
        (kinds.SPREAD, Decimal(-2), Decimal(-2)),
        (kinds.SPREAD, Decimal(50), "50%"),
        (kinds.PRICE, Decimal(500), Decimal(500)),
        (kinds.PRICE, Decimal("500.01"), "500.01%"),
        (kinds.MONEY, None, None),
        (kinds.MONEY, Decimal("1.5"), Decimal("1.5")),
        (kinds.MONEY, Decimal("41.14"), Decimal("41.14")),
        (kinds.MONEY, Decimal("41.145"), Decimal("41.1450")),
        (kinds.MONEY, Decimal("41.1451"), Decimal("41.1451")),
        (kinds.RATE, Decimal("16.125"), Decimal("16.125")),
    ],
)
def test_a_value_is_written_so_that_it_can_be_read_only_one_way(kind, value, cell):
    assert repr(card_cell(kind, value)) == repr(cell)


@pytest.mark.parametrize(
    "card",
    [
        [["edition date", MARCH], ["rate", 18], ["next edition", APRIL], ["rate", 17]],
        [["rate", 18], ["next correction", "yes"], ["rate", 17]],
        [
            ["edition date", MARCH],
            ["rate", 18],
            ["next correction", "yes"],
            ["edition date", MARCH],
            ["rate", 17],
        ],
        [["coupon", "rate", "amount"], [1, 18, None], [2, None, 41]],
        [["coupon", "amount"], [1, 41]],
        [["coupon", "rate"], [1, None]],
    ],
)
def test_editions_corrections_and_tables_are_written_as_they_were_typed(card):
    issue = read_card([[cell or "-" for cell in row] for row in card])
    assert write_card(issue) == card


def test_a_card_is_written_in_the_language_asked_for():
    issue = read_card(rows("rate | 18 // coupon | amount // 1 | 41"))
    assert write_card(issue, "ru") == [["ставка", 18], ["купон", "сумма"], [1, 41]]
