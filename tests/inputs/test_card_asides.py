"""Lines that say two things, or that stand beside the terms. All the cards are illustrative."""

from datetime import date

from tests.inputs.test_card_families import RATED, each_of
from tests.inputs.test_card_subjects import HALVES, UNPLACED, schedule
from tests.inputs.test_card_wordings import PLACED, QUARTERS, refusal, rows
from xlbond.udfs import BOND_COUPON, BOND_NOMINAL, BOND_OFFERS


def coupons(card, *numbers):
    return [BOND_COUPON(card, number) for number in numbers]


@each_of("""
    Количество в портфеле | 1500
    Счёт депо | HL1234567890
    Дата гос. регистрации | 12.01.2026
    Допуск к утренней торговой сессии | да
    Ковенанты | есть
    Формат размещения | букбилдинг
    Сведения о представителе владельцев | не определен
    Дата последнего купона | 11.01.2029
    Частота, раз в год | 4
    Всего выплат | 12
    Дата первичного размещения | 15.01.2026
    разм-е | 15.01.2026 // погаш-е | 11.01.2029
    Размер следующего купона | 29,92 руб.
    Валюта выплаты купона | рубли
    Способ погашения | единовременно
    Квал | да // Серия и форма ценных бумаг | БО-02, бездокументарные
    Купон | 29,92 руб. (12% годовых)
    Coupon rate for all periods | 12%
    Бессрочная | нет
    Put/Call | None
    Цена | 101,2%
    Форма выплаты | денежные средства в безналичном порядке
    Накопленный купонный доход | 7,12 руб.
    Непогашенный номинал | 1000
    Сумма купона, в валюте номинала | 29,92
    Размер 1-го купона | 29,92 руб.
    Дата выплаты купона | 16.04.2026
    Погашение | 11.01.2029, единовременно по номиналу
    Ставка купона | 12% годовых (YTM 12,55%)
""")
def test_a_line_that_adds_no_term_changes_nothing(lines):
    assert schedule(RATED, lines) == schedule(RATED)


@each_of("""
    Ковенанты | при нарушении ставка растёт на 1%
    Рейтинг | АА, при понижении ставка увеличивается на 1 п.п.
    Бессрочная | да
    Купон при дефолте | нет
    Замещающая | USD
    Без индексации | нет
    Цена | 95% // Оферта | 19.01.2027
    Оферта | 19.01.2027, 15%
    Непогашенный номинал | 750
    Сумма купона | 30,00
    Размер 1-го купона | 30 руб.
    Дата выплаты купона | 16.05.2026
    Погашение | 11.01.2029, единовременно // Амортизация | по 50% в даты 11 и 12 купонов
    Амортизация | 4 купон - 10%; 8 купон - 20%; при погашении - 60%
    Амортизация | с 5 купона по 12,5% ежемесячно
    Колл-опцион | через 100 дней
    Оферта | через 1 год (после 6-го купона)
""")
def test_a_line_that_may_change_a_sum_or_disagrees_is_refused(lines):
    assert "card row" in refusal(RATED, lines)


@each_of("""
    Ступенчатый купон | 12%
    Ставка | КС + спред
    Ставка | 1-й год - 20%, 5-й год - 18%
    Текущая ставка купона | 12%
""")
def test_a_rate_that_is_not_told_in_full_is_refused(lines):
    assert "card row 4" in refusal(QUARTERS, lines)


@each_of("""
    Купон | 23%, ежеквартально // Срок жизни | 364 дня
    Coupon | 23% p.a. quarterly // Life | 364 days
    процент | 23 // период | 91 // купонов | 4
    Ставка | 23 // Как часто платят | ежекв. // погаш | 14.01.2027
""")
def test_a_rate_and_its_periods_may_be_told_in_short(lines):
    assert coupons(rows(PLACED, lines), 1, 4) == [57.34, 57.34]  # 230 x 91 / 365


