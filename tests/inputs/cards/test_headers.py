"""Which rows of a card are labels, head a table, or end one. All are illustrative."""

import pytest

from xlbond.inputs.cards.headers import (
    ends_table,
    heads_a_table,
    is_term,
    table_headed_by,
    words_of,
)


def cells(text):
    """A cell that opens with "=" is a number."""
    texts = (cell.strip() for cell in text.split("|"))
    return [int(cell[1:]) if cell.startswith("=") else cell or None for cell in texts]


def test_a_cell_that_cannot_be_read_has_no_words():
    assert words_of("ставка " * 300).tokens == []
    assert words_of("ставка").tags == ["rate"]


@pytest.mark.parametrize(
    "cell",
    [
        "k",
        "Срок обращения",
        "2.1. Срок обращения",
        "Окончание",
        "Сумма размещения",
        "Срок обращения".ljust(200),
    ],
)
def test_a_term_is_an_own_label_or_known_words_with_a_subject(cell):
    assert is_term(cell)


@pytest.mark.parametrize(
    "cell",
    [5, None, "Рейтинг", "Берёза", "Ставка берёзы", "Серия БО-01", "Срок обращения".ljust(201)],
)
def test_a_figure_a_remark_a_name_or_a_long_text_is_no_term(cell):
    assert not is_term(cell)


@pytest.mark.parametrize(
    ("row", "table"),
    [
        ("coupon | rate", "coupons"),
        (" | rate | | coupon", "coupons"),
        ("coupon | rate | weather", "coupons"),
        ("offer | date", "offers"),
        ("coupon | amuont", "coupons"),
        ("coupon | amuont | weather", "coupons"),
        ("coupon | weather", None),
        ("coupon | ставки", None),
        ("offer | amuont", None),
        ("coupon", None),
        ("coupon | rate | =5", None),
        ("weather | coupon | rate", None),
        ("rate | amount", None),
    ],
)
def test_own_headings_have_the_key_and_another_or_a_slip_for_one(row, table):
    assert table_headed_by(cells(row)) == table


@pytest.mark.parametrize(
    ("row", "below"),
    [
        ("Период | Ставка", "1-4 | 18%"),
        ("Период | Ставка", "=1 | =18"),
        ("Период | Ставка", "1 | Срок обращения"),
        ("Период | Ставка", "1 | 18% | Срок обращения"),
        ("Период | Ставка", "последний купон | 18%"),
        ("Период | Ставка", "с 5 купона | 18%"),
        ("Период | Ставка фиксированная", "1 | 18%"),
        ("Период | %", "1 | 18"),
        ("Период | Купон, руб.", "1 | 41,14"),
        ("- | Ставка", "1 | 18%"),
        ("Период | Фиксированная | Сумма", "1 | 18% | 41,14"),
        ("Вид | Срок | Цена", "Put | 14.01.2026 | 100"),
        ("Вид | Дата", "Колл-опцион | 14.01.2026"),
    ],
)
def test_words_over_a_row_that_opens_with_a_key_head_a_table(row, below):
    assert heads_a_table(cells(row), cells(below))


@pytest.mark.parametrize(
    ("row", "below"),
    [
        ("Период", "1 | 18%"),
        ("Период | Ставка | =5", "1 | 18%"),
        ("Период | Ставка 18%", "1 | 18%"),
        ("Период 1 | Ставка", "1 | 18%"),
        ("Эмитент | Ставка", "1 | 18%"),
        ("Период | Ставка", "Номинал | 1000"),
        ("Период | Ставка", "Купон | 18%"),
        ("Период | Ставка", "Ставка 1 купона | 18%"),
        ("Период | Ставка | Сумма", "Номинал | 1000"),
        ("Вид | Цена", "Put | 100"),
        ("Период | Дата", "Put | 14.01.2026"),
        ("Вид | Дата", "Опцион | 14.01.2026"),
        ("Вид | Дата", "Дата оферты | 14.01.2026"),
        ("Купон | фиксированный", "1-4 | 18%"),
        ("Купон | берёза", "1-4 | 18%"),
        ("Купон | -", "1-4 | 18%"),
        ("Период | Ставка", "2 | Номинал | 1000"),
    ],
)
def test_a_label_with_its_value_heads_no_table(row, below):
    assert not heads_a_table(cells(row), cells(below))


@pytest.mark.parametrize(
    ("table", "row"),
    [
        ("coupons", "Номинал | 1000"),
        ("coupons", "Берёза | 5"),
        ("coupons", "Номинал"),
        ("coupons", "=7 | Номинал | 1000"),
        ("coupons", "Put | 14.01.2026"),
        ("coupons", "Put | 14.01.2026 | 100"),
        ("deadlines", "Номинал | 1000"),
        (None, "Берёза"),
        (None, "Оферта | 14.01.2026"),
    ],
)
def test_a_label_ends_the_table_above_it(table, row):
    assert ends_table(table, cells(row))


@pytest.mark.parametrize(
    ("table", "row"),
    [
        ("coupons", "=7 | 18% | 41,14"),
        ("coupons", "=7 | Берёза | 5"),
        ("coupons", "=7 | Номинал"),
        ("coupons", "7 | Номинал | 1000"),
        ("coupons", "* | 18%"),
        ("coupons", "купон 5 | 18%"),
        ("coupons", "Итого: | 100%"),
        ("coupons", "Берёза"),
        ("offers", "Оферта | 14.01.2026"),
        ("deadlines", "Погашение | уведомить | -5 wd"),
        ("deadlines", "Берёза | уведомить"),
        (None, "=7 | Номинал | 1000"),
        (None, "Put | 14.01.2026"),
        (None, "Оферта | 14.01.2026 | 100"),
    ],
)
def test_a_key_a_total_or_a_footnote_goes_on_with_the_table(table, row):
    assert not ends_table(table, cells(row))
