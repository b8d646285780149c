"""Amortisation: shares or sums, by the numbers of coupons, by dates, or by days from the start."""

from tests.inputs.cards.cases import PLACED, RATED, cases, check


@cases(
    RATED,
    """
    Амортизация | 25% с 4 купоном => coupon | amortisation // 4 | 25
    Амортизация | 4 - 25% => coupon | amortisation // 4 | 25
    Амортизация | 250 руб. с 4 купоном => coupon | amortisation // 4 | 25
    Амортизация | 25% (250 руб.) с 4 купоном => coupon | amortisation // 4 | 25
    Амортизация | 25% (300 руб.) с 4 купоном => ! plainly
    Амортизация | 250 юаней с 4 купоном => ! is in CNY
    Амортизация | половина 14.01.2026 => coupon | amortisation // 4 | 50
    Амортизация | 25% на 364-й день => coupon | amortisation // 4 | 25
    Амортизация | 25% 364 дня => coupon | amortisation // 4 | 25
    Амортизация 4 купона, % | 25 => coupon | amortisation // 4 | 25
    Амортизация 4 купона, руб. | 250 => coupon | amortisation // 4 | 25
    Амортизация 4 купона | 25 => ! add its unit
    Амортизация 4 купона | 0% => same
    Амортизация 25% | 14.01.2026 => coupon | amortisation // 4 | 25
    Амортизация | первая - 25% - 14.01.2026 => coupon | amortisation // 4 | 25
    Амортизация | 25% 4 купон 14.01.2026 => coupon | amortisation // 4 | 25
    Амортизация | 25% 1 купон 14.01.2026 => ! says otherwise
    Амортизация | 25% №4 => coupon | amortisation // 4 | 25
    Амортизация | 25% => ! plainly
    Амортизация | 4 купон => ! plainly
    Амортизация во 2-й год | 25% => ! plainly
    Амортизация | всего 25% с 4 купоном => ! not understood
    Амортизация | 25% в начале 4 купона => ! plainly
    Амортизация | 25% каждые 182 дня => ! not understood
    Амортизация | единовременно => same
    Амортизация | единовременно в конце срока по номиналу => same
    Амортизация | единовременно // coupon | amortisation // 4 | 25 => ! says otherwise
    Амортизация | единовременно 25% с 4 купоном => coupon | amortisation // 4 | 25
    № п/п | Дата погашения части | Доля, % // 1 | 14.01.2026 | 50 => coupon | amortisation // 4 | 50
""",
)
def test_a_repayment_has_a_size_and_a_coupon(case):
    check(case)


@cases(
    RATED,
    """
    Амортизация | по 10% с 9 по 11 купон => coupon | through | amortisation // 9 | 11 | 10
    Амортизация | 10% каждый из 9-11 купонов => coupon | through | amortisation // 9 | 11 | 10
    Амортизация | 3 x 10% 9-11 купоны => coupon | through | amortisation // 9 | 11 | 10
    Амортизация | 2 x 10% 9-11 купоны => ! plainly
    Амортизация | 10% 9-10 купоны => ! plainly
    Амортизация | 25% 9-12 купоны => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | равными долями 9-12 купоны => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | равными долями 10-12 купоны => ! plainly
    Амортизация | равными долями 5-12 купоны => coupon | through | amortisation // 5 | 12 | 12.5
    Амортизация | по 25% начиная с 9 купона => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | по 250 руб. начиная с 9 купона => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | по 25% с 14.04.2027 => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | по 10% начиная с 9 купона => ! plainly
    Амортизация | 2 платежа по 10% начиная с 9 купона
        => coupon | through | amortisation // 9 | 10 | 10
    Амортизация | по 10% с 14.04.2027 по 14.07.2027 => ! plainly
    Амортизация | 2 платежа по 10% с 14.04.2027 по 14.07.2027
        => coupon | through | amortisation // 9 | 10 | 10
    Амортизация | по 25% раз в полгода начиная с 6 купона
        => coupon | amortisation // 6 | 25 // 8 | 25 // 10 | 25 // 12 | 25
    Амортизация | по 25% ежемесячно начиная с 9 купона => ! plainly
    Амортизация | 25% ежеквартально 9 купон => ! plainly
    Амортизация | 25% каждый 9 купон => ! row 5
    Амортизация | 25% 9 купон до погашения => ! plainly
    Амортизация | 25% при погашении => ! plainly
    Амортизация | 2 платежа: 25% 4 купон, 75% при погашении
        => coupon | amortisation // 4 | 25 // 12 | 75
    Амортизация | по 25%, начало с 9 купона => coupon | through | amortisation // 9 | 12 | 25
    Амортизация | 100% 12 купон // Амортизация | по 10% ежемесячно с 9 по 11 купон => ! plainly
    Амортизация | равными долями, каждый из 10-12 купонов => ! plainly
""",
)
def test_what_a_line_leaves_open_must_make_up_the_nominal(case):
    check(case)


@cases(
    RATED,
    """
    Амортизация | 25% 4 купон, остаток при погашении => coupon | amortisation // 4 | 25
    Амортизация | 25% 4 купон, остальное с 12 купоном => coupon | amortisation // 4 | 25
    Амортизация | 25% 4 купон, остаток с 8 купоном => ! plainly
    Амортизация | 25% 4 купон, остаток 75% с 8 купоном => ! plainly
    Амортизация | 25% 4 купон, остаток погашается => coupon | amortisation // 4 | 25
    Амортизация | 25% 4 купон, остаток => ! plainly
    Амортизация | 25% остатка номинала 4 купон => ! not understood
    Амортизация | 25% 4 купон // Остаток 75% | 12.01.2028
        => coupon | amortisation // 4 | 25 // 12 | 75
    Амортизация | 25% 4 купон // Остаток 75% | 13.10.2027 => ! plainly
""",
)
def test_the_remainder_goes_with_the_last_coupon(case):
    check(case)


@cases(
    "",
    """
    based on | X // Амортизация | 250 руб. 4 купон => based on | X // coupon | repayment // 4 | 250
    based on | X // Амортизация | 25% 4 купон => based on | X // coupon | amortisation // 4 | 25
    based on | X // Амортизация | 0% 4 купон => based on | X // coupon | amortisation // 4 | 0
    based on | X // Амортизация | 25% 4 купон, остаток 8 купон
        => based on | X // coupon | amortisation // 4 | 25
    based on | X // Амортизация | 250 руб. 9-12 купоны => ! plainly
""",
)
def test_an_addition_keeps_a_sum_as_a_sum(case):
    check(case)


@cases(
    PLACED,
    """
    periods | 32 x 30 // Амортизация | равными долями 1-32 купоны => ! plainly
    periods | 16 x 30 // Амортизация | равными долями 1-16 купоны
        => periods | 16 x 30 // coupon | through | amortisation // 1 | 16 | 6.25
""",
)
def test_equal_parts_are_whole_hundredths_of_a_percent(case):
    check(case)
