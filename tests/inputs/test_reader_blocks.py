"""Where tables stand on a sheet. The data are illustrative.

A sheet is drawn with a letter for each row: `T` a title, `H` the top of a header, `.` a row of a
table's body, and `-` any other, such as a lower tier or an empty line.
"""

from datetime import date

import pytest

from tests.inputs.test_reader_layouts import A, B
from xlbond.inputs.reader.blocks import find_blocks, headless, is_caption, text_of

TABLE = f"ISIN;Кол-во|{A};10"
WIDE = f"ISIN;Цена;Кол-во|{A};99;10"


def grid(text):
    return [line.split(";") for line in text.split("|")]


def blocks(text, *chosen):
    return [block for band in find_blocks("", grid(text), chosen) for block in band]


def drawn(text, *chosen):
    letters = {}
    for block in blocks(text, *chosen):
        letters |= dict.fromkeys(block.body, ".") | dict.fromkeys(block.titles, "T")
        letters[block.top] = "H"
    return "".join(letters.get(number, "-") for number in range(len(grid(text))))


@pytest.mark.parametrize(
    ("sheet", "drawing"),
    [
        (f"Отчёт||Портфель|{TABLE}", "T-TH."),
        (f"{TABLE}||Сделки|25.09.2018|{TABLE}", "H.-TTH."),
        (f"{TABLE}|{B}|Сделки|{TABLE}", "H..TH."),
        (f"{TABLE}|Итого;нет|{TABLE}", "H.H-."),
        (f"{TABLE}|{TABLE}", "H.-."),
        (f"{TABLE}|{B}|{TABLE}", "H..H."),
        (f"ISIN;Кол-во|Сделки|{TABLE}", "HTH."),
        (f"ISIN;Кол-во|{TABLE}", "HH."),
        (f"{TABLE}|Бумага;Остаток|{B};25", "H.H."),
        (f";Остаток|{TABLE}|;Остаток|{TABLE}", "H-.H-."),
        (f";Остаток|{TABLE}|{TABLE}", "H-.H."),
        (f"{TABLE}|Итого;10|{TABLE}", "H..-."),
        (f"Бумага;Остаток|{A};10|Икс;Зет;7|Сделки|{TABLE}", "H..TH."),
    ],
)
def test_a_header_takes_the_lone_lines_above_it_and_may_come_again(sheet, drawing):
    assert drawn(sheet) == drawing


@pytest.mark.parametrize(
    ("sheet", "drawing"),
    [
        (f"ISIN;Кол-во;25.09.2018|{A};10", "H."),
        (f"Бумага;24.09.2018;25.09.2018|{A};4;10", "H."),
        (f"Бумага;25.09.2018|{A};10", "--"),
        (f"Бумага;25.09.2018;7|{A};4;10", "--"),
        (f"Период;24.09.2018;25.09.2018|{TABLE}", "TH."),
        (f"Бумага;{A};Остаток;10|{B};25", "--"),
        (f"{TABLE}|Бумага;Остаток;25|{B};25", "H..."),
    ],
)
def test_only_the_first_header_may_hold_a_figure_and_none_a_bond(sheet, drawing):
    assert drawn(sheet) == drawing


