"""What a cell, a type or a title shows by itself. The data are illustrative."""

from datetime import date
from decimal import Decimal

import pytest

from xlbond.inputs.reader import assets, contents, dating

DAY = date(2018, 9, 25)


@pytest.mark.parametrize(
    ("cell", "number", "day", "figure"),
    [
        (10, True, False, True),
        (" 1 200,50", True, False, True),
        ("20180925", True, False, True),
        ("25.09.2018", False, True, True),
        ("25.09.2018 / 26.09.2018", False, True, False),
        (DAY, False, True, True),
        ("10 шт.", False, False, True),
        ("ОФЗ 26238", False, False, True),
        ("Остаток", False, False, False),
        (None, False, False, False),
    ],
)
def test_a_cell_is_a_number_or_a_day_and_no_heading_is_a_figure(cell, number, day, figure):
    assert (contents.is_number(cell), contents.is_day(cell)) == (number, day)
    assert contents.is_figure(cell) is figure


@pytest.mark.parametrize(
    ("cell", "number"), [("1 200,5", Decimal("1200.5")), ("1,2,3", None), ("нет", None)]
)
def test_what_cannot_be_read_is_no_number(cell, number):
    assert contents.number_in(cell) == number


@pytest.mark.parametrize(
    ("cell", "currency"),
    [
        ("SUR", "RUB"),
        (840.0, "USD"),
        ("CNH", "CNY"),
        ("USD/RUB", "RUB"),
        ("Российский рубль", "RUB"),
        ("тыс. руб.", None),
        ("шт.", None),
    ],
)
def test_a_currency_is_known_by_its_code_its_number_or_its_name(cell, currency):
    assert contents.currency_in(cell) == currency


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [(["1", "", "-"], True), (["1", "а"], False), (["1", "а", "2"], True), ([], False)],
)
def test_most_cells_are_over_half_of_those_with_something_in_them(cells, verdict):
    assert contents.mostly(cells, contents.is_whole) is verdict


@pytest.mark.parametrize(
    ("row", "verdict"), [([1, None, "(2)"], True), ([1], False), ([1, 3], False), ([2, 3], False)]
)
def test_columns_are_numbered_from_one_without_a_gap(row, verdict):
    assert contents.numbers_columns(row) is verdict


@pytest.mark.parametrize(
    ("row", "is_total"),
    [
        (["Итого ОФЗ 26238", 10], True),
        (["Total", 10], True),
        (["Обороты за период", 10], True),
        (["Обороты за период", ""], False),
        (["Север", 10], False),
    ],
)
def test_a_turnover_is_a_total_only_beside_figures(row, is_total):
    assert contents.says_total(row) is is_total


@pytest.mark.parametrize(
    ("text", "other", "several"),
    [
        ("Акции", True, False),
        ("Облигации", False, False),
        ("Акции и облигации", False, True),
        ("Основной раздел", False, False),
    ],
)
def test_a_title_rules_out_bonds_only_if_it_does_not_name_them(text, other, several):
    assert assets.names_other_assets(text) is other
    assert assets.names_several_classes(text) is several


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("Север ао", True),
        ("Денежные средства", True),
        ("USD", True),
        ("840", False),
        ("АО Север", False),
        ("Север, ао, облигации", False),
    ],
)
def test_a_name_may_show_a_share_or_cash(name, verdict):
    assert assets.is_share_or_cash(name) is verdict


@pytest.mark.parametrize(
    ("title", "day"),
    [
        ("Остатки на 25.09.2018, цены на 24.09.2018", DAY),
        ("Остатки на 25.09.2018 по 31.02.2018", DAY),
        ("Договор от 25.09.2018", None),
        ("Отчёт с 01.09.2018 по 25.09.2018", DAY),
        ("Остатки на 01.09.2018 и на 25.09.2018", DAY),
        ("Отчёт за 01.09.2018 - 25.09.2018", DAY),
        ("Отчёт за 01.09.2018–25.09.2018", DAY),
        ("Период 01.09.2018 — 25.09.2018", DAY),
    ],
)
def test_a_title_speaks_of_the_last_real_day_of_its_period(title, day):
    assert dating.date_in(title) == day


@pytest.mark.parametrize(
    ("find", "given", "day"),
    [
        (dating.day_of_settlement, ["Дата выплаты: 25.09.2018"], DAY),
        (dating.day_of_settlement, ["Дата выплаты: 25.09.2018", "Дата выплаты: 26.09.2018"], None),
        (dating.day_of_settlement, ["Дата выплаты: 31.02.2018"], None),
        (dating.day_of_section, "Сделки 25.09.2018", DAY),
        (dating.day_of_section, "Остатки на 25.09.2018", DAY),
        (dating.day_of_section, "Счёт открыт 25.09.2018", None),
        (dating.lone_date, ["Оценка от 25.09.2018", "Напечатано 27.09.2018"], DAY),
        (dating.lone_date, ["Оценка 25.09.2018", "Портфель 26.09.2018"], None),
        (dating.lone_date, ["Оценка 31.02.2018"], None),
        (dating.day_of_sheet, "отчёт 27.09.2018.xlsx/25.09.2018", DAY),
        (dating.day_of_sheet, "отчёт 25.09.2018.csv", None),
        (dating.day_of_sheet, "24.09.2018 и 25.09.2018", None),
        (dating.day_of_sheet, "31.02.2018", None),
    ],
)
def test_only_one_real_day_dates_the_rows(find, given, day):
    assert find(given) == day


def test_the_days_of_printing_are_those_of_lines_that_say_so():
    lines = ["Сформирован 25.09.2018", "На 24.09.2018", "Напечатан 31.02.2018"]
    assert dating.days_of_printing(lines) == {DAY}
