"""Journals, sides and face values, followed to the quantity held. The data are illustrative."""

from pathlib import Path

import pytest

from tests.inputs.test_reader_layouts import LEDGER, A, B, held, read
from tests.inputs.test_reader_structure import workbook
from tests.support.examples import plain
from xlbond.catalog import open_catalog, read_card, save
from xlbond.catalog.portfolio import BadPosition, positions
from xlbond.catalog.trades import TRADED, read_book
from xlbond.core import BondError, Trade
from xlbond.inputs.reader import AMOUNTS, HELD, read_report
from xlbond.texts import say

X = "RU000A0JVP21"  # Its nominal is 1000 roubles.
BUY, SELL = "02.08.2018", "25.09.2018"
TRADE = "Дата расчётов;ISIN;Количество"


def moves(text):
    rows = read_book(read(text, TRADED), open_catalog()).rows
    return [m.quantity if isinstance(m, Trade) else m for row in rows for m in row.moves]


def quantities(text):
    lines = positions(read(text), open_catalog())
    return [say(line.error) if isinstance(line, BadPosition) else line.quantity for line in lines]


@pytest.mark.parametrize(
    "report",
    [
        f"Покупка бумаг|{TRADE}|{BUY};{X};10||Продажа бумаг|{TRADE}|{SELL};{X};4",
        f"Покупки|Дата;ISIN;Кол-во|{BUY};{X};10||Продажи|Дата;ISIN;Кол-во|{SELL};{X};4",
        f"{TRADE}|ПОКУПКА|{BUY};{X};10|ПРОДАЖА|{SELL};{X};4",
        f"{TRADE};Что сделали|{BUY};{X};10;купили|{SELL};{X};4;продали",
        f"{TRADE};К/П|{BUY};{X};10;К|{SELL};{X};4;П",
        f"{TRADE};Операция|{BUY};{X};10;Приём на хранение|{SELL};{X};4;Снятие с хранения",
        f"Дата сделки;ISIN;Изменение позиции, шт.|{BUY};{X};10|{SELL};{X};-4",
        f"Дата;ISIN;Покупка, шт;Продажа, шт|{BUY};{X};10;|{SELL};{X};;4",
        f"Дата;ISIN;Зачислено, шт.;Списано, шт.|{BUY};{X};10;|{SELL};{X};;4",
        f"Бумага: {X}|Дата;Приход, шт.;Расход, шт.;Остаток|{BUY};10;;10|{SELL};;4;6",
        f"Дата;Операция;Зачислено;Списано;Остаток|{X}|;Входящий остаток;;;0"
        f"|{BUY};Покупка;10;;10|{SELL};Продажа;;4;6|;Исходящий остаток;;;6",
        f"Дата;Куплено;НКД;Продано;НКД;Тип сделки|ISIN:;{X}|{BUY};10;1192,70;;;Т+"
        f"|{SELL};;;4;550,56;Т+|Итого по {X}:;10;;4",
        f"Дата расчётов;ISIN;Операция;Номинал сделки|{BUY};{X};Buy;10000|{SELL};{X};Sell;4000",
    ],
)
def test_a_journal_gives_its_purchase_and_its_sale(report):
    assert moves(report) == [10, -4]


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Напр.", "1", "2"),
        ("Действие", "взяли", "отдали"),
        ("Сумма сделки", "-9900", "3960"),
        ("Цена продажи", "", "99"),
        ("Продавец", "Банк", "Мы"),
    ],
)
def test_trades_are_not_all_purchases_if_a_column_may_tell_the_sales(heading, first, second):
    with pytest.raises(BondError, match="may tell the sales"):
        moves(f"{TRADE};{heading}|{BUY};{X};10;{first}|{SELL};{X};4;{second}")


def test_a_section_without_a_side_is_refused_beside_one_that_has_it():
    with pytest.raises(BondError, match="may tell the sales"):
        moves(f"{TRADE}|Продажа|{BUY};{X};10|Внебиржевой рынок|{SELL};{X};4")


def test_a_running_balance_that_the_movements_do_not_explain_is_no_trade():
    (gap,) = moves(f"{X}|Дата;Операция;Приход, шт.;Расход, шт.;Остаток|{BUY};Покупка;10;;110")
    assert "balance after the trade" in say(gap.reason)


def test_orders_are_not_added_to_the_trades_that_filled_them():
    lines = f"{TRADE};Операция|{BUY};{X};10;Покупка"
    assert moves(f"Сделки|{lines}||Поручения клиента|{lines}") == [10]