@pytest.mark.parametrize(
    ("sheet", "drawing"),
    [
        (f"Икс;Зет|{A};10", "H."),
        (f"Икс;Зет|1;2|{A};10", "H.."),
        (f"Икс;Зет|1;2|3;4|{A};10", "----"),
        (f"Икс¹;Зет|{A};10", "H."),
        (f"Север 01;нет|{A};10", "--"),
        (f"Клиент:;Пример|{A};10", "--"),
        (f"Итого;нет|{A};10", "--"),
        (f"шт.;руб.|{A};10", "--"),
        (f"Икс|{A};10", "--"),
        (f"{TABLE}||Икс;Зет|{B};25", "H...."),
        (f"{TABLE}|Икс;Зет|25;{B}", "H..."),
        (f"{TABLE}||Икс;Зет|25;{B}", "H.-H."),
        (f"{TABLE}|{B}|Икс;Зет|25;{B}", "H..H."),
        (f"{TABLE}||{B};7||Икс;Зет|{B};25", "H......"),
        ("Икс;Кол-во;Зет|Север;10;1", "H."),
        ("Икс;Кол-во|Север;10", "--"),
        ("Икс;Игрек;Зет|Север;10;1", "--"),
        ("Отчёт|Икс;Кол-во;Зет|Север;10;1", "TH."),
        (f"{WIDE}||Север;цена;нет|{B};98;25", "H...."),
        (f"{WIDE}||Север;цена;нет|Юг|{B};98;25", "H....."),
        (f"{WIDE}||Икс;Цена;Зет|Север;98;нет", "H.-H."),
        (f"{WIDE}|Север;нет;нет||Икс;Цена;Зет|Юг;нет;нет", "H..-H."),
        (f"{TABLE}|Итого;нет|Икс;Зет|25;{B}", "H.H-."),
        (f"{WIDE}||Икс;Цена;Зет|{TABLE}", "H.-H-."),
        (f"{A};10;7||Икс;Кол-во;Зет|Север;10;нет", "T-H."),
    ],
)
def test_unknown_words_are_a_header_only_over_rows_of_a_new_kind(sheet, drawing):
    assert drawn(sheet) == drawing


@pytest.mark.parametrize("header", ["ISIN;Кол-во;Цена|Счёт;Валюта", "Счёт;Кол-во;Цена|Валюта;Икс"])
def test_a_line_is_no_tier_under_a_whole_header_or_with_one_known_word(header):
    assert blocks(f"{header}|{A};10")[0].above == ["", "", ""]


def test_a_header_has_four_tiers_at_most():
    tiers = "|".join(f"{';' * at}факт;план" for at in range(1, 5))
    assert drawn(f"ISIN;Кол-во|{tiers}|{A};10") == "H---.."
    assert drawn(f";Икс|ISIN;Кол-во|{tiers}|{A};10") == "H---..."


def test_a_heading_that_the_user_named_marks_a_header():
    assert drawn("Икс;Зет|Север;10", "зет") == "H."
    assert drawn("Икс;Зет|Север;10", "игрек") == "--"


@pytest.mark.parametrize(
    ("sheet", "drawing"),
    [
        (f"{WIDE}|Счёт;Валюта|{B};98;25", "H..."),
        (f"{WIDE}|Счёт;Валюта|{B};98;25;1", "H..."),
        (f"{WIDE}|Счёт;Валюта|{B};нет;25", "H.H."),
        (f"{WIDE}|Счёт;Валюта|7;840;1;1", "H.H."),
        (f"{WIDE}|Счёт;Валюта", "H.H"),
        (f"{WIDE}|ISIN;Номер счёта|{B};98;25", "H.H."),
        (f"{WIDE}|ISIN;Наименование|{B};98;25;1", "H.H."),
        (f"{WIDE}|Счёт;Остаток|{B};98;25", "H.H."),
        (f"{WIDE}|Счёт: первый;Валюта: рубли|7;840;1", "H..."),
    ],
)
def test_an_account_and_a_currency_over_more_bonds_are_a_section(sheet, drawing):
    assert drawn(sheet) == drawing


