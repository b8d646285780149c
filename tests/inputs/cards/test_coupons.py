"""The lines about the rates and the sums of coupons. 18% for 91 days on 1,000 is 44.88."""

import pytest

from tests.inputs.cards.cases import BOND, RATED, cases, check
from tests.inputs.test_card_wordings import rows
from xlbond.core import BondError
from xlbond.inputs.cards import read_card

FIRST = f"{BOND} // Ставка 1-4 купонов | 19%"


@cases(
    BOND,
    """
    Купон | 19% до 14.01.2026, далее 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 19% по 14.01.2026; 17% с 14.01.2026 => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1-4 купоны 19%, следующий 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1-4 купоны 19%, оставшиеся купоны 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1-4 купоны 19%, далее остальные 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1-4 купоны 19%, остальные восемь - 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1 - 19%; 2 - 17% => coupon | rate // 1 | 19 // 2 | 17
    Купон | 19% с 15 января => ! not understood
    Купон | 18% на остаток => rate | 18
    Купон | 18%, кроме первого => ! not understood
    Купон | 18% на весь срок => rate | 18
    Ставка 1-4 купонов | 18% на весь срок => ! not understood
    Ставка со 2 купона | 18% до погашения => coupon | rate // 2-12 | 18
    Ставка при размещении | 18% => ! which coupons the current rate
    Ставка 1 купона при размещении | 18% => coupon | rate // 1 | 18
    Ставка текущего 5 купона | 18% => coupon | rate // 5 | 18
    Ставка следующего 5 купона | 18% => ! not understood
    Купон | 18%, пересмотр => ! not set yet
    Купон | 18%, ступенчатый => ! not set yet
    Купон | 18%, 30/360 => rate | 18 // accrual | 30/360
    Купон | 18%, act/365 => rate | 18
    Купон | 18% в рублях => rate | 18
    Купон | 18% в юанях => ! CNY
    Купон | 18%, начисляется ежедневно => rate | 18
    Купон | 18%, выплачивается ежедневно => ! not understood
    Выплата купона | в дату начала купонного периода => ! not understood
    Выплата 2 купона | 16.07.2025, в дату начала купонного периода =>
    Купон | начисляется с даты начала купонного периода =>
    Ставка 1 купона | 18% до 16.07.2025 => ! do not agree
    Купонный период | 91 день, остаток => ! not understood
    Купоны 5-12 | не 17% => ! not understood
    Купон | 1: 19%; 2: 17% => coupon | rate // 1 | 19 // 2 | 17
    Ставка на остаток | КС + 2% => index | key rate // spread | 2
    Ставка следующего купона | 18% => ! which coupons the current rate
    Купон | 18% ежедневно => rate | 18
    Купон | 18% с даты начала периода => rate | 18
    Купон | ставка 4 купона 18% => coupon | rate // 4 | 18
""",
)
def test_the_words_around_a_rate(case):
    check(case)


@cases(
    FIRST,
    """
    Ставка оставшихся купонов | 17% => coupon | rate // 5-12 | 17
    Ставка 5-6 купонов на остаток | 17% => coupon | rate // 5-6 | 17
    Ставка остальных купонов | 17% до погашения => coupon | rate // 5-12 | 17
    Ставка 5-6 купонов | равна ставке 4 купона => coupon | rate // 5-6 | 19
    Ставка 5-6 купонов | по ставке 1 купона => coupon | rate // 5-6 | 19
    Ставка 5-6 купонов | по ставке 2 купона => ! not understood
    Ставка 5-6 купонов | 1 купон => ! not understood
    Купон | по ставке 1 купона => ! not understood
    Ставка 5-12 купонов | пересмотр эмитентом =>
""",
)
def test_a_later_coupon_may_have_the_rate_of_an_earlier_one(case):
    check(case)


