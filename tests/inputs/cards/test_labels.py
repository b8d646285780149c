"""A label's words and unit, and a label of two terms. All are illustrative."""

import pytest

from xlbond.inputs.cards.labels import halves_of, label_of


@pytest.mark.parametrize(
    ("heading", "tags", "unit"),
    [
        (5, "NUMBER", None),
        ("2.1. Номинал за 1 шт.", "nominal", None),
        ("Номинал, тыс. руб.", "nominal", "тыс. руб"),
        ("Ставка, %", "rate", "%"),
        ("Ставка, % годовых", "rate yearly", "% годовых"),
        ("%", "interest", "%"),
        ("руб.", "", "руб"),
        ("Объём, шт.", "volume count", "шт"),
        ("Объём, лотов", "volume unknown", None),
        ("Амортизация 25%", "amortisation PERCENT", None),
        ("Ставка (источник)", "rate", None),
        ("Рейтинг (ставка)", "aside rate", None),
        ("Ставка или спред", "rate spread", None),
        ("Процент номинальной стоимости", "interest nominal value", "%"),
        ("Процент номинальной стоимости, руб.", "interest nominal value", "руб"),
    ],
)
def test_a_label_is_its_words_and_what_its_unit_implies(heading, tags, unit):
    label, stated = label_of(heading)
    assert (label.tags, stated and stated.text) == (tags.split(), unit)


@pytest.mark.parametrize(
    ("heading", "value", "halves"),
    [
        ("Срок / период", "3 года / 91 день", [("Срок", "3 года"), ("период", "91 день")]),
        ("Срок, купон", "3 года, 16,5%", [("Срок", "3 года"), ("купон", "16,5%")]),
        (
            "Количество и длительность купонных периодов",
            "12; 91",
            [("Количество купонных периодов", "12"), ("длительность купонных периодов", "91")],
        ),
        (
            "Срок / ставка / дата оферты",
            "1 / 2 / 3",
            [("Срок", "1"), ("ставка", "2"), ("дата оферты", "3")],
        ),
        (
            "Дата / цена / срок оферты",
            "1 / 2 / 3",
            [("Дата оферты", "1"), ("цена оферты", "2"), ("срок оферты", "3")],
        ),
        ("Срок", "3 года", []),
        ("Срок / период", "3 года", []),
        ("Срок / период", "1 / 2 / 3", []),
        ("Номинал, руб. / объём в млн", "1 / 2 / 3", []),
    ],
)
def test_a_label_of_several_terms_is_parted_with_its_value(heading, value, halves):
    assert halves_of(heading, value) == halves
