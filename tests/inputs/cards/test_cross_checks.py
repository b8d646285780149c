"""Lines that set nothing, and must agree with what the other lines give."""

from tests.inputs.cards.cases import BOND, RATED, cases, check


@cases(
    RATED,
    """
    Сумма купона | 44,88 руб. => same
    Сумма купона | 44,87 руб. => ! gives a coupon of 44.88, not 44.87
    Сумма 2 купона | 44,88 руб. => same
    Сумма 13 купона | 44,88 руб. => ! could be the rate or the sum
    Сумма 12-13 купонов | 44,88 руб. => ! could be the rate or the sum
    Сумма купона | 44,88 руб. // accrual | 30/360 => ! could be the rate or the sum
    Сумма 5 купона | 22,44 руб. // coupon | amortisation // 4 | 50
        => coupon | amortisation // 4 | 50
    Сумма 4 купона | 44,88 руб. // coupon | repayment // 4 | 500 => coupon | repayment // 4 | 500
    Сумма 5 купона | 22,44 руб. // coupon | repayment // 4 | 500 => coupon | repayment // 4 | 500
    Сумма купона | 22,44 руб. // coupon | repayment // 4 | 500 => coupon | repayment // 4 | 500
    Сумма 4-5 купонов | 44,88 руб. // coupon | repayment // 4 | 500 => ! 44.88, 22.44, not 44.88
    Сумма 1 купона | 22,44 руб. // coupon | rate // 1 | 9 => coupon | rate // 1 | 9
    Доход по 2 купону | 44,87 руб. => ! not 44.87
""",
)
def test_a_sum_beside_a_rate_must_be_what_the_rate_gives(case):
    check(case)


@cases(
    BOND,
    """
    Сумма купона | 44,88 руб. => ! could be the rate or the sum
    Доход по 2 купону | 44,88 руб. => coupon | amount // 2 | 44.88
    Доход по 2 купону | 999,99 руб. => coupon | amount // 2 | 999.99
    Доход по 2 купону | 1000 руб. => ! could be the rate or the sum
    Доход по 2 купону | 44,88 => ! could be the rate or the sum
    Сумма 1 купона | 44,88 руб. => ! could be the rate or the sum
""",
)
def test_a_sum_with_no_rate_is_kept_only_for_a_named_coupon_of_one_bond(case):
    check(case)


@cases(
    "",
    """
    based on | X // Оферта | нет => ! would not remove
    based on | X // Ставка | плавающая // spread | 2 => based on | X // spread | 2
    based on | X // Амортизация | есть => ! needs details
    based on | X // Цена | 101% => ! unknown label
    based on | X // Доход по 2 купону | 44,88 руб. => based on | X // coupon | amount // 2 | 44.88
""",
)
def test_an_addition_cannot_check_a_sum_or_withdraw_a_term(case):
    check(case)


@cases(
    RATED,
    """
    Ближайший купон | 16.07.2025 => same
    Ближайший купон | 28.07.2025 => same
    Ближайший купон | 29.07.2025 => ! says otherwise
    Ближайший купон | 15.07.2025 => ! says otherwise
    Дата фиксации 2 купона | 15.07.2025 => coupon | record date // 2 | 15.07.2025
""",
)
def test_a_day_must_be_that_of_a_coupon(case):
    check(case)


@cases(
    RATED,
    """
    Текущий номинал | 1000 => same
    Текущий номинал | 500 => ! never leave 500
    Текущий номинал | 0 => same
    Текущий номинал | 500 // coupon | amortisation // 4 | 50 => coupon | amortisation // 4 | 50
    № купона | Остаток номинала // 4 | 500 // coupon | amortisation // 4 | 50
        => coupon | amortisation // 4 | 50
    № купона | Остаток номинала // 4 | 1000 // coupon | amortisation // 4 | 50
        => coupon | amortisation // 4 | 50
    № купона | Остаток номинала // 5 | 1000 // coupon | amortisation // 4 | 50 => ! never leave
    № купона | Остаток номинала // 3 | 500 // coupon | amortisation // 4 | 50 => ! never leave
    № купона | Остаток номинала // 12 | 0 => same
    № купона | Остаток номинала // 11 | 0 => ! never leave
    Текущий номинал | 1000 // coupon | amortisation // 1 | 50 => coupon | amortisation // 1 | 50
    № купона | Остаток номинала после выплаты // 3 | 1000 => same
""",
)
def test_what_is_outstanding_must_follow_from_the_repayments(case):
    check(case)


@cases(
    RATED,
    """
    Цена | 101% => same
    Цена | 101% // put after coupon | 4 => ! unknown label
    Цена | 101% // offer | date // call | 14.01.2026 => ! unknown label
    Оферта | нет // put after coupon | 4 => ! says otherwise
    Оферта | нет // offer | date // put | 20.02.2026 => ! says otherwise
    Оферта | нет // offer | date // call | 20.02.2026 => offer | date // call | 20.02.2026
    Колл | нет // call date | 14.01.2026 => ! says otherwise
    Амортизация | нет // coupon | amortisation // 11 | 50 => ! says otherwise
    Амортизация | нет // coupon | amortisation // 1 | 50 => ! says otherwise
    Амортизация | нет // coupon | amortisation // 12 | 100 => coupon | amortisation // 12 | 100
    Амортизация | есть // coupon | amortisation // 4 | 50 => coupon | amortisation // 4 | 50
    Амортизация | есть // coupon | repayment // 4 | 500 => coupon | repayment // 4 | 500
    Амортизация | есть => ! 'Амортизация: есть' needs details
    Тип купона | плавающий => ! needs details
""",
)
def test_a_feature_is_given_if_it_is_promised_and_not_if_it_is_denied(case):
    check(case)


@cases(
    "",
    """
    based on | X // placement date | 15.01.2025 // periods | 2 x 91 // rate | 18
        // Доход по 2 купону | 44,88 руб.
        => based on | X // placement date | 15.01.2025 // periods | 2 x 91 // rate | 18
        // coupon | amount // 2 | 44.88
    nominal | 1000 // Текущий номинал | 1000 => nominal | 1000
    nominal | 1000000 // placement date | 15.01.2025 // periods | 2 x 91 // rate | 18
        // Сумма купона | 44 876,71 руб.
        => nominal | 1000000 // placement date | 15.01.2025 // periods | 2 x 91 // rate | 18
""",
)
def test_the_check_of_a_sum_is_to_the_kopeck(case):
    check(case)