@pytest.mark.parametrize(
    ("header", "headings"),
    [
        (";Остаток|ISIN;Кол-во", "ISIN;Остаток Кол-во"),
        ("Портфель|ISIN;Кол-во", "ISIN;Кол-во"),
        (";в руб.|ISIN;Кол-во", "ISIN;Кол-во"),
        (";Клиент:|ISIN;Кол-во", "ISIN;Кол-во"),
        (";Клиент:;Пример|ISIN;Кол-во;Цена", "ISIN;Кол-во;Цена"),
        (";Икс;руб.|ISIN;Кол-во;Цена", "ISIN;Кол-во;Цена"),
        (";7|ISIN;Кол-во", "ISIN;Кол-во"),
        (";25.09.2018|ISIN;Кол-во", "ISIN;на 25.09.2018 Кол-во"),
        (";24.09.2018;25.09.2018|ISIN;шт;Кол-во", "ISIN;на 24.09.2018 шт;на 25.09.2018 Кол-во"),
        ("Отчёт;25.09.2018|ISIN;Кол-во", "ISIN;Кол-во"),
        ("Икс;Зет|ISIN;Кол-во", "Икс ISIN;Зет Кол-во"),
        (";Икс|;Игрек|;Зет|ISIN;Кол-во", "ISIN;Игрек Зет Кол-во"),
        ("ISIN;Кол-во;|;начало;конец", "ISIN;Кол-во начало;Кол-во конец"),
        ("ISIN;Кол-во;|;Икс;Зет", "ISIN;Кол-во Икс;Кол-во Зет"),
        ("ISIN;Кол-во;Цена|;Икс;Зет", "ISIN;Кол-во;Цена"),
        ("ISIN;Кол-во;;|;;Икс;Зет", "ISIN;Кол-во;;"),
        ("ISIN;Кол-во;Цена|;факт;Зет", "ISIN;Кол-во факт;Цена Зет"),
        ("ISIN;Кол-во;Цена|;Икс;НКД", "ISIN;Кол-во Икс;Цена НКД"),
        ("ISIN;Кол-во;Цена|;шт.;руб.", "ISIN;Кол-во;Цена"),
        ("ISIN;Кол-во;Цена|;факт;7", "ISIN;Кол-во;Цена"),
        ("ISIN;Кол-во|;факт", "ISIN;Кол-во"),
        ("ISIN;шт;шт|;24.09.2018;на 25.09.2018", "ISIN;шт на 24.09.2018;шт на 25.09.2018"),
        ("ISIN;Кол-во;Цена|;25.09.2018;Зет", "ISIN;Кол-во;Цена"),
        ("ISIN;;Кол-во;|код;имя;Икс;Зет", "ISIN код;ISIN имя;Кол-во Икс;Кол-во Зет"),
        ("ISIN;Кол-во;|код;Икс;Зет", "ISIN;Кол-во;"),
        ("ISIN;;Кол-во;|код;имя;Икс;25.09.2018", "ISIN;;Кол-во;"),
        ("Счёт;Цена|ISIN;Кол-во", "Счёт ISIN;Цена Кол-во"),
        ("Счёт;Цена;Икс|ISIN;Кол-во;25.09.2018", "Счёт;Цена;Икс"),
        ("ISIN;Кол-во;;|;Икс;Зет;", "ISIN;Кол-во Икс;Кол-во Зет;"),
        ("ISIN;Кол-во;Цена;|;факт;;Зет", "ISIN;Кол-во факт;Цена;Зет"),
        (
            "ISIN;Было;;Остаток;|;шт;;;Зет|;факт;план;факт;план",
            "ISIN;Было шт факт;Было шт план;Остаток факт;Остаток Зет план",
        ),
        ("ISIN;Кол-во;|;Остаток;7", "ISIN;Кол-во;"),
        ("Счёт;Кол-во;Цена|Валюта;НКД", "Счёт Валюта;Кол-во НКД;Цена"),
        ("Бумага;Остаток|ISIN;Кол-во", "Бумага ISIN;Остаток Кол-во"),
        ("ISIN;Кол-во;;|;;факт;план", "ISIN;Кол-во;факт;план"),
        ("ISIN;Кол-во;;|;Икс;;Зет|;;факт;план", "ISIN;Кол-во Икс;Кол-во факт;Кол-во Зет план"),
    ],
)
def test_the_tiers_of_a_header_are_joined_and_titles_and_units_are_no_tiers(header, headings):
    (block,) = blocks(f"{header}|{A};10")
    assert [block.heading(at) for at in range(len(block.headings))] == headings.split(";")


