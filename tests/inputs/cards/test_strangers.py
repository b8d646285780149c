"""Lines under unknown labels, and unknown words in known lines."""

from tests.inputs.cards.cases import BOND, PLACED, RATED, cases, check

FLOATER = f"{BOND} // index | key rate // spread | 2 // lookback | 7"


@cases(
    RATED,
    """
    Облигация | Север 1Р-02 => name | Север 1Р-02
    Облигация | № 5 => name | № 5
    Облигация | Кедр 05 => name | Кедр 05
    Облигация | Кедр => name | Кедр
    Облигация | 500 => ~ 'Облигация: 500'
    Облигация | Кедр 05 досрочно => ~ 'Облигация: Кедр 05 досрочно'
    Облигация | Кедр БО-01 2 купон => ! Облигация
    Облигация | БО-01 ставка => ! not understood
    Размещение | Кедр 05 => ~ 'Размещение: Кедр 05'
    Валюта выпуска | тугрики => ! not a currency code
    Купон | Кедр БО-01 => ! not understood
    1-й год | Кедр БО-01 => ! not understood
    Досрочно | Кедр БО-01 => ~ 'Досрочно: Кедр БО-01'
    Облигация | Кедр БО-01 флоатер => ! needs details
""",
)
def test_a_name_has_a_number_and_no_word_of_a_term(case):
    check(case)


@cases(
    RATED,
    """
    Цвет | синий => ~ 'Цвет: синий'
    Цвет | БО-01 в рублях => ~ 'Цвет: БО-01 в рублях'
    Цвет | рубли => ~ 'Цвет: рубли'
    Цвет | бессрочные => ! unknown label
    Валюта займа | 840 => ! unknown label
    Валюта займа | 643 => ~ 'Валюта займа: 643'
    Цвет | 840 => ~ 'Цвет: 840'
    Цвет | USD => ! unknown label
    Цвет | ежедневно => ! unknown label
    Цвет 14.01.2026 | синий => ! unknown label
    Цвет с амортизацией | синий => ! needs details
    Цвет после | синий => ~ 'Цвет после: синий'
    Цвет после | да => ! unknown label
    Цвет после | 500 => ! unknown label
    Цвет без обложки | 500 => ~ 'Цвет без обложки: 500'
    Наминал | 500 => ! unknown label
    Наминал | синий => ~ 'Наминал: синий'
    Цвет | флоатер => ! needs details
""",
)
def test_a_line_that_may_be_a_term_is_refused(case):
    check(case)


@cases(
    RATED,
    """
    Цвет | 15.01.2025 => ~ 'Цвет: 15.01.2025'
    Цвет | 14.01.2025 => ~ 'Цвет: 14.01.2025'
    Цвет | 16.01.2025 => ! unknown label
    Цвет | 12.01.2028 // Срок погашения | до 12.01.2028 => maturity date | 12.01.2028
    Цвет | 12.01.2028 // maturity date | 12.01.2028 => maturity date | 12.01.2028
    Цвет | 18% => ~ 'Цвет: 18%'
    Цвет | 17% => ! unknown label
    Цвет | 1000 руб. => ~ 'Цвет: 1000 руб.'
    Цвет | 999 руб. => ! unknown label
    Цвет | 7 => ~ 'Цвет: 7'
    Цвет | 360 => ! unknown label
    Цвет | 91 день => ! unknown label
    Цвет | 18% и 17% => ! unknown label
""",
)
def test_a_figure_under_an_unknown_label_must_state_nothing_new(case):
    check(case)


@cases(
    FLOATER,
    """
    Цвет | 7 => ! unknown label
    Цвет | 500 => ~ 'Цвет: 500'
""",
)
def test_a_small_number_may_be_a_floaters_lag(case):
    check(case)


@cases(
    "",
    f"""
    {BOND} // Цвет | 500 => ! unknown label
    {BOND} // Купон | 18% годовых // Цвет | 18% => {RATED}
    {BOND} // coupon | rate // 1 | 18 // | // Цвет | 500 => ~ 'Цвет: 500'
    nominal | 1000 // rate | 18 // Цвет | 500 => ! unknown label
    placement date | 15.01.2025 // rate | 18 // Цвет | 500 => ! unknown label
    {RATED} // Срок обращения | 1092 дня зелёных => ~ without the words зеленых
    {BOND} // Срок обращения | 1092 дня зелёных => ! the words зеленых are not known
    nominal | 1000 // periods | 12 x 91 // Облигация | 15.01.2025 => {PLACED} // periods | 12 x 91
    nominal | 1000 // periods | 12 x 91 // rate | 18 // Цвет | 15.01.2025 => ! unknown label
    nominal | 1000 // periods | 12 x 91 // rate | 18 // Облигация | 500 => ! unknown label
""",
)
def test_only_a_whole_issue_lets_strangers_pass(case):
    check(case)
