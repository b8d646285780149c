"""Each put and call, from all the lines that speak of it."""

from tests.inputs.cards.cases import PLACED, RATED, cases, check


@cases(
    RATED,
    """
    Оферта | 14.01.2026 => put after coupon | 4 // offer | date // put | 14.01.2026
    Оферта | 20.02.2026 => offer | date // put | 20.02.2026
    Оферта | 13.01.2026 => offer | date // put | 13.01.2026
    Оферта | 20.01.2026 после 4 купона => put after coupon | 4 // offer | date // put | 20.01.2026
    Оферта | 20.01.2026 после 5 купона => ! does not follow
    Оферта | после 4 купона по 101% => ! with its date
    Оферта | после 4 купона по 100% => put after coupon | 4
    Оферта | после 8 купона // Оферта | после 4 купона => put after coupon | 4; 8
    Оферта | 14.01.2026 // Выкуп | 20.01.2026
        => put after coupon | 4 // offer | date // put | 20.01.2026
    Оферта | 20.02.2026, 20.08.2026 => offer | date // put | 20.02.2026 // put | 20.08.2026
    Оферта | 20.01.2026, 20.01.2027
        => put after coupon | 4; 8 // offer | date // put | 20.01.2026 // put | 20.01.2027
    Оферта | 20.02.2026 // Цена выкупа | 101% => offer | date | price // put | 20.02.2026 | 101
    Оферта | 20.02.2026 по 101% // Выкуп | 20.02.2026 по 102% => ! says otherwise
    Оферта | 20.02.2026 по 101% // Выкуп | 20.02.2026 по 101%
        => offer | date | price // put | 20.02.2026 | 101
    Оферта | 20.02.2026 по 101% // Выкуп | 20.08.2026
        => offer | date | price // put | 20.02.2026 | 101 // put | 20.08.2026
    Оферта | 20.02.2026 // Цена выкупа | 101% // Цена оферты | 102% => ! with its date
    Оферта | 20.02.2026 по 103% // Цена выкупа | 101% // Цена оферты | 102%
        => offer | date | price // put | 20.02.2026 | 103
    Тип оферты | call // Оферта | есть // Колл | 14.01.2026 => call date | 14.01.2026
    Тип оферты | call // Оферта | 14.01.2026 // Амортизация | есть => ! needs details
    Оферта | 04.02.2026 => put after coupon | 4 // offer | date // put | 04.02.2026
    Оферта | 05.02.2026 => offer | date // put | 05.02.2026
    Оферта | 12.01.2028 => offer | date // put | 12.01.2028
""",
)
def test_a_put_has_its_coupon_and_its_price(case):
    check(case)


@cases(
    RATED,
    """
    Окно оферты | с 10.01.2026 по 14.01.2026 // Оферта | после 4 купона => ! window with its date
    Оферта | 20.08.2026 // Окно оферты | с 10.01.2026 по 14.01.2026 => ! window with its date
    Оферта | 19.02.2026 // Окно оферты | с 10.02.2026 по 20.02.2026 => ! window with its date
    Оферта | 20.02.2026, 22.02.2026 // Окно оферты | до 19.02.2026 => ! window with its date
    Оферта | 20.02.2026 // Окно оферты | до 20.02.2026
        => offer | date | window end // put | 20.02.2026 | 20.02.2026
    offer | date // call | 20.02.2026 // Окно оферты | до 19.02.2026 => ! window with its date
    Оферта | 25.02.2026 // Окно оферты | до 14.01.2026
        => offer | date | window end // put | 25.02.2026 | 14.01.2026
    Оферта | 26.02.2026 // Окно оферты | до 14.01.2026 => ! window with its date
    Оферта | 25.02.2026 // Начало окна оферты | 10.02.2026 // Окно оферты | до 14.02.2026
        => offer | date | window start | window end // put | 25.02.2026 | 10.02.2026 | 14.02.2026
""",
)
def test_a_window_needs_one_put_soon_after_it(case):
    check(case)


@cases(
    RATED,
    """
    Колл | после 4 и 8 купонов => offer | date // call | 14.01.2026 // call | 13.01.2027
    Колл | после 11 и 12 купонов => call date | 13.10.2027
    Колл | после 13 купона => ! date of each call
    Колл | после 4 купона 14.01.2026 => call date | 14.01.2026
    Колл | после 5 купона 14.01.2026 => ! says otherwise
    Колл | 14.01.2026 по 102% // Колл | 13.01.2027 по 101%
        => offer | date | price // call | 14.01.2026 | 102 // call | 13.01.2027 | 101
    Колл | 14.01.2026, 13.01.2027 // Цена колла | 101%
        => offer | date | price // call | 14.01.2026 | 101 // call | 13.01.2027 | 101
    Колл | 14.01.2026 по 102% // Цена колла | 101% => call date | 14.01.2026 // call premium | 2%
    Колл | по 101% => call premium | 1%
""",
)
def test_one_call_is_a_date_and_several_are_offers(case):
    check(case)


@cases(
    PLACED,
    """
    periods | 12 x 10 // Оферта | 05.02.2025
        => periods | 12 x 10 // put after coupon | 2 // offer | date // put | 05.02.2025
""",
)
def test_a_put_follows_the_nearest_coupon(case):
    check(case)


@cases(
    PLACED,
    """
    periods | 2 x 91 // Колл | после 1 и 2 купонов => periods | 2 x 91 // call date | 16.04.2025
""",
)
def test_a_call_may_follow_every_coupon(case):
    check(case)
