"""A whole card, and the tables with xlbond's own headings. All are illustrative."""

from datetime import date

import pytest

from tests.inputs.cards.cases import RATED, cases, check
from tests.inputs.test_card_wordings import rows
from xlbond.core import BondError
from xlbond.inputs.cards import read_card


def readings(card):
    told = []
    read_card(rows(card), told)
    return list(map(str, told))


@pytest.mark.parametrize(
    ("card", "expected"),
    [
        ("Берёза // rate | 18", []),
        ("Расчёт купона // rate | 18", ["not used: 'Расчёт купона'"]),
        ("rate | 18 // Рейтинг | AA // Рейтинг | A", ["not used: 'Рейтинг'"]),
        ("name | Кедр // note | берёза", []),
        ("name | ставка 17%", []),
    ],
)
def test_what_is_unused_is_listed_once_and_a_harmless_title_not_at_all(card, expected):
    assert readings(card) == expected


def test_a_title_in_another_currency_is_refused():
    with pytest.raises(BondError, match="CNY"):
        readings(f"Облигации в юанях // {RATED}")


@cases(
    RATED,
    """
    coupon | rate // 1-2 | 17 => coupon | through | rate // 1 | 2 | 17
    coupon | rate // 1 | 17 // 2 | - => coupon | rate | amount // 1 | 17 // 2
    coupon | | rate | note // 1 | | 17 | берёза => coupon | rate // 1 | 17 ~ not used: 'берёза'
    coupon | rate // 1 | 17 | берёза => coupon | rate // 1 | 17 ~ not used: 'берёза'
    nominal date | nominal | note // 14.01.2026 | 900 | берёза => ~ not used: 'берёза'
    coupon | rate | note // 1 | 17 | - => coupon | rate // 1 | 17
    coupon | rate // 1 | 17 // * по приказу => coupon | rate // 1 | 17 ~ not used: '* по приказу'
    coupon | amortisation, руб. // 11 | 250 => coupon | repayment // 11 | 250
    coupon | repayment, % // 11 | 25 => coupon | amortisation // 11 | 25
    coupon | rate // 1 | 17 | 16 => ! '16' stands under no heading
    coupon | rate // 1 | 17 | до оферты => ! may bear on a figure
    coupon | rate | note // 1 | 17 | 16 => ! may bear on a figure
    coupon | rate // 1 | 17 // берёза => ! card row 7: coupon
    coupon | rate // 1 | 17 // * до оферты => ! card row 7
    coupon | rate // 1 | 17 // - | - => ! 'coupon' is missing
    coupon | rate // 1 | 17 // - | => ! 'coupon' is missing
    coupon | rate // 1 | по приказу => ! card row 6
    coupon | rate // | 17 => ! 'coupon' is missing
    coupon | rate // 1 | 17-18 => ! card row 6: rate: '17-18'
    coupon | rate // 1.5 | 17 => ! card row 6: coupon:
    coupon | rate | ставка // 1 | 17 | 17 => ! two columns are headed 'rate'
    coupon | rate | amuont // 1 | 17 | 41 => ! did you mean amount
    С купона | rate // 5 | 17 => ! give the first and the last coupon
    offer | date // put | 14.01.2026 // * по приказу => ! card row 7: offer
    offer | date | price // put | 14.01.2026 | 101 руб. => ! card row 6: price
    nominal date | nominal | Дней // 14.01.2026 | 1000 | 91 => ! unknown label 'Дней'
""",
)
def test_every_cell_of_an_own_table_is_read_listed_or_refused(case):
    check(case)


@cases(
    RATED,
    """
    coupon | rate // 1 | 17% годовых фиксированная => coupon | rate // 1 | 17
    coupon | rate // последний | 17 => coupon | rate // 12 | 17
    coupon | rate | Дней // 1 | 17 | 91 => coupon | rate // 1 | 17
    coupon | rate // 1 | 17 кроме => ! '17 кроме' is not a number
    coupon | rate | Дней // 1 | 17 кроме | 91 => ! is not understood
    coupon | rate // 1 | 0,17 // 2 | 16 => ! mixes two scales
    Оферта | Дата | Цена // put | 14.01.2026 | по номиналу => Оферта | 14.01.2026 по номиналу
    Амортизация // Период | Процент // 10 | 25 // Купон 11 | Размер // 11 | 25 => ! card row
""",
)
def test_an_own_table_that_cannot_be_read_plainly_is_read_in_words(case):
    check(case)


def test_a_refused_cell_is_the_only_error_of_its_row_and_a_refused_heading_of_its_table():
    for card in ("coupon | rate // 1.5 | 17", "coupon | rate | amuont // 1 | 17 | 41"):
        with pytest.raises(BondError, match=r"^card row"):
            readings(card)


@pytest.mark.parametrize("cell", [16, date(2025, 4, 16), True])
def test_a_value_that_is_no_text_needs_a_heading(cell):
    with pytest.raises(BondError, match="stands under no heading"):
        read_card([["coupon", "rate", None], [1, 17, cell]])
