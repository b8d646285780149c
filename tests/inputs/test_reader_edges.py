"""Rare layouts in which a row could be lost, counted twice or misdated. All are illustrative."""

from datetime import date

import pytest

from tests.inputs.test_reader_blocks import blocks, drawn
from tests.inputs.test_reader_choosing import DAILY, DAY, EVE, TEN, TRADES, table
from tests.inputs.test_reader_columns import tables
from tests.inputs.test_reader_rows import ANY, A, B, cells_of, kept, listed
from xlbond.core import BondError
from xlbond.inputs.numbers import read_number
from xlbond.inputs.reader import AMOUNTS, HELD, TableKind, read_range
from xlbond.inputs.reader.contents import is_day, is_figure

LONG = "Биржевые процентные облигации ПАО Север серии 1Р2 с ипотечным покрытием"


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        (f"{TEN}|{LONG};25", f"A 10, {LONG} 25"),
        ("Икс;Бумага;Кол-во|;Юг;10|Раздел 1;Север;|;Запад;4", "Юг 10, Север ?, Запад 4"),
        ("Бумага;Кол-во|Север;10|Итого;10|Запад", "Север 10, Запад ?"),
        (f"{TEN}|Итого;10|B;25|Север;7,5", "A 10, B 25, Север 7,5"),
        (f"{TEN}|Икс;10|Раздел 2|B;25", "A 10, Икс 10, B 25"),
    ],
)
def test_a_row_that_may_be_a_bond_is_kept(report, rows):
    assert kept(report) == rows


def test_an_empty_cell_of_a_workbook_is_no_quantity_and_no_issue():
    rows = cells_of(f"Дата;Операция;ISIN;Кол-во;НКД|{DAY};Покупка;B;25;9")
    assert listed(read_range([*rows, [DAY, "Комиссия", A, None, 5]], AMOUNTS)) == "B 25"
    (part,) = tables("ISIN;Кол-во|A;10")
    assert part.issue_of([None, 4]) == ""


def test_a_total_beside_a_merged_issue_is_no_trade():
    lines = f"{DAY};A;Покупка;10;43|^;^;Покупка;6;9|^;^;Итого;16;52"
    found = table(f"Дата;ISIN;Операция;Кол-во;НКД|{lines}", AMOUNTS)
    assert (listed(found), found.doubts) == ("A 10, A 6", {})


@pytest.mark.parametrize("choices", [{}, {"quantity": "Икс"}])
def test_a_quantity_under_an_unknown_heading_does_not_make_trades_balances(choices):
    report = f"Продажи|Дата сделки;ISIN;Икс;Цена;Стоимость|{DAY};A;10;99,5;9950"
    assert table(report, ANY, **choices).kind is TableKind.TRADES


@pytest.mark.parametrize(
    ("title", "days"),
    [(f"Сделки за {DAY}", [1]), (f"Дата расчётов: {DAY}|Сделки", [0]), (f"Портфель на {DAY}", [0])],
)
def test_a_code_moves_only_trades_whose_title_gives_the_day_of_dealing(title, days):
    found = table(f"{title}|ISIN;Кол-во;НКД;Икс|A;10;43;T+1", AMOUNTS)
    assert list(map(found.days_to_settle, found)) == days


DEALT = f"ISIN;Кол-во;Икс;Дата сделки|A;10;T+1;{EVE}"
SETTLED = f"ISIN;Кол-во;Икс;Дата сделки;Дата расчётов|B;25;T+1;{EVE};{DAY}"


@pytest.mark.parametrize("report", [f"{DEALT}|Счёт 2|{SETTLED}", f"{SETTLED}|Счёт 2|{DEALT}"])
def test_each_part_of_a_table_keeps_its_own_dates(report):
    found = table(report, TRADES)
    days = {
        r.get("issue"): (r.get("trade date"), r.get("date"), found.days_to_settle(r)) for r in found
    }
    assert days == {A: (EVE, EVE, 1), B: (EVE, DAY, 0)}


@pytest.mark.parametrize(
    ("report", "currencies"),
    [
        ("Валюта: USD|ISIN;Кол-во;НКД|A;10;43", ["USD"]),
        ("ISIN;Кол-во;НКД, USD;Сумма, тыс.|A;10;43;9|ISIN;Кол-во;НКД, CNY|B;25;9", ["USD", "CNY"]),
    ],
)
def test_a_line_or_a_heading_gives_the_currency_of_its_rows(report, currencies):
    found = table(f"На {DAY}|{report}", AMOUNTS)
    assert list(map(found.currency, found)) == currencies


def test_lots_are_not_taken_for_bonds_where_the_currencies_differ():
    parts = "ISIN;Кол-во, лотов;НКД, USD|A;10;43|ISIN;Кол-во, лотов;НКД, CNY|B;25;9"
    with pytest.raises(BondError, match="лот"):
        table(f"На {DAY}|{parts}", AMOUNTS)


