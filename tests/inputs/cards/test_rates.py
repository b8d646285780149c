"""Each coupon's rate, from all the lines that speak of rates."""

from tests.inputs.cards.cases import BOND, PLACED, cases, check

FLOATER = "index | key rate // spread | 2"


@cases(
    BOND,
    """
    Купон | 18% годовых => rate | 18
    Купон | 1-4 купоны — 19%, далее 17% => coupon | rate // 1-4 | 19 // 5-12 | 17
    Купон | 1 купон — 19%, далее 17% => coupon | rate // 1 | 19 // 2-12 | 17
    Купон | 2-4 купоны — 19%, далее 17% => ! give the same for coupon 1
    Купон | 1-2 купоны — 19%, 4 купон — 18%, далее 17% => ! give the same for coupon 3
    Ставка остальных купонов | 17% => ! give the same for coupon 1
    Остальные купоны | 17% // coupon | rate // 1 | 19 => coupon | rate // 1 | 19 // 2-12 | 17
    Ставка 1 купона | 19% // Купон | 17% => rate | 17 // coupon | rate // 1 | 19
    Ставка 1 купона | 19% // Купон | 19% => rate | 19 // coupon | rate // 1 | 19
    Ставка 1-12 купонов | 19% // Купон | 19% => coupon | rate // 1-12 | 19
    Ставка 1-12 купонов | 19% // Купон | 17% => rate | 17 // coupon | rate // 1-12 | 19
    Купон | 19% // coupon | rate // 1 | 19 // 2-12 | 17 => coupon | rate // 1 | 19 // 2-12 | 17
    Ставка 1 купона | 19% // Ставка 2-3 купонов | равна ставке 1 купона => coupon | rate // 1-3 | 19
    rate | 19 // Ставка 2 купона | равна ставке 1 купона => rate | 19 // coupon | rate // 2 | 19
    Ставка 2-3 купонов | равна ставке 1 купона => ! no rate for coupon 1
    Купон | 1 купон 19%, 2 купон 18%, 3 купон равен 1-2 купонам => ! says otherwise
    Купон | 1-2 купоны 19%, 3 купон равен 1-2 купонам => coupon | rate // 1-3 | 19
    Купон | 1 купон 19%, 3 купон равен 1-2 купонам => ! no rate for coupon 2
""",
)
def test_a_rate_is_for_the_coupons_that_it_names_or_for_the_rest(case):
    check(case)


@cases(
    PLACED,
    """
    Ставка 1 купона | 19% // Купон | 19% => rate | 19 // coupon | rate // 1 | 19
""",
)
def test_without_the_periods_no_table_has_every_rate(case):
    check(case)


@cases(
    BOND,
    """
    Текущая ставка | 18% => ! which coupons the current rate
    Текущая ставка | 18%, фиксированная => rate | 18
    Текущая ставка | 18%, фиксированная // put after coupon | 4 => ! which coupons the current rate
    Текущая ставка | 18%, фиксированная // Ставка 1 купона | 19% => ! which coupons the current rate
    Текущая ставка | 18% // Ставка 1 купона | 18% => coupon | rate // 1 | 18
    Текущая ставка | 18% // rate | 18 => rate | 18
    Текущая ставка | 18% // index | key rate // spread | 2 => index | key rate // spread | 2
    Текущая ставка | 18% (купоны 1-4) => coupon | rate // 1-4 | 18
""",
)
def test_the_current_rate_is_for_life_only_if_it_is_fixed_and_has_no_put(case):
    check(case)


@cases(
    "based on | X",
    """
    Купон | 18% годовых => rate | 18
    Ставка по решению | 18% => ! say which coupons the rate is for
    Новая ставка | 18% => ! are not known
    Ставка по решению | 18% // edition date | 15.01.25 => rate | 18 // edition date | 15.01.2025
    Ставка по решению | 18% // placement date | 15.01.25 => rate | 18 // placement date | 15.01.25
    Ставка 1 купона | 19% // Ставка остальных купонов | 18% => ! say which coupons the rate is for
    Ставка 5 купона | определяется эмитентом => ! would not remove a saved term
""",
)
def test_a_card_that_amends_an_issue_must_name_its_coupons(case):
    check(case)


@cases(
    BOND,
    f"""
    Купон | КС + 2% => {FLOATER}
    Купон | 1-4 купоны — 19%, далее КС + 2% => {FLOATER} // coupon | rate // 1-4 | 19
    Ставка 1-12 купонов | КС + 2% => {FLOATER}
    Ставка 1-4 купонов | КС + 2% // Ставка 5-12 купонов | КС + 2% => {FLOATER}
    Ставка 5-12 купонов | КС + 2% => ! give the rates of the others
    Ставка 4-12 купонов | КС + 2% // Ставка 1-4 купонов | 19% => ! give the rates of the others
""",
)
def test_a_formula_is_for_exactly_the_coupons_that_have_no_rate(case):
    check(case)


@cases(
    BOND,
    """
    Ставка 1-4 купонов | 19% // Ставка 5-12 купонов | позднее => coupon | rate // 1-4 | 19
    rate | 18 // Ставка 5-12 купонов | определяется эмитентом => ! not set yet
    rate | 18 // Ставка 1 купона | определяется эмитентом => rate | 18
    rate | 18 // Ставка 2 купона | определяется эмитентом => ! not set yet
    Купон | КС + 2% // Ставка 1 купона | определяется эмитентом => ! not set yet
    rate | 18 // Купон | будет объявлен позднее => ! not set yet
    rate | 18 // 2 купон | позднее // 2 купон | 19% => rate | 18 // coupon | rate // 2 | 19
    rate | 18 // Купон | переменный => ! not set yet
    rate | 18 // Купон | переменный // Ставка 1 купона | 19% => rate | 18 // coupon | rate // 1 | 19
    Купон | переменный =>
""",
)
def test_one_rate_is_not_given_to_coupons_whose_rates_are_not_set_yet(case):
    check(case)


def test_a_new_issue_needs_no_date_for_its_one_rate():
    check(("nominal | 1000", "Ставка по решению | 18% => rate | 18"))
