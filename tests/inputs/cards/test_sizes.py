"""An issue's nominal, size and currency, from all the lines that speak of them."""

from tests.inputs.cards.cases import RATED, cases, check


@cases(
    "",
    """
    placement date | 15.01.2025 // periods | 12 x 91 // Текущий номинал | 1000
        => nominal | 1000 // placement date | 15.01.2025 // periods | 12 x 91 ~ original nominal
    placement date | 15.01.2025 // periods | 12 x 91 // Текущий номинал | 500 => ! never leave
    periods | 12 x 91 // Текущий номинал | 1000 => ! never leave
    nominal | 500 // placement date | 15.01.2025 // periods | 12 x 91 // Текущий номинал | 1000
        => ! never leave
""",
)
def test_what_is_outstanding_stands_in_for_a_usual_nominal(case):
    check(case)


@cases(
    RATED,
    """
    Объем выпуска | 5 млн руб. => size | 5000
    Объем выпуска | 5 000 500 руб. => ! nominal times
    Объем выпуска | 5 млн руб. // size | 5000 => size | 5000
    Объем выпуска | 5 млн руб. // size | 4000 => ! nominal times
    Объем выпуска | 5000000 // size | 5000 => size | 5000 ~
    Объем выпуска | 4000000 // size | 5000 => ! twice
    Объем выпуска | 5000 // size | 5000 => size | 5000 ~ read as a number of bonds
    Объем | 5000000 => same ~ could be money or a number
    Issue size | 5000 => size | 5000 ~ read as a number of bonds
    Объем в обращении | 3 млн руб. => size | 3000
    Объем в обращении | 3 млн руб. // size | 5000 => size | 5000 ~ not used
    Объем в обращении | 3000 шт. => size | 3000
    Объем в обращении | 3000 шт. // Количество бумаг выпуска | 5000 шт. => size | 5000 ~ not used
    Объем в обращении | 3 млн руб. // Амортизация | 50% с 4 купоном
        => coupon | amortisation // 4 | 50 ~ not used
    Объем в обращении | 3000 шт. // Амортизация | 50% с 4 купоном
        => size | 3000 // coupon | amortisation // 4 | 50
    Объем выпуска | 3 млн руб. // Амортизация | 50% с 4 купоном
        => size | 3000 // coupon | amortisation // 4 | 50
    Объем | 4000 // size | 5000 => ! twice
""",
)
def test_a_volume_is_money_or_bonds(case):
    check(case)


@cases(
    RATED,
    """
    Объем выпуска | 5 млн юаней => ! is in CNY, and the issue is in RUB
    Объем выпуска | 5 млн юаней // currency | USD => ! is in CNY, and the issue is in USD
    Объем выпуска | 5 млн юаней // currency | CNY => size | 5000 // currency | CNY
    Валюта платежа | рубли // currency | CNY => currency | CNY ~ not converted
    Валюта платежа | рубли // currency | RUB => currency | RUB ~
    Валюта платежа | рубли => same ~
    Валюта платежа | рубли по курсу ЦБ => ! needs the nominal's currency
    next correction | yes // coupon | amount, CNY // 1 | 20 => ! is in CNY, and the issue is in RUB
""",
)
def test_every_sum_is_in_the_currency_of_the_issue(case):
    check(case)


@cases(
    "",
    """
    based on | X // Объем выпуска | 5 млн руб. => ! nominal times
    based on | X // coupon | amount, USD // 1 | 20 // coupon | repayment, EUR // 2 | 20
        => ! is in EUR, and the issue is in USD
    based on | X // currency | EUR // coupon | amount, USD // 1 | 20
        => ! is in USD, and the issue is in EUR
    based on | X // Объем | 5000 // size | 5000 => based on | X // size | 5000
""",
)
def test_an_addition_has_no_nominal_to_divide_by(case):
    check(case)
