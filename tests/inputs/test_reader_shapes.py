"""Letters, cards, turned sheets, ledgers and journals. The data are illustrative."""

import pytest

from tests.inputs.test_reader_layouts import A, B
from xlbond.inputs.reader.blocks import find_blocks
from xlbond.inputs.reader.journals import Journal, fold_halves, journal_in
from xlbond.inputs.reader.ledgers import keep_counts
from xlbond.inputs.reader.sentences import count_in
from xlbond.inputs.reader.shapes import as_table

DAY = "25.09.2018"
HELD, PAID = "Бумага;Количество", "Бумага;Количество;Сумма;Валюта"


def grid(text):
    return [[cell or None for cell in line.split(";")] for line in text.split("|")]


def drawn(rows):
    return "|".join(";".join(str(cell or "") for cell in row) for row in rows)


def shaped(text):
    made = as_table(grid(text))
    return made and drawn(made[0])


def block(text, sheet=""):
    return find_blocks(sheet, grid(text))[0][0]


@pytest.mark.parametrize(
    ("cells", "count"),
    [(["10 шт.", 5, "кол-во: 10"], "10"), (["кол-во: 7"], "7"), (["10 шт., 5 шт."], None)],
)
def test_words_give_a_quantity_only_if_they_give_one(cells, count):
    assert count_in(cells) == count


@pytest.mark.parametrize(
    ("letter", "rows"),
    [
        (f"Остатки|1. {A} — 10 шт.|и ещё|25 шт. {B}", f"{HELD}|{A};10|и ещё|25 шт. {B};25"),
        (f"Остатки|на {DAY}|{A} — 10 шт.|Спасибо", f"Остатки на {DAY}|{HELD}|{A};10"),
        (f"a|b|c|d|{A} — 10 шт.", f"a|b|c d|{HELD}|{A};10"),
        (f"Остатки|{A} по 99,50 — 10 шт.", f"{HELD}|{A} по 99,50;10"),
        (f"Купоны|{A} 10 шт. 43,70|{B} 25 шт.", f"{HELD}|{A};10 шт. 43,70|{B};25"),
        (f"Остатки|{A} 10 шт. (Икс БО-01)", f"{HELD}|{A};10"),
        (f"{A} — 10 шт.|{B} — 25 шт.", None),
        (f"Остатки|{A} — 10 шт.;в залоге 5|{B} — 25 шт.", None),
        (f"Остатки|{A} — 10 шт.;5|{B} — 25 шт.", None),
        (f"Остатки|{A} — 10 шт.|и ещё 5 шт.", None),
        (f"Продали|{A} — 10 шт.", None),
        (f"Остатки|{A} — 10 шт., Икс БО-01", f"{HELD}|{A};10"),
    ],
)
def test_a_letter_is_read_if_each_line_with_a_bond_counts_it_and_none_speaks_of_deals(letter, rows):
    assert shaped(letter) == rows


@pytest.mark.parametrize(
    ("words", "cells"),
    [
        ("10 шт., 43,70 руб.", "10;43,70;RUB;"),
        (f"10 шт. по 4,37, всего 43,70 USD, {DAY}", f"10;43,70;USD;{DAY}"),
        ("1 шт. по 4,37, всего 3,80", "1;4,37 / 3,80;;"),
        ("10 шт., 43,70, налог 0,00", "10;43,70 / 0,00;;"),
        (f"10 шт., 43,70, {DAY} или 26.09.2018", "10;43,70;;?"),
        ("10 шт., из них 5 шт., 4,00 и 8,00", ";4,00 / 8,00;;"),
        ("10 шт., из них 5 шт., 43,70", ";43,70;;"),
    ],
)
def test_a_sentence_gives_the_sum_of_the_position_or_else_no_figure(words, cells):
    line, dated = f"{A}: {words}", "" if cells.endswith(";") else "Дата"
    assert shaped(f"Зачислен купон|{line}") == f"Зачислен купон|{PAID};{dated}|{line};{cells}"


