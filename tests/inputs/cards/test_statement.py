"""A label with its clauses: bare numbers, and the coupons that each figure is for."""

import pytest

from tests.inputs.cards.cases import BOND, PLACED, RATED, cases, check
from xlbond.core import BondError
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import clauses_of, phrase_of
from xlbond.inputs.cards.statement import Statement

WHENS = {"COUPONS", "ONWARD", "rest", "AGE", "TO_PUT", "DATE"}


def statement(label, value):
    words = phrase_of(label)
    whens = words.take_tokens(WHENS)
    clauses = clauses_of(phrase_of(value).tokens)
    return Statement(Draft(), Line(1, [label, value]), words, clauses, whens=whens)


def whens_of(label, value):
    """ "Позднее" and "равна" stand for a rate that is only told of, and not given."""
    said = statement(label, value)
    said.fold("later", "LATER")
    said.fold("equal", "SAME")
    pairings = said.pairings({"PERCENT", "LATER", "SAME"}, WHENS)
    return " / ".join(" ".join(when.tag for when in each.whens) for each in pairings)


@pytest.mark.parametrize(
    ("label", "value", "whens"),
    [
        ("Ставка 1-4 купонов", "18%", "COUPONS"),
        ("Ставка 1-4 купонов", "купоны 1-2 18%, купоны 3-4 17%", "COUPONS / COUPONS"),
        ("Ставка 1-4 купонов", "купоны 1-2 18%", "COUPONS"),
        ("Ставка 1-4 купонов", "18%, далее позднее", "COUPONS / rest"),
        ("Ставка до оферты", "17% (купоны 1-8)", "COUPONS TO_PUT"),
        ("Ставка до оферты", "далее позднее равна", "rest"),
        ("Ставка до оферты", "далее позднее", "rest"),
        ("Ставка до оферты", "купоны 1-2 18%, далее 17%", "COUPONS / rest"),
        ("Погашение", "через 6 месяцев 50%, через 2 года 50%", "AGE / AGE"),
        ("Погашение", "через 2 года 50%, 12.01.2028 50%", "AGE / DATE"),
        ("Погашение", "через 1 год 12.01.2026 50%, через 2 года 50%", "AGE DATE / AGE"),
        ("Погашение", "50%, 50% через 2 года", " / AGE"),
    ],
)
def test_a_figure_is_for_its_own_coupons_or_else_for_those_of_the_label(label, value, whens):
    assert whens_of(label, value) == whens


@pytest.mark.parametrize(
    ("label", "value", "words"),
    [
        ("Ставка 1-4 купонов", "18%, далее 17%", "далее"),
        ("Ставка 1-4 купонов", "18%, с 3 купона 17%", "с 3 купона"),
        ("Ставка 1-4 купонов", "далее купоны 3-4 17%", "далее … купоны 3-4"),
        ("Ставка 1-4 купонов", "купоны 4-5 18%", "купоны 4-5"),
        ("Ставка 1-4 купонов", "18% позднее купоны 4-5", "купоны 4-5"),
        ("Погашение", "через 2 года 50%, через 6 месяцев 50%", "через 2 года … через 6 месяцев"),
        ("Погашение", "14.01.2026 50%, через 2 года 50%", "через 2 года"),
        ("Погашение", "через 1 год 5%, 15.04.2026 45%, через 2 года 50%", "через 1 год … через"),
    ],
)
def test_coupons_beyond_the_label_and_times_counted_from_each_other_are_refused(
    label, value, words
):
    with pytest.raises(BondError, match=f"'{words}.*is not understood"):
        whens_of(label, value)


def test_a_reader_may_refuse_plain_words():
    said = statement("Ставка", "18% годовых")
    said.allow_only("rate yearly")
    said.refuse("yearly PERCENT")
    with pytest.raises(BondError, match="'годовых' is not understood"):
        said.allow_only("rate")
    with pytest.raises(BondError, match="'18% … годовых' is not understood"):
        said.refuse("day", "PERCENT yearly")


@cases(
    PLACED,
    """
    Купонный период | 28 // Число купонов | 12 => periods | 12 x 28
    Длительность купона | 27 // Число купонов | 12 => ! '27' needs its unit
    Длительность купона, мес | 3 // Число купонов | 12 => periods | 12 x 3m
    Длительность купона | 91 // Срок обращения | 1 092 => periods | 12 x 91
""",
)
def test_a_bare_length_under_28_needs_its_unit(case):
    check(case)


@cases(
    RATED,
    """
    Количество размещённых бумаг | 50 тыс. => size | 50000
    Total number of bonds | 500,000 => size | 500000
    Ставка | купоны 8-5 17% => ! coupons must run upwards
    Амортизация | 11 - 50%; 12 - 50% => Амортизация | по 50% в даты 11-12 купонов
    Купон 1, руб. | 44,88 => ~
    Размер купона | 44,88 юаня => ! Размер купона
    Размер купона | 44,88 руб. => ~
    Цена размещения | 100% => ~ 'Цена размещения'
    Погашение | 99% => ! Погашение
    Срок обращения | 1092 дня, 99% => ! '1092 дня, 99%' is not understood
    НКД | 12,5 | на сегодня => ~ 'НКД: 12,5'
""",
)
def test_a_bare_number_takes_the_unit_that_its_label_implies(case):
    check(case)


@cases(
    BOND,
    """
    Interest rate of coupons 1-12 | 8,125 => Ставка 1-12 купонов | 8,125%
    Ставка 1-12 купонов | 8,125 => Ставка 1-12 купонов | 8,125%
    Размер купона, % | 18 => rate | 18
    Размер купона | 18 => ! the rate or the sum
""",
)
def test_a_comma_in_a_percent_is_never_for_thousands(case):
    check(case)


@cases(
    "placement date | 15.01.2025 // periods | 12 x 91",
    """
    Face value of a bond | 1,000 => nominal | 1000
    Номинал одной бумаги | 1,000 => ! 1,000
""",
)
def test_a_comma_parts_thousands_only_under_an_english_label(case):
    check(case)
