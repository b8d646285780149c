"""A line in the card's own words goes to the readers of its subjects."""

import pytest

from tests.inputs.cards.cases import BOND, RATED, cases, check
from tests.inputs.test_card_wordings import rows
from xlbond.core import BondError
from xlbond.inputs.cards import read_card

HALVES = "Амортизация | по 50% в даты 11-12 купонов"


@cases(
    RATED,
    f"""
    Амортизация // 11 купон | 50% // 12 купон | 50% => {HALVES}
    Амортизация | да // 11 купон | 50% // 12 купон | 50% => {HALVES}
    Амортизация // Дата окончания | 12.01.2028 => maturity date | 12.01.2028
    Амортизация // Ставка 1 купона | 17% => Ставка 1 купона | 17%
    {HALVES} // 1 купон | 17% => 1 купон | 17% // {HALVES}
    Оферта | 14.01.2026 // 1 купон | 17% => 1 купон | 17% // Оферта | 14.01.2026
    Размещение // 1 купон | 17% => Ставка 1 купона | 17%
""",
)
def test_a_row_that_names_only_its_coupon_takes_the_feature_of_the_title_above(case):
    check(case)


@cases(
    RATED,
    """
    Оферта | 14.01.2026 | колл => call date | 14.01.2026
    Оферта | 14.01.2026 | по данным НРД => Оферта | 14.01.2026 ~ 'по данным НРД'
    Оферта | 14.01.2026 | каждый год => ! not understood
    Рейтинг | AA | 5 => ~ 'Рейтинг'
    Рейтинг | AA | бессрочные => ! may bear on a figure
    Серия | БО-01 | не менее 5 => name | БО-01
    Купон | Ставка | Оферта // 1 | 18 | // 2 | 18 | колл => ! not understood
    Рейтинг | AA | по данным НРД => ~ not used: 'Рейтинг'
    Дата оферты | Цена оферты // 14.01.2026 | 100% по усмотрению эмитента => ! not understood
    Дата оферты | Цена досрочного погашения // 14.01.2026 | 100% => Оферта | 14.01.2026, 100%
    Оферта | - => ~ 'Оферта: -'
    Оферта | #N/A => ! the cell holds the error #N/A
    Объём, тыс. шт. | 500 штук => ! has its own unit
    Количество бумаг в выпуске, шт. | 500 штук => size | 500
    Объём размещения | 500 | тыс. шт. => size | 500000
    Объём размещения | 500 | шт. | примерно => ! 'примерно' is not understood
    Объём размещения, тыс. шт. | 500 | руб. => ! two units are given
    Срок обращения | 1092 | дней => ~
    Срок обращения | 1092 | дней | примерно => ! 'примерно' is not understood
""",
)
def test_the_cells_beside_a_value_give_its_unit_a_remark_or_more_of_it(case):
    check(case)


@cases(
    BOND,
    """
    Купон | 18% | год => rate | 18
    Ставка последняя | 17% => Ставка 12 купона | 17%
    Серия | ставка 18% годовых => rate | 18
    Серия | ставка 18% годовых | примерно => ! 'примерно' is not understood
    Серия | БО-01, ставка 18% годовых => ! 'бо-01' is not understood
    14.01.2026 | оферта => Оферта | 14.01.2026
    Купон 1 | оферта после 4 купона, ставка 18% => Купон 1 | 18% // put after coupon | 4
    Купон | оферта после 4 купона, колл 14.01.2026 => put after coupon | 4 // call date | 14.01.2026
    1-й купон | 17%, размещение 15.01.2025 => Ставка 1 купона | 17%
    Текущая ставка | 18%, фиксированная => rate | 18
    Купон | 18% годовых, оферта после 4 купона => rate | 18 // put after coupon | 4
    Параметры | 18%, ставка годовых => rate | 18
    Купон | 18% годовых, доходность 19% => rate | 18 ~ 'доходность 19%'
    Купон | 18% годовых, без оферты => rate | 18
    Купон | 18% годовых, без оферты // put after coupon | 4 => ! says otherwise
    Купон | 18% годовых, нет => ! 'нет' is not understood
    Купон | 18% годовых, но не более 20% => ! is not understood
    Купон | 18% годовых, оферта после 4 купона примерно => ! примерно
    Купон при дефолте | нет => ! not understood
    Округление | до копейки => ~ 'Округление: до копейки'
""",
)
def test_each_clause_goes_to_its_subject_and_nothing_may_be_left(case):
    check(case)