def test_one_dated_sentence_gives_the_letter_a_column_of_dates():
    letter = f"Купоны|{A} 10 шт. 43,70 {DAY}|{B} 25 шт. 50,00"
    assert f"{PAID};Дата|" in shaped(letter)


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        (f"Отчёт|Код;{A};{B}|Кол-во;10;25", f"Отчёт|ISIN;Кол-во|{A};10|{B};25"),
        (f"Кол-во;10;25|Код;{A};{B}|Подпись;Иванов;", f"Кол-во;ISIN|10;{A}|25;{B}"),
        (f"Отчёт|Кол-во;10;|Код;{A};{B}|Цена;9;8", f"Отчёт|Кол-во;10;|ISIN;Цена|{A};9|{B};8"),
        (f";Код;{A};{B}|;Кол-во;10;|;{DAY};;", f";|ISIN;Кол-во|{A};10|{B};"),
        ("Выпуск;Икс БО-01;Зет БО-02|Кол-во;10;25", "ISIN;Кол-во|Икс БО-01;10|Зет БО-02;25"),
        (f"Код;{A};{B}|Имя;Икс БО-01;Зет БО-02", f"ISIN;Имя|{A};Икс БО-01|{B};Зет БО-02"),
        (f"Код;{A};{B}|Код;{A};{B}", None),
        (f"{A};{B}|10;25", None),
        (f"Код;{A};{B};10", None),
        (f"Код;{A};Икс {A}|Кол-во;10;25", None),
        (f"Код;{A};{B}|Плановый|Кол-во;10;25", None),
    ],
)
def test_issues_that_run_across_a_sheet_are_turned_into_rows(sheet, rows):
    assert shaped(sheet) == rows


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        (f"Справка|ISIN;{A}|Остаток: 10|Подпись", f"Справка|ISIN;Остаток|{A};10"),
        (f"Банк;Отдел;Город|ISIN:;{A}|Остаток;10", f"Банк;ISIN;Остаток|Отдел;{A};10"),
        (f"{DAY};Справка|ISIN;{A}|Остаток;10", f"{DAY};Справка|ISIN;Остаток|{A};10"),
        (f"ISIN;{A}|Остаток;10;25", None),
        (f"ISIN;{A}|Цена;99", None),
        (f"ISIN;{A}|На конец дня|Остаток;10", f"На конец дня|ISIN;Остаток|{A};10"),
        (f"ISIN;{A}|Остаток;10|Количество;Цена", None),
        (f"ISIN;{A}|Остаток;10|Остаток;25", None),
        (f"ISIN;{A}|Остаток;10|Прежний код;{B}", None),
        (f"{A}|Клиент;Пример|Остаток;10", None),
    ],
)
def test_a_notice_is_one_row_if_it_has_one_bond_and_no_label_twice(sheet, rows):
    assert shaped(sheet) == rows


CARDS = f"ISIN;{A}|Остаток;10|ISIN;{B}|Остаток;25"


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        (CARDS, f"ISIN;Остаток|{A};10||{B};25"),
        (f"Отчёт|Клиент;Икс|{CARDS}|Подпись", f"Отчёт|Клиент;Икс|ISIN;Остаток|{A};10||{B};25"),
        (f"Остаток;10|ISIN;{A}|Остаток;25|ISIN;{B}", f"Остаток;ISIN|10;{A}||25;{B}"),
        (
            f"Отчёт|Цена;9|Остаток;10|ISIN;{A}|Цена;8|Остаток;25|ISIN;{B}",
            f"Отчёт|Цена;Остаток;ISIN||9;10;{A}|||8;25;{B}",
        ),
        (
            "Бумага;Икс БО-01|Остаток;10|Бумага;Зет БО-02|Остаток;25",
            "Бумага;Остаток|Икс БО-01;10||Зет БО-02;25",
        ),
        (f"{CARDS}|Остаток;5", None),
        (f"Остаток;5|{CARDS}", None),
        (f"{CARDS};5", None),
        (f"ISIN;{A}|Остаток;10|ISIN;{B}|Залог;25", None),
        (f"ISIN;{A}|ISIN;{B}", None),
        (f"{CARDS}|{A};5", None),
    ],
)
def test_cards_are_rows_only_if_all_have_the_same_lines_and_none_is_left_over(sheet, rows):
    assert shaped(sheet) == rows


