"""Tables in the card's own words. All are illustrative."""

import pytest

from tests.inputs.cards.cases import BOND, PLACED, RATED, cases, check
from xlbond.core import BondError
from xlbond.inputs.cards import read_card


@cases(
    BOND,
    """
    Период | Ставка // 3 | 17 => coupon | rate // 3 | 17
    Период | Ставка // 3-4 | 17 => coupon | through | rate // 3 | 4 | 17
    Период | Ставка // последний | 17 => coupon | rate // 12 | 17
    Период | | Ставка // 3 | | 17 // 4 | | - => coupon | rate // 3 | 17
    Номер года | Ставка // 2 | 17 => coupon | through | rate // 5 | 8 | 17
    С периода | По период | Ставка // 3 | 4 | 17 => coupon | through | rate // 3 | 4 | 17
    С года | По год | Ставка // 2 | 3 | 17 => coupon | through | rate // 5 | 12 | 17
    Дата окончания | Номер периода | Ставка // 15.10.2025 | 3 | 17 => Ставка 3 купона | 17%
    Дата выплаты | Ставка // 16.04.2025 | 17 // 16.07.2025 | 16 => coupon | rate // 1 | 17 // 2 | 16
    Период | Ставка // 1 | 17 // Итого | 1 // | 16 => coupon | rate // 1 | 17 // 2 | 16
    Период | Ставка // 3 | 17 // Итого | 17 => coupon | rate // 3 | 17 ~ not used: 'Итого'
    Период | Ставка // 3 | 0,17 // 4 | 16 => ! mixes two scales
    Период | Ставка // 3 | 17 кроме => ! card row 5: Ставка: 'кроме'
    С периода | Ставка // 3 | 17 => ! give the first and the last coupon
    С купона | Процент // 3 | 17% => ! give the first and the last coupon
    По период | Ставка // 3 | 17 => ! give the first and the last coupon
    По купон | Процент // 3 | 17% => ! give the first and the last coupon
    С периода | По период | Ставка // 3 | 2 | 17 => ! it is not clear which coupons
    С года | По купон | Ставка // 2 | 3 | 17 => ! it is not clear which coupons
    С года | Ставка // 2 | 17 => ! give the first and the last coupon
    По год | Ставка // 2 | 17 => ! give the first and the last coupon
    С | Ставка // 2 | 17 => ! give the first and the last coupon
    С | Ставка // 2 | 17 // Итого | 1 => ! give the first and the last coupon
    С периода | По период | Ставка // 1 | 1 | 18 // | 2 | 17 => coupon | rate // 1 | 18 // 2 | 17
    Период | Ставка // 3 | 17 // 4 | определяется эмитентом => coupon | rate // 3 | 17
    С | Ставка // 15.01.2025 | 17 => coupon | rate // 1 | 17
    С | По | Ставка // 3 | 4 | 17 => coupon | through | rate // 3 | 4 | 17
    Номер | С периода | Ставка // 1 | 5 | 17 => ! give the first and the last coupon
    Номер | Номер периода | Ставка // 1 | 3 | 17 => ! it is not clear which coupons
    Номер | Номер периода | Ставка // 3 | 3 | 17 => coupon | rate // 3 | 17
    Период | Ставка // 1 | 17 // | 16 => coupon | rate // 1 | 17 // 2 | 16
    Период | Ставка // 5 | 17 // | 16 => ! card row 6: 'coupon' is missing
    Период | Ставка // 5 | 17 // - | - => coupon | rate // 5 | 17
    Период | Ставка // 1 | #N/A => ! the cell holds the error #N/A
""",
)
def test_a_row_is_for_the_coupons_of_its_key_or_else_of_its_place(case):
    check(case)


@cases(
    RATED,
    """
    Период | Ставка // 3 | 17 | берёза => coupon | rate // 3 | 17 ~ not used: 'берёза'
    Период | Ставка | Примечание // 3 | 17 | берёза => coupon | rate // 3 | 17 ~ used: 'берёза'
    Период | Ставка | Статус // 3 | 17 | выплачено => coupon | rate // 3 | 17 ~ used: 'Статус'
    Период | Ставка | Статус // 3 | 17 | отменена => ! 'отменена' may bear on a figure
    Период | Ставка // 3 | 17 | до оферты => ! 'до оферты' may bear on a figure
""",
)
def test_a_note_beside_a_row_is_listed_unless_it_may_bear_on_a_figure(case):
    check(case)