def test_a_column_of_issuers_that_holds_a_series_is_of_names():
    found = table("ISIN;Эмитент;Кол-во|A;Север 1Р2;10|B;Юг;4|B;Юг;3")
    assert found.names(next(iter(found))) == (A, "Север 1Р2")


def test_the_lines_around_a_table_are_kept_whole_and_in_their_order():
    assert table(f"Отчёт|Портфель|{TEN}|Счёт 2|B;25").lines == ["Отчёт", "Портфель", "Счёт 2"]
    title = f"Сведения {'о бумагах ' * 20}на {DAY}"
    assert blocks(f"ISIN;шт|{A};4|Счёт 2|{title}|ISIN;шт|{A};10")[1].title == f"Счёт 2 / {title}"


def test_a_header_far_down_has_its_tiers_and_a_title_with_a_unit_is_none_of_them():
    assert drawn(f"Брокер|Отчёт|Портфель|ISIN;Кол-во;|;начало;конец|{A};4;10") == "TTTH-."
    assert drawn("ISIN;Кол-во;|;начало;конец") == "H-"
    assert drawn(f"Отчёт;руб.|ISIN;Кол-во|{A};10") == "TH."


def test_the_words_that_choose_a_table_do_not_make_a_header():
    assert kept(f"Портфель|{TEN}|Портфель;торговый|B;25", table="Портфель") == "A 10, B 25"


@pytest.mark.parametrize(
    "report",
    [
        "|".join(f"Копия|ISIN;Кол-во|A;{10 if n < 41 else 4}|B;25" for n in range(42)),
        f"Счёт 1|{TEN}|Акции|Бумага;Остаток;Цена|Север;7;99|Сверка|Бумага;шт|A;4",
    ],
    ids=["after many copies", "beside shares"],
)
def test_a_table_that_disagrees_is_never_passed_over(report):
    with pytest.raises(BondError, match="more than one table"):
        table(report)


@pytest.mark.parametrize(
    ("report", "role", "ranked"),
    [
        ("ISIN;Кол-во;Икс|A;10;Покупка|B;4;|B;7;", "side", [2]),
        ("ISIN;Кол-во;Тип бумаги|A;10;КД", "payment kind", [2]),
        ("ISIN;Плановый остаток;Остаток на конец|A;10,50;7,25", "quantity", [2, 1]),
        ("ISIN;Место;Кол-во;Икс|A;Всего;10;Покупка|B;Икс;4;нет|B;Икс;4;Покупка", "side", [3]),
    ],
)
def test_gaps_and_abbreviations_do_not_hide_a_columns_role(report, role, ranked):
    assert tables(report)[0].ranked.get(role) == ranked


def test_only_the_best_column_of_a_role_and_the_rows_with_figures_speak_for_it():
    (part,) = tables("ISIN;Наименование;Остаток на конец;Кол-во|A;Юг;10;4|;Север 1Р2;7;7")
    assert part.heading_of("quantity") == "остатокнаконец"
    (part,) = tables(f"ISIN;Кол-во;Дата|Юг 1Р3;;{DAY}|Юг 1Р3;;{DAY}|B;4;{DAY}")
    assert part.holds_isins(0)


@pytest.mark.parametrize(
    ("grid", "want"),
    [
        (cells_of("ISIN;Наименование;Кол-во А;Кол-во Б|A;Юг;10;10|;Север 1Р2;7;4"), HELD),
        (
            [
                ["Сделки"],
                ["ISIN", "шт", "Дата", "Дата"],
                [A, 10, date(2018, 9, 24), date(2018, 9, 25)],
            ],
            TRADES,
        ),
    ],
)
def test_equal_columns_may_differ_by_a_date_or_in_a_row_without_an_isin(grid, want):
    with pytest.raises(BondError, match="two columns"):
        read_range(grid, want)


@pytest.mark.parametrize("cell", [" 25.09.2018", "25 сентября 2018 г."])
def test_a_padded_or_spelled_date_is_a_day_and_no_heading(cell):
    assert is_day(cell)
    assert is_figure(cell)


@pytest.mark.parametrize(("day", "rows"), [(24, "A 4"), (25, "A 10"), (26, "A 10")])
def test_among_columns_headed_by_days_the_days_own_or_else_the_latest_will_do(day, rows):
    found = table(f"ISIN;{EVE};{DAY}|A;4;10", DAILY)
    assert listed(found.as_of(date(2018, 9, day))) == rows


def test_a_statement_may_list_a_sold_holding_and_round_thousands():
    (row,) = table(f"На {DAY}|ISIN;Остаток;НКД;Примечание|A;1000;4370;продано", AMOUNTS)
    assert row.read("quantity", read_number) == 1000
