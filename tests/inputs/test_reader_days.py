"""The day of a table and of each of its rows. The data are illustrative."""

from datetime import date

import pytest

from tests.core.building import refusal
from tests.inputs.test_reader_layouts import A, B, read
from tests.inputs.test_reader_rivals import D1, D2, D3, columns
from tests.inputs.test_reader_shapes import grid
from xlbond.inputs.reader.blocks import find_blocks
from xlbond.inputs.reader.columns import Columns
from xlbond.inputs.reader.row_days import RowDays
from xlbond.inputs.reader.surroundings import survey

TITLED = date(2018, 9, 28)
HOLDINGS = f"ISIN;Кол-во|{A};10"


def sheets_of(text):
    """Sheets are parted by " ## ", and each may begin with its name and " = "."""
    named = (sheet.rpartition(" = ") for sheet in text.split(" ## "))
    return {name: grid(lines) for name, _, lines in named}


def parts_of(text):
    bands = (band for name, rows in sheets_of(text).items() for band in find_blocks(name, rows))
    return [Columns(block, {}) for band in bands for block in band]


@pytest.mark.parametrize(
    ("table", "days"),
    [
        (f"Дата поставки;Дата оплаты;Дата|{D1};{D2};{D3}| - ;{D2};{D3}|;;{D3}", [D1, D2, None]),
        (f"Дата расчётов план / факт|{D1} / {D2}|{D1} /", [D2, D1]),
        (f"Дата расчётов факт / план|{D1} / {D2}", [D1]),
        (f"Дата отчёта|{D1}|", [D1, TITLED]),
        ("Операция|Покупка", [TITLED]),
        (f"Дата отчёта;Вид|{D1};Икс|;Остаток", [D1, TITLED]),
        (f"Дата;Операция|{D2};Покупка|{D3};Покупка|;Покупка", [D2, D3, None]),
        (
            f"Дата;Операция|Входящий остаток;|{D3};Покупка|{D2};Продажа|;Исходящий остаток",
            [date(2018, 9, 3), D3, D2, TITLED],
        ),
        (f"Дата;Операция|{D1};Покупка|;Остаток на конец дня {D3}", [D1, date(2018, 9, 25)]),
        ("Дата;Операция|;Покупка|;Входящий остаток", [None, None]),
        (f"НКД уплаченный;Дата покупки;Дата отчёта|1,10;{D1};{D3}", [D1]),
        (f"НКД уплаченный;Дата икс|1,10;{D1}|2,20;{D2}", [D1, D2]),
    ],
)
def test_a_row_takes_the_best_date_that_it_has_and_a_trade_never_the_titles(table, days):
    headings, *rows = table.split("|")
    part = columns(f"Кол-во;{headings}", *(f"10;{row}" for row in rows))
    found = RowDays(part, TITLED)
    assert [found.of(row) for row in part.block.rows[1:]] == days
    assert found.taken == ({TITLED} if days[-1] == TITLED and "Исход" not in table else set())


@pytest.mark.parametrize(
    ("title", "headings", "second", "is_titled"),
    [
        ("", "Дата икс;НКД", D2, True),
        ("", "Дата икс;НКД на 1 ЦБ", D2, True),
        ("", "Дата икс;НКД", D1, False),
        ("", "Дата поступления;НКД", D1, True),
        ("", "Дата икс;Цена", D2, False),
        ("", "Дата оценки;НКД", D2, False),
        ("", "Дата операции;НКД", D2, False),
        (f"Справка|на {D3}", "Дата операции;НКД", D2, True),
        ("", "Дата расчётов;НКД", D2, False),
        ("Портфель", "Дата расчётов;НКД", D2, True),
        ("", "Дата расчётов;Текущий НКД", D2, True),
        ("Выплаты", "Дата икс;НКД", D2, False),
        ("Портфель", "Дата икс;НКД;Операция", D2, False),
    ],
)
def test_dates_that_vary_do_not_date_a_valuation(title, headings, second, is_titled):
    side = ";Покупка" * ("Операция" in headings)
    rows = f"10;{D1};1,10{side}", f"25;{second};2,20{side}"
    part = columns(f"Кол-во;{headings}", *rows, title=title)
    row = part.block.rows[-2]
    assert RowDays(part, TITLED).of(row) == (TITLED if is_titled else D1)
    assert RowDays(part, None).of(row) == D1


@pytest.mark.parametrize(
    ("report", "day"),
    [
        (f"Дата выплаты: {D1}|Купоны на {D3}|ISIN;Кол-во;Сумма|{A};10;43,70", 3),
        (f"Дата расчётов: {D1}|Остатки на {D3}|{HOLDINGS}", 25),
        (f"Отчёт на {D1}|Остатки на {D3}|{HOLDINGS}", 25),
        (f"Остатки на {D3}|Курс на {D1}|{HOLDINGS}", 25),
        (f"Остатки на {D3}|Дата отчёта: {D1}|{HOLDINGS}", 25),
        (f"Отчёт на {D3}|{HOLDINGS}|Счёт 2|{HOLDINGS}", 25),
        (f"Отчёт на {D1}|{HOLDINGS}|На {D3}|Счёт;Валюта|Икс;5|{HOLDINGS}", 25),
        (f"Валюта;Остаток|RUB;5|Отчёт на {D3}|{HOLDINGS}|Счёт 2|{HOLDINGS}", 25),
        (f"ISIN;Кол-во|{D3}|{A};10", 25),
        (f"ISIN;Кол-во|{A};10|На {D3}", None),
        (f"ISIN;Кол-во;Примечание|{A};10;залог по {D3}", None),
        (f"Титул = Отчёт на {D3}|Клиент;Счёт|Икс;5 ## Лист = {HOLDINGS}", 25),
        (f"a.csv = Отчёт на {D3} ## b.csv = {HOLDINGS}", None),
        (f"А = {HOLDINGS}|Цена на {D3} ## Б = {HOLDINGS}", None),
    ],
)
def test_a_table_takes_the_nearest_day_that_is_said_of_it(report, day):
    parts = parts_of(report)
    assert survey(sheets_of(report), parts).day_of(parts[-1]) == (day and date(2018, 9, day))


def test_the_list_of_securities_gives_an_isin_only_to_a_name_that_has_one():
    listed = f"Наименование;Эмитент;Код;ISIN|Икс;Банк;SU26238RMFS4;{A}|Зет;Банк;;{B}"
    report = f"Валюта;Остаток|RUB;5|Наименование;ISIN;Кол-во|Игрек;{A};10|{listed}"
    found = survey(sheets_of(report), parts_of(report)).isins
    assert sorted(found.values()) == ["", A, A, A, B, B]


def test_balances_after_the_day_are_refused_only_if_earlier_ones_are_given():
    table = read(f"ISIN;Остаток на {D2};Остаток на {D3}|{A};4;10")
    table.check_day(date(2018, 9, 3))
    with refusal("quantity=B"):
        table.check_day(date(2018, 9, 4))