@cases(
    RATED,
    """
    Период | Доля // 11 | 25% => coupon | amortisation // 11 | 25
    Номер | Дата | Доля // 1 | 13.10.2027 | 25% => coupon | amortisation // 11 | 25
    С купона | По | Доля // 9 | 12 | 25% => coupon | through | amortisation // 9 | 12 | 25
    С периода | По период | Доля // 9-й | 12-й | 25% => Амортизация | по 25% в 9-12 купоны
    Период | Доля // 1 | 10% // | 25% => ! does not say plainly
    Дата | Доля // 13.10.2027 | берёза => ! card row 6
    Период | Доля, руб. // 10 | 1,250 // 11 | 1,5% => ! '1,250'
    Доля | Период // 25% | 11 => ! card row
    Дата | Период | Доля // 13.10.2027 | 11 | 25% => coupon | amortisation // 11 | 25
    Дата | Доля // 1001-й день | 25% => coupon | amortisation // 11 | 25
    Амортизация // Период | Процент // 11 | 25% => coupon | amortisation // 11 | 25
    Период | Процент // 11 | 25% => coupon | rate // 11 | 25
    Амортизация // Период | Ставка // 11 | 25% => coupon | rate // 11 | 25
    Амортизация // Период | Доля // 11 | 25% // Дата 1 купона | 16.04.2025 => ~ not used
    Период | Ставка | Амортизация // 11 | 17 | 25% => coupon | rate | amortisation // 11 | 17 | 25
    Период | Ставка | Выплата номинала, руб. // 11 | - | 250 => Амортизация | 11 купон - 25%
    Период | Купон, руб. | Амортизация // 11 | 44,88 | 25% => coupon | amortisation // 11 | 25
    Период | Купон, руб. | Амортизация // 11 | 44,87 | 25% => ! gives a coupon of 44.88
    Дата | Номер купона | Доля // 13.10.2027 | 11 | 25% => coupon | amortisation // 11 | 25
    Период | Начало | Доля // 11 | 14.07.2027 | 25% => coupon | amortisation // 11 | 25
    Период | Доля | Номинал // 11 | 25% | 750 => coupon | amortisation // 11 | 25
    Период | Доля | Номинал // 11 | 25% | 250 => ! never leave 250
    Период | Доля | Остаток // 11 | 25% | 700 => ! never leave 700
    Амортизация // Период | Номинал // 11 | 25% => coupon | amortisation // 11 | 25
    Амортизация // Период | Номинал, % // 11 | 25 => coupon | amortisation // 11 | 25
    Период | Доля номинала, руб. // 11 | 250 => coupon | amortisation // 11 | 25
    Дата | Частичное досрочное погашение // 13.10.2027 | 25% => coupon | amortisation // 11 | 25
""",
)
def test_the_headings_or_else_the_title_tell_repayments_from_coupons(case):
    check(case)


@cases(
    RATED,
    """
    Дата оферты | Цена // 14.01.2026 | 101 => Оферта | 14.01.2026 по 101%
    Дата колла | Цена // 14.01.2026 | 101 => offer | date | price // call | 14.01.2026 | 101
    Дата досрочного погашения | Цена // 14.01.2026 | - => call date | 14.01.2026
    Дата выкупа | Цена // 14.01.2026 | 101 => Оферта | 14.01.2026 по 101%
    Колл // Дата выкупа | Цена // 14.01.2026 | - => call date | 14.01.2026
    Колл // Дата | Цена // 14.01.2026 | 101 => offer | date | price // call | 14.01.2026 | 101
    Дата оферты | Цена досрочного выкупа // 14.01.2026 | 101 => Оферта | 14.01.2026 по 101%
    Дата колла | После купона | Цена // 14.01.2026 | | - => call date | 14.01.2026
    Номер | Купон | Цена колла // 1 | 4 | 101 => offer | date | price // call | 14.01.2026 | 101
    Дата оферты | Номер купона // 14.01.2026 | 4 => Оферта | 14.01.2026
    Дата колла | Цена погашения // 14.01.2026 | 101 => offer|date|price // call|14.01.2026|101
    Купон | Цена колла // 4-й | 101 => offer | date | price // call | 14.01.2026 | 101
    Дата оферты | Вид // 14.01.2026 | Call => call date | 14.01.2026
    Дата оферты | Вид // 14.01.2026 | право эмитента => call date | 14.01.2026
    Дата оферты | Вид // 14.01.2026 | оферта (call) => call date | 14.01.2026
    Дата колла | Вид // 14.01.2026 | право владельцев => Оферта | 14.01.2026
    Дата оферты | Цена // 14.01.2026 | оферта по 101% => Оферта | 14.01.2026 по 101%
    Дата оферты | Дата решения // 14.01.2026 | 01.12.2025 => Оферта | 14.01.2026 ~ 'Дата решения'
    Дата оферты | Начало предъявления // 14.01.2026 | 01.10.2025 => ! give a put's window
    Дата оферты | Цена // 14.01.2026 | 101% с 15.01.2026 => ! card row 6
    Период | Ставка // 3 | до оферты => ! card row 6
    Период | Установленная ставка // 3 | 17 => coupon | rate // 3 | 17
""",
)
def test_an_offer_is_a_put_or_a_call_by_its_row_its_headings_or_the_title(case):
    check(case)


@cases(
    f"{PLACED} // rate | 18",
    """
    Период | Дней // 1 | 120 // 2 | 91 => periods | 120; 91
""",
)
def test_a_number_after_the_key_is_a_value(case):
    check(case)


def test_a_number_needs_a_heading():
    with pytest.raises(BondError, match="'16' stands under no heading"):
        read_card([["Период", "Ставка", None], [1, 17, 16]])


def test_a_table_in_words_has_at_most_400_rows():
    card = [["Период", "Ставка"], [1, 17], *[["Итого", None]] * 399]
    assert len(read_card(card).latest.coupons) == 1
    with pytest.raises(BondError, match="over 400 rows"):
        read_card([*card, [2, 16]])


@cases(
    RATED,
    """
    Дата колла | Цена оферты, % // 14.01.2026 | 101
        => offer | date | price // call | 14.01.2026 | 101
    Дата колл-оферты | Цена, % // 14.01.2026 | 101
        => offer | date | price // call | 14.01.2026 | 101
    Дата колла | Дата оферты // 14.01.2026 | 13.01.2027 => ! a call or a put
    Дата | Цена колла, % // 14.01.2026 | 101
        => offer | date | price // call | 14.01.2026 | 101
    Дата | Цена досрочного погашения по оферте, % // 20.02.2026 | 101
        => offer | date | price // put | 20.02.2026 | 101
""",
)
def test_the_heading_of_the_dates_tells_calls_from_puts(case):
    check(case)