@pytest.mark.parametrize(
    "report",
    [
        f"ISIN;Показатель;Количество|{X};Исходящий остаток;25|{X};Входящий остаток;7",
        f"ISIN;Тип остатка;Количество|{X};Фактический;25|{X};Плановый;7",
        f"Остатки|ISIN;Количество|{X};25||Ожидаемые поставки|{X};7",
        f"Свои|ISIN;Количество|{X};25||Бумаги, полученные в залог|{X};7",
    ],
)
def test_an_opening_a_planned_or_a_borrowed_figure_is_not_added_to_the_holding(report):
    counted, flagged = quantities(report)
    assert counted == 25
    assert "may be another figure" in flagged


def test_each_issue_may_have_a_table_or_a_sheet(tmp_path):
    first, second = f"{A}|Счёт;Остаток|Первый;10", f"{B}|Счёт;Остаток|Первый;25"
    path = workbook(tmp_path, {"Икс": first, "Зет": second})
    assert held(read(f"{first}||{second}")) == held(read_report(path, HELD)) == [(A, 10), (B, 25)]


@pytest.mark.parametrize(
    "report",
    [
        f"ISIN;Номинал 1 бумаги;Объём по номиналу, руб.|{X};1000;25000",
        f"ISIN;Позиция, тыс. руб. по номиналу|{X};25",
        f"ISIN;Nominal|{X};25000",
        f"ISIN;Количество;Ед. изм.|{X};25000;FAMT",
        f"ISIN;Quantity;Price;Market value|{X};25000;99,5;24875",
        f"ISIN;Количество|{X};25 (Двадцать пять) штук",
    ],
)
def test_a_face_value_or_a_spelled_figure_gives_the_number_of_bonds(report):
    assert quantities(report) == [25]


@pytest.mark.parametrize(
    ("heading", "cell", "reason"),
    [
        ("Face amount", "25500", "nominal of one bond is 1000"),
        ("Face amount", "1000", "nominal of one bond is 1000"),
        ("Face amount, USD", "25000", "the issue is in RUB"),
        ("Количество", "25 (двадцать шесть)", "not a number"),
    ],
)
def test_a_figure_that_makes_no_certain_number_of_bonds_is_flagged(heading, cell, reason):
    assert reason in quantities(f"ISIN;{heading}|{X};{cell}")[0]


def test_a_face_value_is_flagged_once_a_part_of_the_nominal_is_repaid():
    terms = plain(["coupon", "amortisation"], [1, 25], code="PARTS")  # Repaid on 10 July 2024.
    save(open_catalog(), read_card(terms))
    assert quantities("На 09.07.2024|Выпуск;Face amount|PARTS;30000") == [30]
    assert "first or the current" in quantities("На 10.07.2024|Выпуск;Face amount|PARTS;30000")[0]


@pytest.mark.parametrize("column", [("Номинал", 1000), ("Объём выпуска по номиналу", 5000000)])
def test_the_nominal_of_a_bond_or_of_its_issue_is_no_position(column):
    with pytest.raises(BondError, match="no table can be used"):
        read(f"ISIN;{column[0]}|{X};{column[1]}")


def test_the_line_of_a_ledger_account_is_passed_over_if_it_sums_its_issues():
    rows = [("58.02", 35), (A, 10), (B, 25), ("Итого", 35)]
    lines = "|".join(f"{name};БУ;0;;{count}000;|;Кол.;0;;{count};" for name, count in rows)
    assert held(read(f"{LEDGER}|{lines}")) == [(A, 10), (B, 25)]


def test_a_bank_statement_gives_its_coupons_and_passes_over_its_fees():
    table = read(
        f"Дата;Дебет;Кредит;Назначение|{SELL};;43,70;Купон по {A}/ 10 шт."
        f"|{SELL};;50;Купон по {B}/ 25 шт.|{SELL};15;;Комиссия банка",
        AMOUNTS,
    )
    assert table.column("amount") == ["43,70", "50"]


def test_the_accrued_is_the_total_of_its_parts():
    report = f"Дата;ISIN;Остаток;ПКД уплаченный;ПКД начисленный;ПКД всего|{SELL};{A};10;3;40;43"
    assert read(report, AMOUNTS).column("accrued") == ["43"]


def test_an_issue_merged_down_an_xls_sheet_holds_for_each_row():
    path = Path(__file__).parent / "saved" / "merged.xls"
    assert held(read_report(path, HELD)) == [(A, 10), (A, 25)]