@pytest.mark.parametrize(
    ("sheet", "tables"),
    [
        (f"ISIN;Кол-во;;Бумага;Остаток|{A};10;;{B};25", ["ISIN Кол-во", "Бумага Остаток"]),
        (f"ISIN;Кол-во;;Валюта;Остаток|{A};10;;USD;25", ["ISIN Кол-во", "Валюта Остаток"]),
        (f"ISIN;Кол-во;Бумага;Остаток|{A};10;{B};25", ["ISIN Кол-во Бумага Остаток"]),
        (f"ISIN;Кол-во;;Цена;Остаток|{A};10;;99;25", ["ISIN Кол-во Цена Остаток"]),
        (f"ISIN;Кол-во;;Бумага;Цена|{A};10;;{B};99", ["ISIN Кол-во Бумага Цена"]),
        ("ISIN;шт;;Валюта;Остаток;Цена;НКД", ["ISIN шт", "Валюта Остаток Цена НКД"]),
        ("ISIN;шт;;Валюта;Остаток;Цена;НКД;Счёт", ["ISIN шт Валюта Остаток Цена НКД Счёт"]),
        ("ISIN;шт;;Бумага;шт;;Выпуск;шт", ["ISIN шт", "Бумага шт", "Выпуск шт"]),
    ],
)
def test_an_empty_column_parts_two_tables_that_each_have_a_header(sheet, tables):
    assert [text_of(block.headings) for block in blocks(sheet)] == tables


@pytest.mark.parametrize(
    ("sheet", "bands"),
    [
        (f"ISIN;шт|{A};10|;;;Бумага;Остаток|;;;{B};25", 2),
        (f"ISIN;шт;;Икс|{A};10|;;;Бумага;Остаток|;;;{B};25", 2),
        (f"ISIN;шт;;Цена|{A};10;;99|;;;Бумага;Остаток", 1),
        (f"ISIN;шт;;Цена;7|{A};10;;99|;;;Бумага;Остаток", 2),
        (f"ISIN;шт;;Бумага;Остаток|{A};10;7;{B};25", 1),
        (f"ISIN;шт;;Икс|{A};10;;7", 1),
        (f"ISIN;шт;;Бумага;Остаток;7|{A};10;;{B};25", 1),
    ],
)
def test_a_header_that_runs_across_an_empty_column_is_of_one_table(sheet, bands):
    assert len(find_blocks("", grid(sheet))) == bands


@pytest.mark.parametrize(
    ("first", "preamble"),
    [
        (f"ISIN;Кол-во|{A};10|Подпись;есть|{B};25", ["Счёт 2"]),
        ("ISIN;Кол-во", ["Счёт 2"]),
        (f"ISIN;Цена;Икс|{A};99;7|Север;нет;7", ["Счёт 2"]),
        (f"ISIN;Цена|{A};99", ["Счёт 2", f"{A} 99", "ISIN Цена"]),
        (f"ISIN;Цена;Икс|{A};нет;да", ["Счёт 2", f"{A} нет да", "ISIN Цена Икс"]),
        ("Клиент;Счёт;Икс|Пример;7;8", ["Счёт 2", "Пример 7 8", "Клиент Счёт Икс"]),
        ("Бумага;Кол-во|Север;10", ["Счёт 2"]),
        (f"ISIN;Кол-во|{A};10|Клиент;Пример|{B};нет", ["Счёт 2", f"{B} нет", "Клиент Пример"]),
    ],
)
def test_the_lines_over_a_table_reach_as_far_as_another_list_of_bonds(first, preamble):
    assert blocks(f"{first}||Счёт 2|Бумага;Остаток|{B};25")[-1].preamble == preamble


def test_a_title_is_the_last_two_lines_over_a_header():
    (block,) = blocks(f"Брокер|Отчёт|Портфель|{TABLE}")
    assert (block.title, block.preamble) == ("Отчёт / Портфель", ["Портфель", "Отчёт", "Брокер"])


def test_a_line_is_read_with_its_dates_and_numbers():
    assert text_of([" На  дату", None, date(2018, 9, 25), 7.0]) == "На дату 25.09.2018 7"


@pytest.mark.parametrize(
    ("halves", "whole"),
    [("5;", "5;"), (";7", "7;"), ("0;7", "7;"), ("5;7", "5;7"), ("0;", "0;"), (";0", "0;")],
)
def test_folding_fills_only_the_gaps_of_a_column(halves, whole):
    block = headless("", grid(f"{A};{halves};1"))
    block.fold(1, 2)
    assert [cell or "" for cell in block.rows[0]] == f"{A};{whole};1".split(";")


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [("Счёт 7", True), ("Север", False), (f"Облигации: {A}", False), (None, False)],
)
def test_a_caption_has_a_titles_words_and_names_no_bond(cell, verdict):
    assert is_caption(cell) is verdict
