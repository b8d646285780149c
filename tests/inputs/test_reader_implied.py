"""Columns that a table only implies. The data are illustrative."""

import pytest

from tests.inputs.test_reader_rows import A, B, cells_of
from xlbond.inputs.reader.blocks import find_blocks
from xlbond.inputs.reader.implied import write_out

DAY = "25.09.2018"
NOTHING = ""


def made(text):
    """The last table's new columns, as `heading: cells`. A `?` is a gap."""
    (band,) = find_blocks("", cells_of(text))
    block, width = band[-1], len(band[-1].headings)
    write_out(band)
    columns = []
    for at in range(width, len(block.headings)):
        cells = (block.rows[number][at] for number in block.body)
        listed = ", ".join("?" if cell is None else str(cell) for cell in cells)
        columns.append(f"{block.headings[at]}: {listed}")
    return " / ".join(columns).replace(A, "A").replace(B, "B")


@pytest.mark.parametrize(
    ("lines", "columns"),
    [
        ("Север;10|A|Юг;25|B", "Наименование: A, B"),
        ("Север;10|A|Юг;25|B|Итого;35", "Наименование: A, B, ?"),
        ("Север 1Р2|A;10|Юг 1Р3|B;25", "Наименование: Север 1Р2, Юг 1Р3"),
        ("Север 1Р2;10|A|Юг;25|B", "Наименование: A, B"),
        ("Север 1Р2|Север;10|Юг 1Р3|B;25", "Наименование: Север 1Р2, Юг 1Р3"),
        ("Север;10|A", NOTHING),
        ("A|Север;10|B|Юг;25", NOTHING),
        ("Север;10|A|Юг;25|B|Запад;4", NOTHING),
        ("Север 1Р2|A;10|B;25|Юг 1Р3", NOTHING),
        ("Север 1Р2||A;10|Юг 1Р3||B;25", NOTHING),
        ("Север;10||A|Юг;25||B", NOTHING),
        ("A;10|B|Юг 1Р3;25|A", NOTHING),
    ],
)
def test_each_bond_may_take_two_lines_if_all_do_and_only_one_has_an_isin(lines, columns):
    assert made(f"Бумага;Кол-во|{lines}") == columns


@pytest.mark.parametrize(
    ("report", "columns"),
    [
        ("Счёт;Кол-во|A|Икс;10|Зет;4|B|Икс;25", "ISIN: A, A, B"),
        ("Счёт;Кол-во|1;2|A|Икс;10|Итого;10|B|Икс;25", "ISIN: A, B"),
        ("Счёт;Кол-во|A;нет|Икс;10|Юг|Икс;25", "ISIN: A нет, Юг"),
        ("Счёт;Кол-во|Север 1Р2|A|Икс;10|B|Икс;25", "ISIN: Север 1Р2; A, B"),
        ("Счёт;Кол-во|A|Икс;10|Юг|B|Икс;25", "ISIN: A, B"),
        ("Счёт;Кол-во|A|Икс;10|Зет;нет|Икс;25", "ISIN: A, ?, A"),
        ("Счёт;Кол-во;Цена|A;;99|Икс;10|B;;98|Икс;25", "ISIN: A 99, B 98"),
        ("Бумага;Кол-во|A|Счёт 1;10|25.09.2018;7", "ISIN: A, A"),
        ("Бумага;Кол-во|A|Счёт 1;10|Север;4", NOTHING),
        ("Счёт;Кол-во|Икс;10|A|Икс;25", NOTHING),
        ("Счёт;Кол-во|Икс;10|A|Икс;25|B", NOTHING),
        ("Счёт;Кол-во|A|B", NOTHING),
        ("A|Счёт;Кол-во|Икс;10|B|Икс;25", "ISIN: A, B"),
        ("A|Остатки|Счёт;Кол-во|Икс;10", "ISIN: A"),
        ("A|B|Счёт;Кол-во|Икс;10", NOTHING),
        ("A|B|Счёт;Кол-во|A|Икс;10", "ISIN: A"),
        ("A|Акции|Счёт;Кол-во|Икс;10", NOTHING),
        ("Отчёт|A|Счёт;Сумма|Икс;10", "ISIN: A"),
        ("A|Комиссии|Счёт;Сумма|Икс;10", NOTHING),
        ("Счёт;Сумма|A|Икс;10", "ISIN: A"),
        ("A|Счёт;Кол-во|Икс;10|Зет;4;B", NOTHING),
        ("Бумага;Кол-во;Цена|A|;10;99", "ISIN: A"),
        ("Счёт;Кол-во|A|Икс;10|Итого;10|B;нет|Зет;4", "ISIN: A, B нет"),
        ("Счёт;Кол-во|A|Икс;10|;4|Зет;7", "ISIN: A, ?, A"),
        ("Счёт;Кол-во|A|Икс;10|26238|Зет;7", "ISIN: A, 26238"),
    ],
)
def test_a_bond_named_on_a_line_holds_for_the_accounts_under_it(report, columns):
    assert made(report) == columns