@cases(
    RATED,
    """
    Ставка 5-12 купонов | позднее => ! not set yet
    Ставка 5-12 купонов | нет данных => ! not set yet
    Ставка 5-12 купонов | на усмотрение эмитента => ! not set yet
    5-12 купоны | выплачивает эмитент =>
    Купон | эмитент =>
    Купон | не определен => ! not set yet
    Купон | будет определен => ! not set yet
    Купон | 5-12 купоны определяет эмитент => ! not set yet
    Купон | определяет эмитент =>
    Купоны 5-12 | определяет эмитент => ! not set yet
    Купоны 5-12 | установлены =>
    Купоны 5-12 | 18% определяет эмитент => coupon | rate // 5-12 | 18
    Купон | 44,88 руб. =>
    Купон | 44,89 руб. => ! gives a coupon of 44.88
    Купон | 44,88 =>
    Следующий купон | 44,88 руб. =>
    Дата следующего купона | 16.07.2025 =>
    Купоны | 1-4 => ! not understood
    Купон | начало 1 купона =>
    Купон | окончание, кроме 1 купона => ! not understood
    Купонный период, руб. | 44,88 =>
    Ставка 1 купона | пересмотр эмитентом =>
    Ставка купонов | фиксированная =>
""",
)
def test_a_line_without_a_rate_may_say_that_it_is_set_later(case):
    check(case)


@cases(
    BOND,
    """
    Ставка купонов | 18 => rate | 18
    Фиксированный купон | 18 => rate | 18
    Проценты | 18 => rate | 18
    Купон, % | 18 => rate | 18
    Купон | 18 => ! could be the rate or the sum
    Купонный доход | 18 => ! could be the rate or the sum
    Выплата процентов | 18 => ! could be the rate or the sum
    Фиксированная выплата | 18 => ! could be the rate or the sum
    Сумма по ставке | 18 => ! could be the rate or the sum
    Фиксированный купон, руб. | 18 => ! could be the rate or the sum
    Купон | 1 купон 45 руб. => coupon | amount // 1 | 45
    Купон за 1-й купонный период | 45 => ! could be the rate or the sum
    1-й период | 45 руб. => ! could be the rate or the sum
    Купон за 1-й купонный период, руб. | 45 => coupon | amount // 1 | 45
    Купон, дней | 91 =>
    Процентный период | 91 =>
    Беспроцентный купон | 18 => ! беспроцентный
""",
)
def test_the_label_says_what_a_bare_number_is(case):
    check(case)


@cases(
    BOND,
    """
    Доход | 18% => ! not understood
    Доход | купон 18% => rate | 18
    Купон | 5,99% зюзя => ! not understood
    Купон | 6% зюзя => rate | 6
    Купон | 5,99% => rate | 5,99
    Купон | 5,99%, ежеквартально => ! may be for one period
    Купон | 1 купон 18%, далее 5%, ежеквартально => ! may be for one period
    Купон | 6%, ежеквартально => rate | 6
    Купон | 3% годовых, ежеквартально => rate | 3
    Размер купона | 11,99% => ! may be for one period
    Размер купона | 12% => rate | 12
    Размер ставки | 11% => rate | 11
    Купон | 18% от номинала => ! may be for one period
    Купон | 18% на остаток номинала => rate | 18
    Купонный доход | 5,99% => ! may be for one period
    Купонный доход | 6% => rate | 6
    Ставка купонного дохода | 5% => rate | 5
    Купон | 18% за период => ! may be for one period
    Купон в месяц | 18% => ! may be for one period
    Купон в день | 18% => ! may be for one period
    Купон, дней | 91 день, 18% => rate | 18
    Купон | 18% годовых за период => rate | 18
""",
)
def test_a_percent_that_may_be_for_one_period_must_be_called_yearly(case):
    check(case)


@pytest.mark.parametrize("beside", [[], ["всего 12"]])
def test_a_cell_that_is_formatted_as_a_percent_is_a_rate(beside):
    assert read_card([*rows(BOND), ["Купон", 0.18, *beside]]) == read_card(rows(RATED))


@pytest.mark.parametrize("number", [1.0, 1.5])
def test_a_number_from_one_up_may_be_a_sum(number):
    with pytest.raises(BondError, match="could be the rate or the sum"):
        read_card([*rows(BOND), ["Купон", number]])