@each_of("""
    Ставка | 1-й год - 20%, 2-3 годы - 18%
    Ставка | первые 4 купона 20%, потом 18%
    Ставка с 1 по 4 купон | 20% // Ставка с 5 купона и до погашения | 18%
    Купон на первый год | 20% // Ставка 5-12 купонов | 18
    Текущая ставка купона (1-4) | 20 // Ставка 5-12 купонов | 18
    Step-down coupon | 20% for coupons 1-4, 18% for coupons 5-12
""")
def test_steps_may_be_told_by_years_or_from_a_coupon_on(lines):
    assert coupons(rows(QUARTERS, lines), 4, 5, 12) == [49.86, 44.88, 44.88]


@each_of("""
    Купон | КС + 2,5%, ежемесячно
    Привязка | КС // Премия | 2,5% // Период | 30 // Порядок расчета | ежедневно, с лагом 7 дней
    Ставка | Ключевая ставка ЦБ + спред // Spread over benchmark | 250 bp // Период | 30 дней
""")
def test_a_formula_may_have_its_periods_with_it_or_its_spread_apart(lines):
    card = rows("Denomination | 1,000 // дата разм | 10.12.2024 // Срок | 360 дней", lines)
    assert BOND_COUPON(card, 1) == 19.32  # (21 + 2.5)% for 30 days


@each_of("""
    Порядок погашения | амортизационное: по 25% в даты выплаты 9, 10, 11 и 12 купонов
    Амортизация | по 25% в последние 4 купона
    Амортизация | равными долями по 25% с 9 по 12 купон
    Амортизация | с 9 купона по 25% ежеквартально // Непогашенный номинал | 750
    Амортизация | 9 купон - 25%; 10 купон - 25%; 11 купон - 25%; при погашении - 25%
    График погашения // Дата | % от номинала // 13.04.2028 | 25 // 13.07.2028 | 25
""")
def test_repayments_may_be_introduced_by_their_manner(lines):
    assert BOND_NOMINAL(rows(RATED, lines), "14.07.2028") == 500


@each_of("""
    Оферта | 19.01.2027, 100%
    Investor put | 19.01.2027 // Вид оферты | безотзывная
    Оферта | 19.01.2027 // Цена выкупа | 100% номинала + НКД
    Оферта | через 1 год (после 4-го купона) // Дата выкупа | 19.01.2027
    Период предъявления к выкупу | последние 5 дней 4-го купонного периода // Оферта | 19.01.2027
""")
def test_a_put_may_be_told_twice_over(lines):
    (put,) = BOND_OFFERS(rows(RATED, lines))[1:]
    assert date(2027, 1, 19) in put


@each_of("""
    Колл-опцион | через 1 год
    Callable | yes, on 14.01.2027 // Премия при досрочном погашении | не выплачивается
    Issuer call | 14.01.2027 at 100%
    Право досрочного погашения эмитентом | 14.01.2027
""")
def test_a_call_may_be_told_by_its_time_or_by_whose_right_it_is(lines):
    (call,) = BOND_OFFERS(rows(RATED, lines))[1:]
    assert date(2027, 1, 14) in call


@each_of("""
    Период обращения | с 15.01.2026 по 11.01.2029
    Дата начала торгов | 15.01.2026 // Дата погашения | 11.01.2029
    Start date | 15.01.2026 // Maturity | 11.01.2029
""")
def test_another_start_is_the_placement_if_the_periods_run_from_it(lines):
    assert schedule(UNPLACED, lines) == schedule(RATED)
    quarterly = "Номинал | 1000 // Ставка | 12 // Выплат в год | 4"
    assert schedule(quarterly, lines) == schedule(RATED)


def test_a_column_of_days_is_held_against_the_end_dates():
    table = "№ | Дата окончания | Дней | Ставка // 1 | 16.07.2026 | 182 | 10 // 2 | 14.01.2027"
    assert coupons(rows(HALVES, f"{table} | 182 | 10"), 1, 2) == [49.86, 49.86]
    assert "do not agree" in refusal(HALVES, f"{table} | 183 | 10")
