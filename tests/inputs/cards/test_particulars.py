"""The lines about an issue's nominal, size, currency, start, maturity and day count."""

from tests.inputs.cards.cases import PLACED, RATED, cases, check


@cases(
    "",
    """
    Номинал одной бумаги | 500 => nominal | 500
    Номинал одной бумаги | 500 юаней => nominal | 500 // currency | CNY
    Номинал одной бумаги, юаней | 500 => nominal | 500 // currency | CNY
    Номинал одной бумаги | 500 (в юанях) => nominal | 500 // currency | CNY
    Номинал одной бумаги | 500 руб. => nominal | 500
    Номинал одной бумаги | 500 руб. // currency | CNY => ! is in RUB
    Номинал одной бумаги | 500 тугриков => ! not understood
    Номинал одной бумаги | 500 руб., 3000 шт. => nominal | 500 // size | 3000
    Номинал выпуска | 1 000 000 => nominal | 1000000
    Номинал выпуска | 1 000 001 // nominal | 1 => nominal | 1 // size | 1000001
    Номинал облигации выпуска | 2 000 000 => nominal | 2000000
    Исходный номинал | 2 000 000 => nominal | 2000000
    Номинал после размещения | 500 => ! not understood
    Номинал бумаги | 840 USD => nominal | 840 // currency | USD
""",
)
def test_a_nominal_is_that_of_one_bond(case):
    check(case)


@cases(
    RATED,
    """
    Объем выпуска, руб. | 5000000 => size | 5000
    Объем выпуска, шт. | 5000000 => size | 5000000
    Объем по номиналу | 5000000 => size | 5000
    Общая сумма | 5000000 => size | 5000
    Количество бумаг по номиналу | 5000 => size | 5000
    Тираж | 5000 => size | 5000 ~
    Объем | 5 млрд => size | 5000000
    Объем | 5000000,00 => size | 5000
    Остаток объема | 3000 шт. // size | 5000 => size | 5000
""",
)
def test_a_size_is_money_or_bonds(case):
    check(case)


@cases(
    RATED,
    """
    Валюта выпуска | китайские юани => currency | CNY
    Валюта выпуска | CHF => currency | CHF
    Валюта выпуска | гонконгские доллары => ! not understood
    Валюта выпуска | юани, рубли => currency | CNY ~ not converted
    Валюта выпуска | российские рубли => currency | RUB
    Валюта платежа | юани => ! is in CNY
    Валюта платежа | юани // currency | CNY => currency | CNY
    Валюта платежа | валюта номинала => same
    Валюта номинала и выплат | юани => currency | CNY
    Валюта выпуска | 840 USD => currency | USD
    Валюта выпуска | 643 Российский рубль => currency | RUB
    Амортизация 4 купона | 156 RUB => coupon | amortisation // 4 | 15.6
""",
)
def test_a_currency_is_that_of_the_nominal_or_of_the_payments(case):
    check(case)


@cases(
    "",
    """
    Начало начисления | 15.01.2025 => placement date | 15.01.2025 ~
    Размещено | 15.01.2025 => placement date | 15.01.2025 ~
    Срок размещения | с 15.01.2025 по 20.01.2025 => placement date | 15.01.2025
    Начало 1 купона | 15.01.2025 // nominal | 1000 // periods | 4 x 91
        => placement date | 15.01.2025 // nominal | 1000 // periods | 4 x 91
    Начало торгов | 20.01.2025 // placement date | 15.01.2025
        => placement date | 15.01.2025 ~ not used
    Дата расчетов | 20.01.2025 // placement date | 15.01.2025
        => placement date | 15.01.2025 ~ not used
    Начало начисления | 20.01.2025 // placement date | 15.01.2025 => ! twice
""",
)
def test_a_start_is_the_placement_or_stands_in_for_it(case):
    check(case)


@cases(
    PLACED,
    """
    Купонный период | 91 день // Погашение | 12.01.2028
        => periods | 12 x 91 // maturity date | 12.01.2028
    Купонный период | 91 день // Срок обращения | 1092 => periods | 12 x 91
    Купонный период | 91 день // Погашение | на 1092-й день => periods | 12 x 91
    Купонный период | 91 день // Погашение | с 12 купоном => periods | 12 x 91
    Купонный период | 91 день // Срок обращения | с 15.01.2025 по 12.01.2028
        => periods | 12 x 91 // maturity date | 12.01.2028
    Купонный период | 91 день // Срок до погашения | 1092 дня
        => periods | 12 x 91 ~ counted from the placement
    periods | 12 x 91 // Срок до погашения | 500 дней => periods | 12 x 91 ~ not used
    periods | 12 x 91 // Лет до погашения | 1,8 => periods | 12 x 91
    periods | 12 x 91 // Срок обращения, лет | 2 => ! do not agree
    periods | 12 x 91 // Срок обращения | 1092 дня, 50% => ! not understood
    periods | 12 x 91 // Срок обращения | 1092 дня, 100% => periods | 12 x 91
    periods | 12 x 91 // Срок обращения | 1092 дня частями => ! not understood
    periods | 12 x 91 // Погашение | в конце срока // coupon | amortisation // 4 | 50
        => ! says otherwise
    periods | 12 x 91 // Начало погашения | 14.04.2027 => periods | 12 x 91
    periods | 12 x 91 // Начало и окончание погашения | 14.04.2027 => ! do not agree
    periods | 12 x 91 // Начало погашения | 728-й день => ! do not agree
    Купонный период | 91 день // Дней до погашения | 1092 => periods | 12 x 91
    periods | 12 x 91 // Оставшийся срок | 500 дней => periods | 12 x 91 ~ not used
    periods | 12 x 91 // Начало погашения | 20.05.2027 => ! says otherwise
    periods | 12 x 91 // Погашение выпуска | с 9 по 12 купон => ! not understood
    periods | 11 x 91 // Погашение выпуска | 11-12 купоны => ! not understood
""",
)
def test_a_maturity_is_a_day_or_an_age_or_a_coupon(case):
    check(case)


@cases(
    RATED,
    """
    База расчета | 30/360 => accrual | 30/360
    База расчета | 365 => same
    База расчета | 365 дней => same
    База расчета | 360 дней => ! row 5
    База расчета | 360 => ! row 5
    База расчета | act/365 => same
    База НКД | act/365 => accrual | rate
    База расчета | 30/360 простая европейка => accrual | 30/360
    База расчета | европейка => ! not understood
    База расчета | от суммы => ! not understood
    База расчета | 12 x 365 => ! not understood
    База расчета | 30/360, 12 x 30 => accrual | 30/360
""",
)
def test_interest_accrues_over_365_days_unless_a_rule_is_named(case):
    check(case)


@cases(
    RATED,
    """
    НКД на 01.03.2025 | 22,19 руб. => same
    Текущая цена | 101% // put after coupon | 4 => put after coupon | 4
    Цена на 01.03.2025 | 101% // put after coupon | 4 => put after coupon | 4
    Цена закрытия | 101% // put after coupon | 4 => put after coupon | 4
    Цена | как у эмитента => ! not understood
""",
)
def test_the_figures_of_a_market_page_change_nothing(case):
    check(case)


@cases(
    RATED,
    """
    Ставка до | 14.01.2027 => ! do not agree
    Обращается до | 14.01.2027 => ! do not agree
    Обращается до | 12.01.2028 => maturity date | 12.01.2028
""",
)
def test_a_day_after_until_is_never_passed_over(case):
    check(case)