def kept(text):
    keep_counts(found := block(text))
    return drawn([found.headings, *(found.rows[number] for number in found.body)])


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        (f"{A};БУ;1;9900|;НУ;1;9900|;Кол.;1;10", f"количество|{A};Кол.;1;10"),
        (f"{A};БУ;1;9900|;Кол.;1;10|{B};БУ;1;500", f"количество|{A};Кол.;1;10|{B};;;"),
        (f"{A};БУ;1;9900|{B};Кол.;1;10|;;1;5", f"количество|{A};;;|{B};Кол.;1;10|;;1;5"),
        (f"{A};БУ;1;9900", f"сумма|{A};БУ;1;9900"),
    ],
)
def test_a_ledger_keeps_its_quantities_and_never_gives_roubles_for_them(body, rows):
    header = "Бумага;Показатели;Оборот;Сальдо"
    assert kept(f"{header}|{body}") == f"{header}, {rows}"


@pytest.mark.parametrize("body", [f"{A};Кол.;10", f"{A};БУ;10|{B};Зет;25"])
def test_a_table_is_no_ledger_unless_a_column_holds_only_its_measures(body):
    assert kept(f"Бумага;Вид;Остаток|{body}") == f"Бумага;Вид;Остаток|{body}"


CARD = "Период;Аналитика;Показатель;Дебет;;Кредит;;Текущее сальдо"
ENTRY = f"{DAY};{A};БУ;58;9900;51;;9900|;;Кол.;;10;;;10"


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        (ENTRY, f"{DAY};{A};10;"),
        (f"{DAY};{A};БУ;91;;58;4000;5900|;;Кол.;;;;4;6", f"{DAY};{A};;4"),
        (
            f"Сальдо на начало;;БУ;;;;;7000|;;Кол.;;;;;7|{ENTRY}",
            f"Сальдо на начало;;7;|{DAY};{A};10;",
        ),
        (f"Сальдо на начало;;БУ;;;;;0|;;Кол.;;;;;0|{ENTRY}", f"{DAY};{A};10;"),
        (f"{ENTRY}|Обороты за период;;БУ;;9900;;;|;;Кол.;;10;;;", f"{DAY};{A};10;"),
    ],
)
def test_an_accounts_card_gives_what_came_and_went_and_keeps_a_balance_brought_forward(body, rows):
    header, *lines = grid(kept(f"{CARD}|{body}"))
    assert drawn([header]) == "Дата;Аналитика;Показатель;Приход, шт.;;Расход, шт.;;"
    assert drawn([line[at] for at in (0, 1, 3, 5)] for line in lines) == rows


@pytest.mark.parametrize("sides", ["Дебет;Сумма", "Сумма;Кредит"])
def test_a_card_that_lacks_a_side_is_no_journal(sides):
    header = f"Период;Бумага;Показатель;{sides}"
    assert kept(f"{header}|{DAY};{A};БУ;5;9900|;;Кол.;;10") == f"{header}|{DAY};{A};Кол.;;10"


@pytest.mark.parametrize(
    ("headings", "cells", "counts", "journal"),
    [
        ("Дата;Приход;Расход", "10;", [], (2, 3, None, False)),
        ("Дата;Приход;Расход", ";7", [], (2, 3, None, False)),
        ("Дата;Приход;Расход;Остаток;Вид", "10;;10;Покупка", [2, 4], (2, 3, 4, True)),
        ("День;Куплено;Продано", "10;", [], (2, 3, None, False)),
        ("Дата;Приход;Расход;Куплено;Продано", ";9900;10;", [], (4, 5, None, False)),
        ("Дата;Приход;Расход;Сумма прихода", "10;;9900", [], (2, 3, None, False)),
        ("Дата;Приход, шт.;Расход;Валюта", "10;;RUB", [], (2, 3, None, False)),
        ("Дата покупки;Куплено;Продано", "10;", [], (2, 3, None, False)),
        ("Дата покупки;Куплено;Продано;Дата продажи", "10;;", [], None),
        ("День;Приход;Расход", "10;", [], None),
        ("День;Куплено;Продано;Остаток", "10;;10", [4], None),
        ("Дата;Приход;Расход;Входящий остаток", "10;;0", [], None),
        ("Дата;Приход;Расход;Количество", "9900;;10", [4], None),
        ("Дата;Приход;Расход;Остаток;Сальдо", "10;;10;10", [4, 5], None),
        ("Дата;Приход;Расход;Валюта", "10;;RUB", [], None),
        ("Дата;Приход;Расход", "10;43,70", [], None),
        ("Дата;Приход;Расход;Основание", "10;;Купон", [], None),
        ("Дата;Приход;Расход;Основание", ";10;Комиссия", [], None),
        ("Дата;Приход, руб.;Расход", "10;", [], None),
        ("Дата;Приход / расход;Цена", "10;99", [], None),
        ("Дата;Приход;Расход;Зачислено", "10;;5", [], None),
        ("Дата;Приход;Расход;Списано", "10;;5", [], None),
    ],
)
def test_two_columns_are_a_journal_only_if_they_move_bonds(headings, cells, counts, journal):
    found = journal_in(block(f"ISIN;{headings}|{A};{DAY};{cells}"), counts)
    assert found == (journal and Journal(*journal))


