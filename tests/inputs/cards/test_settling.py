"""The terms that take several lines to state."""

from tests.inputs.cards.cases import BOND, PLACED, cases, check


@cases(
    BOND,
    """
    index | key rate // Премия | 2% => index | key rate // spread | 2
    index | key rate // spread | 3 // Премия | 2% => ! needs a call
    index | key rate // Премия | 2% // call date | 14.01.2026
        => index | key rate // call date | 14.01.2026 // call premium | 2
    index | key rate // Премия | 2% // Колл | 14.01.2026
        => index | key rate // call date | 14.01.2026 // call premium | 2
    rate | 18 // Премия | 2% => ! needs a call
    based on | X // index | key rate // Премия | 2%
        => based on | X // index | key rate // call premium | 2
""",
)
def test_a_bare_premium_is_that_of_a_call_or_else_a_spread(case):
    check(case)


@cases(
    "",
    """
    nominal | 1000 // Начало торгов | 15.01.2025
        => nominal | 1000 // placement date | 15.01.2025 ~ read as the placement date
    based on | X // Начало торгов | 15.01.2025 => based on | X ~ not used
    nominal | 1000 // Начало торгов | 17.01.2025 // periods | 4 x 91 // maturity date | 14.01.2026
        => ! do not agree
    nominal | 1000 // periods | 4 x 91 // Начало 2 купона | 16.04.2025
        => ! 'placement date' is missing
    nominal | 1000 // periods | 4 x 91 // Купоны 1-4 | с 15.01.2025 по 14.01.2026
        => nominal | 1000 // periods | 4 x 91 // placement date | 15.01.2025
    nominal | 1000 // periods | 4 x 91 // Начало 1 купона | 91-й день => ! row 3
""",
)
def test_another_day_stands_in_for_the_placement_date(case):
    check(case)


@cases(
    "",
    """
    nominal | 1000 // Компания | Кедр // Серия | БО-01
        => nominal | 1000 // issuer | Кедр // name | Кедр БО-01
    nominal | 1000 // Серия | БО-01 // Серия выпуска | БО-02
        => nominal | 1000 // name | БО-01 ~ not used
    nominal | 1000 // Серия | БО-01 // code | K => nominal | 1000 // code | K ~ not used
    nominal | 1000 // Серия | БО-01 // code | K // issuer | Кедр
        => nominal | 1000 // code | K // issuer | Кедр // name | Кедр БО-01
    nominal | 1000 // Серия | БО-01 // name | Кедр => nominal | 1000 // name | Кедр
    rate | 18 // Серия | БО-01 => rate | 18
    nominal | 1000 // Компания | Кедр // Заемщик | Сосна
        => nominal | 1000 // issuer | Кедр ~ not used: 'Заемщик'
    nominal | 1000 // Компания | Кедр // Заемщик | Кедр => nominal | 1000 // issuer | Кедр ~
""",
)
def test_a_series_names_an_issue_together_with_its_issuer(case):
    check(case)


@cases(
    BOND,
    """
    index | key rate // spread | 2 => ~ 7 days back
    index | key rate // Премия | 2% // lookback | 5
        => index | key rate // spread | 2 // lookback | 5 ~
""",
)
def test_a_default_lookback_is_told(case):
    check(case)


@cases(
    PLACED,
    """
    Купонный период | 91 день // Купонов | 12 // Срок до погашения | 500 дней
        => periods | 12 x 91 ~ not used
    Купонный период | 91 день // Купонов | 12 // Срок до погашения | 500 дней => ~ read as 12 x 91
""",
)
def test_the_time_left_serves_only_for_want_of_another_end(case):
    check(case)


@cases(
    BOND,
    """
    Текущая ставка | 16% // Ставка 1-4 купонов | 18% // Ставка 5-12 купонов | 16%
        => coupon | through | rate // 1 | 4 | 18 // 5 | 12 | 16
    Размер ставки | 18% годовых // Ставка 1-4 купонов | 18% // Ставка 5-12 купонов | 16%
        => coupon | through | rate // 1 | 4 | 18 // 5 | 12 | 16
""",
)
def test_the_rates_of_named_coupons_are_settled_first(case):
    check(case)


@cases(
    BOND,
    """
    Тип оферты | call // Оферта | 14.01.2026 => call date | 14.01.2026
""",
)
def test_the_kind_of_an_offer_is_settled_before_the_offer(case):
    check(case)


@cases(
    "",
    """
    Текущий номинал | 1000 // placement date | 15.01.2025 // index | key rate // Премия | 2%
        => nominal | 1000 // placement date | 15.01.2025 // index | key rate // spread | 2
""",
)
def test_the_nominal_is_settled_before_a_premium(case):
    check(case)
