"""One line of a card, by an own label or in its own words. All are illustrative."""

from tests.inputs.cards.cases import BOND, PLACED, RATED, cases, check


@cases(
    RATED,
    """
    fitted formula | КС + 2% => ~
    spread => ~
    Берёза => ~ not used: 'Берёза'
    Примечание | ставка 17% => note | ставка 17% ~ the note 'ставка 17%' changes no figure
    Рейтинг | AA => ~ not used: 'Рейтинг'
    Амортизация => ~ not used: 'Амортизация'
    Облигации с амортизацией долга // 11 купон | 25% => coupon | amortisation // 11 | 25
    Количество, тыс. шт.: 5 => size | 5000
    Оферта: после 4 купона => put after coupon | 4
    Оферта после 4 купона => put after coupon | 4
    Серия БО-01 => ~ not used: 'Серия БО-01'
    Колл по усмотрению эмитента // 4 купон | 101% => call date | 14.01.2026 // call premium | 1%
    Амортизация по усмотрению эмитента => ! may bear on a figure
    Облигации с индексацией => ! may bear on a figure
    Плавающий купон => ! needs details
    Облигации в юанях => ! CNY
    Суммы в тыс. руб. => ! the title says
    Амортизация // k | 1 // 11 купон | 25% => k | 1 // coupon | rate // 11 | 25
    Амортизация // currency | RUB // 11 купон | 25% => currency | RUB // coupon | rate // 11 | 25
    Амортизация // name | Кедр // 11 купон | 25% => name | Кедр // coupon | rate // 11 | 25
""",
)
def test_a_row_of_one_cell_is_a_title_an_empty_term_or_a_sentence(case):
    check(case)


@cases(
    RATED,
    """
    Объём выпуска | 5 000 000 руб. => size | 5000
    Объём выпуска | 5000000 => size | 5000000 ~ was read as a number of bonds
    Issue size | 5000000 => size | 5000000 ~ was read as a number of bonds
    Количество | 5000000 => size | 5000000 ~
    Премия | 2% => ! a premium needs a call
    Премия колла | 2% => call premium | 2
    Премия за досрочное погашение | 0,02 => call premium | 2
    Дата оферты | 14.01.2026 кроме => ! card row 5: Дата оферты:
    Срок обращения | 1092 дня, но не более => ! card row 5: Срок обращения:
    Бериллий | 5% => ! card row 5: unknown label
    Срок обращения | #N/A => ! the cell holds the error
    Спред | #N/A => ! the cell holds the error
    Рейтинг | #N/A => ~ not used: 'Рейтинг
""",
)
def test_an_own_label_that_has_another_meaning_is_read_as_words(case):
    check(case)


@cases(
    f"{PLACED} // rate | 18",
    """
    Периоды, мес | 12 x 3 => periods | 12 x 3m
    Периоды, мес | 12 x 3 | берёза => periods | 12 x 3m ~ not used: 'берёза'
    Периоды, берёза | 12 x 91 | 5 => ! Периоды, берёза
    Периоды | 12 x 91 // Периоды, мес => periods | 12 x 91
    Периоды | 12 x 91 // Лаг, мес | 12 => ! Лаг, мес
    Периоды | 91 день => periods | 1 x 91
    Купонные периоды | 91 => periods | 1 x 91
    Купонные периоды | 12 x 91 => periods | 12 x 91
    Купонные периоды | 91 день // Погашение | 1092 дня => periods | 12 x 91
    Периоды | 12 купонов, каждый 91 день => periods | 12 x 91
    Периоды | 12 берёз => ! is not a run of periods
    Периоды | 12 берёз кроме => ! needs its unit
    Периоды | 12 x 91 // Погашение | 1092 => periods | 12 x 91
    Количество и длительность купонов | 12 / 91 => periods | 12 x 91
    Срок обращения / купонный период | 1092 дня / 91 день => periods | 12 x 91
    Срок обращения / купонный период | 1092 дня / 91 день | 5 => ! card row 4
    Периоды | 12 x 91 // Серия и дата | БО-01; 15.01.2025 => periods | 12 x 91 // name | БО-01
    Периоды | 12 x 91 // Ставка / берёза | 18% / 5 => ! Ставка / берёза
    Периоды | 12 x 91 // Оферта / цена | 14.01.2026 / 100% кроме => ! кроме
""",
)
def test_periods_may_have_their_unit_in_the_label_or_share_a_line(case):
    check(case)


@cases(
    BOND,
    """
    Ставка | 18% | купоны 1-4 => coupon | through | rate // 1 | 4 | 18
    Ставка | 18 | % | купоны 1-4 => coupon | through | rate // 1 | 4 | 18
    Ставка | 18% | берёза | купоны 1-4 => coupon | through | rate // 1 | 4 | 18
    Ставка | 18% | приказ № 5 => rate | 18 ~ not used
    Ставка | 18% | на 15.01.2025 => rate | 18 ~ not used: 'на 15.01.2025'
    Ставка | 0,5 | % => rate | 0.5%
    Ставка | 18% | купоны 1-4 | 17% => ! more than one value
    Ставка | 18% годовых фиксированная => rate | 18
    Ставка | 18% годовых фиксированная | 17% => ! more than one value
    Ставка | 18% годовых фиксированная | берёза | 17% => ! more than one value
    Ставка | 18% годовых => rate | 18
    index | unknown => Индекс | неизвестен
    Расчёт НКД | по сумме => accrual | amount
    Ставка | 18 руб. => ! 18 руб.
    Ставка | кроме => ! is not a number
    Ставка | 18% кроме => ! is not understood
    Название | Кедр | купоны 1-4 => name | Кедр ~ not used: 'купоны 1-4'
    Капитализация | не предусмотрена => ! is not one of
""",
)
def test_an_own_label_is_read_plainly_first_unless_a_comment_qualifies_it(case):
    check(case)