def test_movements_of_no_bond_are_of_money():
    assert journal_in(block(f"Счёт;Дата;Приход;Расход|Основной;{DAY};10;"), []) is None


@pytest.mark.parametrize(
    ("body", "entries"),
    [
        (
            f"{A};10;0;10|{B};25;-;25|{A};;-4;6",
            [("Покупка", "10"), ("Покупка", "25"), ("Продажа", "-4")],
        ),
        (f"{A};10;;|Икс {A};5;;15", [("Покупка", "10"), ("Покупка", "5")]),
        ("Икс БО-01;10;;10|Зет БО-02;5;;5", [("Покупка", "10"), ("Покупка", "5")]),
        (f"{A};;;7|{A};3;;10|{A};;;10|{A};;;", [("Остаток", 7), ("Покупка", "3"), ("", 10)]),
        (f"Итого;5;;5|{A};10;4;6", [("Покупка / продажа", "10 / 4")]),
        (f"{A};10;;17", None),
    ],
)
def test_a_journals_entries_must_explain_each_issues_running_balance(body, entries):
    found = Journal(1, 2, 3, False).entries(block(f"ISIN;Приход;Расход;Остаток|{body}"))
    assert (found and list(found.values())) == entries


@pytest.mark.parametrize(
    ("last", "headings", "row"),
    [
        ("Цена;НКД", "Цена;НКД;Продано;;", "99;17;4;;"),
        ("Итог;НКД", "Цена;НКД;Продано;Итог;НКД", ";;4;99;17"),
    ],
)
def test_the_like_columns_of_purchases_and_of_sales_are_made_one(last, headings, row):
    found = block(f"ISIN;Куплено;Цена;НКД;Продано;{last}|{A};;;;4;99;17")
    fold_halves(found, Journal(1, 4, None, False))
    assert drawn([found.headings[2:], found.rows[1][2:]]) == f"{headings}|{row}"


def test_a_card_without_a_balance_still_gives_its_credits():
    rows = kept(f"Период;Бумага;Показатель;Дебет;Кредит|{DAY};{A};БУ;;4000|;;Кол.;;4")
    assert rows.endswith(f"Приход, шт.;Расход, шт.|{DAY};{A};Кол.;;4")


def test_the_analytics_of_a_debit_are_not_its_figures():
    rows = kept(f"Период;Аналитика дебета;Показатель;Дебет;Кредит|{DAY};{A};БУ;;4000|;;Кол.;;4")
    assert rows == f"Дата;Аналитика дебета;Показатель;Приход, шт.;Расход, шт.|{DAY};{A};Кол.;;4"


def test_a_ledgers_balance_is_of_quantities_only_to_the_right_of_its_measures():
    rows = kept(f"Остатки бумаг;Показатели;Сальдо|{A};БУ;9900|;Кол.;10")
    assert rows == f"Остатки бумаг;Показатели;Сальдо, количество|{A};Кол.;10"


def test_a_number_is_no_label_of_a_notice():
    assert as_table([["ISIN", A], ["Остаток", 10], [5]])[0] == [("ISIN", "Остаток"), (A, 10)]