@cases(
    RATED,
    """
    Эмитент | Вечный двигатель => issuer | Вечный двигатель
    Краткое наименование | Кедр => name | Кедр
    Краткое наименование | бессрочные => ! may bear on a figure
    Номер гос. регистрации выпуска | 4B02-01 от 10.01.2025 => registration number | 4B02-01
    Срок обращения | 1092 дня, юани => ! CNY
    Срок обращения | 1092 дня, рубли => ~
    Срок обращения | 1092 дня, рубли // currency | CNY => ~ not converted to roubles
    Валюта выпуска | 156 юань => currency | CNY
    Количество бумаг в выпуске | 156 штук => size | 156
    Срок обращения, лет | 3 => ~
    Срок обращения в месяцах | 36 => ~
    Срок обращения до оферты | это => ! not understood
    Количество бумаг на 2-й год | 500 => ! not understood
""",
)
def test_a_name_is_kept_as_typed_and_a_currency_is_checked(case):
    check(case)


@cases(
    RATED,
    """
    Порядок выплаты купона | переводом => ~ 'Порядок выплаты купона: переводом'
    Купон | выплачивается => ~ 'Купон: выплачивается'
    Купон | зелёный => ! 'зелёный' is not understood
    Выплата | переводом => ~ 'Выплата: переводом'
    Вид купона | зелёный => ~ 'Вид купона: зелёный'
    Порядок погашения | зелёный => ! 'зелёный' is not understood
    Ставка 2 купона | выплачивается => ! is not understood
    2 купон | выплачивается => ~ '2 купон: выплачивается'
    Day count convention | standard => ! standard
    Ставка купона | выплачивается => ! not a number
    Ставка выплаты | выплачивается => ~ 'Ставка выплаты: выплачивается'
    Спред | есть => ! есть
    База расчёта купона | 365 => ~ 'База расчёта купона: 365'
""",
)
def test_words_alone_are_passed_over_unless_the_label_needs_a_figure(case):
    check(case)


@cases(
    "nominal | 1000 // periods | 12 x 91",
    """
    1-й купон | размещение 15.01.2025 => placement date | 15.01.2025
    2-й купон | размещение 15.01.2025 => ! not understood
    1-й купон | погашение 12.01.2028 // placement date | 15.01.2025 => ! not understood
""",
)
def test_the_first_period_may_be_said_to_start_with_the_placement(case):
    check(case)


@cases(
    RATED,
    """
    Ставка с 14.07.2027 | 17 => Ставка 11-12 купонов | 17%
    Купон с 14.07.2027 | 17% до погашения => Ставка 11-12 купонов | 17%
    Купон с даты 14.07.2027, % | 17 => Ставка 11-12 купонов | 17%
    Ставка купонов, начинающихся 14.07.2027 | 17% => ! not understood
    Ставка по 16.07.2025 | 17% => Ставка 1-2 купонов | 17%
    Ставка до 16.07.2025 | 17% => Ставка 1-2 купонов | 17%
    Ставка до 16.07.2025 | 17% на весь срок => ! not understood
    Ставка по купону 16.07.2025 | 17% => Ставка 2 купона | 17%
    Ставка по облигациям на 16.07.2025 | 17% => Ставка 2 купона | 17%
    Купон, выплачиваемый с 14.07.2027 | 17% => Ставка 10-12 купонов | 17%
    Купон с 14.07.2027 | 44,88 руб. => ~
    Купон с 12.01.2028 | 44,88 руб. => ~
    Число купонов с 14.01.2026 | 12 => ! do not agree
    Купоны с 14.07.2027 | 91 день => ! not clear which coupons
    Амортизация с 13.10.2027 | по 50% => Амортизация | по 50% в даты 11-12 купонов
""",
)
def test_a_rate_runs_from_the_day_in_its_label_and_a_payment_is_made_on_it(case):
    check(case)


def test_a_number_beside_a_remark_or_a_name_is_no_second_value():
    card = [*rows(RATED), ["Рейтинг", "AA", 5], ["Серия", "БО-01", 7]]
    assert read_card(card) == read_card(rows(RATED, "name | БО-01"))


def test_a_bare_number_is_no_currency():
    with pytest.raises(BondError, match="unknown label"):
        read_card([*rows(RATED), ["Валюта займа", 156]])


def test_the_price_of_a_call_in_a_table_of_offers_may_name_the_call():
    table = "Дата оферты | Тип | Цена оферты // 14.01.2026 | колл | 101% колл"
    plain = "offer | date | price // call | 14.01.2026 | 101"
    assert read_card(rows(RATED, table)) == read_card(rows(RATED, plain))
