"""Layouts of ledgers, depositories and terminals. The data are illustrative."""

from datetime import date

import pytest

from xlbond.core import BondError
from xlbond.inputs.numbers import read_number
from xlbond.inputs.reader import AMOUNTS, HELD, Operation, read_range
from xlbond.texts import say

A, B = "RU000TEST123", "RU000TEST131"
LEDGER = (
    "Счет;Показатели;Сальдо на начало периода;;Сальдо на конец периода;"
    "|Ценные бумаги;;Дебет;Кредит;Дебет;Кредит"
)


def read(text, want=HELD, **choices):
    return read_range([line.split(";") for line in text.split("|")], want, choices)


def held(table):
    return [(row.get("issue"), row.read("quantity", read_number)) for row in table]


@pytest.mark.parametrize(
    "report",
    [
        f"ISIN;Количество;|;на 01.09.2018;на 25.09.2018|{A};4;10|{B};7;25",
        f"{LEDGER}|{A};БУ;4000;;9900;|;Кол.;4;;10;|{B};БУ;7000;;24750;|;Кол.;7;;25;",
        f"Фирма;Код инструмента;Остаток|MC0000100000;{A};10|MC0000100000;{B};25",
        f"ISIN;Traded position;Settled position|{A};12;10|{B};30;25",
        f"Клиент;ISIN;Остаток|Первый;;35|;{A};10|;{B};25",
        f"Бумага;;Количество;Сумма;|название;ISIN;;без НКД;всего|Икс;{A};10;1;2|Зет;{B};25;3;4",
    ],
)
def test_a_layout_gives_the_closing_quantities(report):
    table = read(report)
    assert held(table) == [(A, 10), (B, 25)]
    assert all(table.names(row) in ((A,), (B,), (A, "Икс"), (B, "Зет")) for row in table)


@pytest.mark.parametrize("report", [f"{LEDGER}|{A};БУ;4000;;9900;", f"{LEDGER}|{A};;4000;;9900;"])
def test_the_roubles_of_a_ledger_are_no_quantity(report):
    with pytest.raises(BondError, match="no column is known to be quantity"):
        read(report)


def test_an_issue_of_a_ledger_with_no_quantity_keeps_its_row():
    table = read(f"{LEDGER}|{A};БУ;4000;;9900;|;Кол.;4;;10;|{B};БУ;7000;;24750;")
    assert (table.column("issue"), table.column("quantity")) == ([A, B], ["10", None])


@pytest.mark.parametrize(("total", "second"), [(10, A), (11, "")])
def test_an_issue_holds_for_the_rows_under_it_only_if_their_total_agrees(total, second):
    table = read(f"ISIN;Раздел;Остаток|{A};Основной;4|;Торговый;6|Итого по выпуску;;{total}")
    assert table.column("issue") == [A, second]


def test_a_line_that_does_not_sum_the_rows_under_it_stays():
    assert len(read(f"Клиент;ISIN;Остаток|Первый;;36|;{A};10|;{B};25")) == 3


def test_figures_with_units_are_no_header():
    assert len(read("Облигация;Кол-во;Цена|Облигация БО-01;10 шт.;98,5%|БО-02;25 шт.;99%")) == 2


@pytest.mark.parametrize("report", [f"1;Икс;{A};10;9900", f"ISIN;Название;Икс;Зет|{A};Икс;4;10"])
def test_a_letter_settles_a_quantity_that_no_heading_names(report):
    with pytest.raises(BondError, match="--column quantity=D"):
        read(report)
    assert held(read(report, quantity="D")) == [(A, 10)]


def test_later_balances_are_refused_where_those_of_the_day_are_there():
    report = f"ISIN;Кол-во на 25.09.2018;Кол-во на 26.09.2018|{A};10;12"
    read(report).check_day(date(2018, 9, 26))
    read(report, quantity="C").check_day(date(2018, 9, 25))
    with pytest.raises(BondError, match="quantity=B"):
        read(report).check_day(date(2018, 9, 25))


@pytest.mark.parametrize("mark", ["продано", "Сторно", "Короткая"])
def test_a_marked_row_is_not_counted(mark):
    good, bad = read(f"ISIN;Кол-во;Статус|{A};10;в портфеле|{A};4;{mark}")
    assert good.read("quantity", read_number) == 10
    with pytest.raises(BondError, match=f"marked '{mark}'"):
        bad.read("quantity", read_number)


def test_a_board_tells_a_share_from_a_bond():
    table = read(f"Код бумаги;Класс;Позиция|{A};TQCB;10|{B};TQOB;25|SHAR;TQBR;5")
    assert [table.other_asset(row) for row in table] == [None, None, "TQBR"]


@pytest.mark.parametrize("heading", ["Купонный процент", "ПКД на конец", "AccInt"])
def test_accrued_goes_by_its_other_names(heading):
    table = read(f"Дата расчёта: 25.09.2018|ISIN;Кол-во;{heading}|{A};10;13,5", AMOUNTS)
    assert (table.column("accrued"), table.column("date")) == (["13,5"], [date(2018, 9, 25)])


def test_a_notice_of_interest_is_of_coupons():
    report = f"Выплата дохода (INTR)|ISIN;Дата выплаты;Кол-во;Начислено|{A};25.09.2018;10;13,5"
    table = read(report, AMOUNTS)
    assert list(map(table.operation, table)) == [Operation.COUPON]


def test_a_missing_column_is_named_in_the_users_language(monkeypatch):
    monkeypatch.setenv("XLBOND_LANG", "ru")
    with pytest.raises(BondError) as refusal:
        read("1;2;3")
    assert "со столбцами выпуск, количество;" in say(refusal.value)