@pytest.mark.parametrize(
    ("report", "columns"),
    [
        ("ISIN;Свободно;Заблокировано|A;6;4|B;25;-|B;;7|B;;", "Количество: 10, 25, 7, ?"),
        ("ISIN;Свободно;Заблокировано|A;6;4|A;1;1|B;25;нет", "Количество: 10, 2, 25 + нет"),
        ("ISIN;Свободно;Заблокировано|A;6;4|Икс;нет;нет", "Количество: 10, нет + нет"),
        ("ISIN;Свободно;Заблокировано;Счёт|A;6;4;Икс", "Количество: 10"),
        ("ISIN;Свободно;Цена|A;6;99", NOTHING),
        ("ISIN;Свободно;Заблокировано;Кол-во|A;6;4;10", NOTHING),
        ("ISIN;Свободно;Заблокировано;Всего|A;6;4;10", NOTHING),
        ("ISIN;Свободно;Заблокировано, руб.|A;6;4", NOTHING),
        ("ISIN;Свободно;Счёт 2|A;6;4", NOTHING),
        ("Количество бумаг|ISIN;Счёт 1;Счёт 2|A;6;4", "Количество: 10"),
        ("ISIN;Счёт 1, шт.;Счёт 2, шт.|A;6;4", "Количество: 10"),
        ("ISIN;Свободно;Заблокировано;Итоговая стоимость|A;6;4;9900", NOTHING),
    ],
)
def test_parts_of_a_holding_are_summed_only_without_a_total(report, columns):
    assert made(report) == columns


COUPON = f"Купон по {A}, 10 шт."


@pytest.mark.parametrize(
    ("report", "columns"),
    [
        (
            f"Сумма;Описание;Валюта|300;{COUPON}|5;Хранение 7 шт.",
            "Количество: 10, ? / Вид выплаты: Купон, ?",
        ),
        (f"Дата;Сумма;Описание|{DAY};;{COUPON}", "Количество: 10 / Вид выплаты: Купон"),
        (f"Дата;Сумма;Описание|;;{COUPON}", "Вид выплаты: Купон"),
        (f"Дата;Кол-во;Описание|{DAY};7;{COUPON}", "Вид выплаты: Купон"),
        (f"Дата;Кол-во;Описание|{DAY};;{COUPON}", "Количество: 10 / Вид выплаты: Купон"),
        (f"Дата;Остаток;Описание|{DAY};7;{COUPON}", "Количество: 10 / Вид выплаты: Купон"),
        (f"Дата;Кол-во;Остаток;Описание|{DAY};7;7;{COUPON}", "Вид выплаты: Купон"),
        (f"Дата;ISIN;Икс|{DAY};A;10 шт.", NOTHING),
        (f"Дата;ISIN;Икс|{DAY};A;Купон", NOTHING),
        (f"Дата;Кол-во;Икс|{DAY};7;Покупка {A}|{DAY};7;B", "Вид выплаты: Покупка, ?"),
        (f"Дата;Сумма;Икс|{DAY};7;Покупка {A}|{DAY};7;Погашение {B}", "Вид выплаты: ?, Погашение"),
        (f"Дата;Сумма;Икс;Зет|{DAY};7;Купон {A};Налог", "Вид выплаты: ?"),
        (f"Дата;Сумма;Икс;Зет|{DAY};7;Погашение;Купон {A}", "Вид выплаты: Купон"),
        (f"Дата;Сумма;Описание|{DAY};7;A|{DAY};5;Хранение 7 шт.", NOTHING),
    ],
)
def test_a_description_gives_what_no_column_does(report, columns):
    assert made(report) == columns


def test_a_journals_two_columns_become_a_side_and_a_quantity():
    report = f"Дата;ISIN;Куплено, шт.;Продано, шт.|{DAY};A;10;|{DAY};A;;4"
    assert made(report).lower() == "операция: покупка, продажа / количество: 10, 4"


def test_a_journal_keeps_its_own_side():
    header = "Дата;ISIN;Операция;Куплено, шт.;Продано, шт."
    report = f"{header}|{DAY};A;Покупка;10;|{DAY};A;Продажа;;4"
    assert made(report).lower() == ": покупка, продажа / количество: 10, 4"


def test_the_prices_of_a_journals_purchases_and_sales_make_one_column():
    header = "Дата;ISIN;Куплено;;Продано;|;;Кол-во;Цена;Кол-во;Цена"
    ((block,),) = find_blocks("", cells_of(f"{header}|{DAY};A;10;99,5;;|{DAY};A;;;4;98,5"))
    write_out([block])
    assert [block.rows[number][3] for number in block.body] == ["99,5", "98,5"]
