"""The lines about puts and calls."""

from tests.inputs.cards.cases import RATED, cases, check


@cases(
    RATED,
    """
    Оферта | после 4 купона => put after coupon | 4
    Ближайшая оферта | после 4 купона => put after coupon | 4
    Оферта после купона № | 4 => put after coupon | 4
    Оферта, номер купонного периода | 4 => put after coupon | 4
    Оферта | через 1 год => put after coupon | 4
    Оферта | 364 дня => put after coupon | 4
    Оферта | 364 => put after coupon | 4
    Вторая оферта | после 8 купона => put after coupon | 8
    Оферта после 4 купона | да => put after coupon | 4
    Срок до оферты | 364 дня => put after coupon | 4
    Оферта | с 14.01.2026 => ! not understood
    Оферта | каждые 4 купона => ! not understood
    Оферта | в начале 5 купона => ! not understood
    Оферта | после 4 купона, всего => ! not understood
    Оферта 14.01.2026 | всего => ! not understood
    Оферта | есть => ! needs details
    Оферта | возможна => ~ not used
    Оферта | по закону, при делистинге => ~ not used
    Оферта | по закону после 4 купона => ! not understood
    Вторая оферта | после 8 купона по 100% => put after coupon | 8
    Вторая оферта | есть => ! needs details
    Срок до оферты | 364 дня по номиналу => put after coupon | 4
""",
)
def test_a_put_names_its_coupon_or_its_day(case):
    check(case)


@cases(
    RATED,
    """
    Оферта | после 4 купона по усмотрению эмитента => call date | 14.01.2026
    Выкуп | право эмитента после 4 купона => ! a call or a put
    Выкуп | по инициативе эмитента после 4 купона => ! a call or a put
    Выкуп по усмотрению | после 4 купона => ! a call or a put
    Выкуп по усмотрению владельцев | после 4 купона => put after coupon | 4
    Выкуп | возможен по усмотрению эмитента => ~ not used
    Досрочное погашение | после 4 купона => ! a call or a put
    Досрочное погашение | по требованию владельцев после 4 купона => put after coupon | 4
    Досрочное погашение | по усмотрению эмитента после 4 купона => call date | 14.01.2026
    Досрочное погашение | возможно => ~ not used
    Колл | после 4 купона => call date | 14.01.2026
    Колл | есть => ~ not used
    Колл | 14.01.2026 // Цена досрочного погашения | 101
        => call date | 14.01.2026 // call premium | 1%
    Цена досрочного погашения | 101% 14.01.2026 => call date | 14.01.2026 // call premium | 1%
    Тип оферты | call // Оферта | 14.01.2026 => call date | 14.01.2026
    Оферта | колл 14.01.2026 // Оферта | после 8 купона
        => call date | 14.01.2026 // put after coupon | 8
    Тип колла | есть // Оферта | после 8 купона => put after coupon | 8
""",
)
def test_whose_right_it_is_tells_a_call_from_a_put(case):
    check(case)


@cases(
    RATED,
    """
    Оферта | после 4 купона, последние 5 дней => put after coupon | 4 // put window | 5 d
    Оферта | после 4 купона, 5 рабочих дней последних => put after coupon | 4 // put window | 5 wd
    Оферта | после 4 купона // Окно оферты | 5 дней => put after coupon | 4 // put window | 5 d
    Оферта | после 4 купона // Окно оферты, дней | 5 => put after coupon | 4 // put window | 5 d
    Оферта | после 4 купона, окно 5 дней => put after coupon | 4 // put window | 5 d
    Оферта | после 4 купона, выкуп через 3 дня => put after coupon | 4 // put purchase | 3 d
    Оферта | после 4 купона, выкуп 3 дня после окна => put after coupon | 4 // put purchase | 3 d
    Оферта | после 4 купона, 3 дня с конца окна => ! not understood
    Оферта | после 4 купона, 3 дня с окончания окна => put after coupon | 4 // put purchase | 3 d
    Оферта | 3-й рабочий день 5-го периода => put after coupon | 4 // put purchase | 3 wd
    Оферта | после 4 купона, окно за 5 дней до => ! not understood
    Оферта | после 4 купона, окно 5 дней с начала периода => ! not understood
    Оферта | после 4 купона, выкуп через 21 день => put after coupon | 4 // put purchase | 21 d
    Оферта | после 4 купона, выкуп через 22 дня => ! row 5
""",
)
def test_a_few_days_are_the_window_or_the_wait(case):
    check(case)


@cases(
    RATED,
    """
    Оферта | 20.01.2026 // Окно оферты | с 10.01.2026 по 14.01.2026
        => put after coupon | 4 // offer | date | window start | window end
        // put | 20.01.2026 | 10.01.2026 | 14.01.2026
    Оферта | 20.01.2026 // Начало приема заявок по оферте | 10.01.2026
        => put after coupon | 4 // offer | date | window start // put | 20.01.2026 | 10.01.2026
    Оферта | 20.01.2026 // Окно оферты | до 14.01.2026
        => put after coupon | 4 // offer | date | window end // put | 20.01.2026 | 14.01.2026
    Оферта | 20.01.2026 // Предъявление | 14.01.2026
        => put after coupon | 4 // offer | date | window end // put | 20.01.2026 | 14.01.2026
    Оферта | 20.01.2026 // Окно выкупа до | 14.01.2026
        => put after coupon | 4 // offer | date | window end // put | 20.01.2026 | 14.01.2026
    Выкуп предъявленных | 20.01.2026 => put after coupon | 4 // offer | date // put | 20.01.2026
""",
)
def test_the_days_of_a_window_go_with_its_put(case):
    check(case)


@cases(
    RATED,
    """
    Колл | 14.01.2026 по 101% => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 по номиналу => call date | 14.01.2026 // call premium | 0%
    Колл | 14.01.2026 без премии => call date | 14.01.2026 // call premium | 0%
    Колл | 14.01.2026 с премией 14,9% => call date | 14.01.2026 // call premium | 14.9%
    Колл | 14.01.2026 с премией 15% => ! not understood
    Колл | 14.01.2026 с премией => ! not understood
    Колл | 14.01.2026 по 1% => ! not understood
    Колл | 14.01.2026 по 100% плюс премия 1% => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 по номиналу плюс 1% => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 по 101% плюс премия 1% => ! row 5
    Колл | 14.01.2026 по номиналу плюс НКД => call date | 14.01.2026 // call premium | 0%
    Колл | 14.01.2026 не по номиналу => ! not understood
    Колл | 14.01.2026 // Размер премии колла | 1% => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 // Размер премии колла, % | 1 => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 // Размер премии колла | 5 => ! not understood
    Колл | 14.01.2026 // Цена колла | 102 => call date | 14.01.2026 // call premium | 2%
    Колл | 14.01.2026 // Цена второго колла | 102 => ! not understood
    Колл | 14.01.2026 // Цена колла 2 | 102 => ! not understood
    Цена колла | 102 после 4 купона => ! not understood
    Цена колла | 102% после 4 купона => call date | 14.01.2026 // call premium | 2%
    Оферта | 20.01.2026 по 80%
        => put after coupon | 4 // offer | date | price // put | 20.01.2026 | 80
    Оферта | 20.01.2026 по 79,9% => ! not understood
    Колл 14.01.2026 | по 101% => call date | 14.01.2026 // call premium | 1%
    Колл | 14.01.2026 с премией 0% => call date | 14.01.2026 // call premium | 0%
""",
)
def test_a_percent_is_a_price_or_a_premium(case):
    check(case)
