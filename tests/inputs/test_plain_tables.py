"""The header, the units and the quantities of a plain table, by docs/inputs.md."""

import pytest

from tests.core.building import D, refusal
from tests.inputs.test_reader_shapes import grid
from xlbond.inputs import limits, records
from xlbond.inputs.numbers import read_number
from xlbond.inputs.records import HOLDINGS, ORDERS, POSITIONS, STATEMENT
from xlbond.inputs.tables import Table, find_header, is_data
from xlbond.inputs.totals import is_part_label

H, THOUSANDS = "Выпуск;Количество", "Выпуск;Количество, тыс. шт."
S = "Выпуск;Дата;Количество;НКД"


def quantities(rows, layout=POSITIONS):
    table = Table(grid(rows) if isinstance(rows, str) else rows, layout)
    return [row.read("quantity", records.quantity_reader(table)) for row in table]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (";Икс;10|;;25", [10, 25]),
        ("Икс;10 шт.", [10]),
        (f"{H}|Икс;150 обл.", [150]),
        (f"{H};Цена|Икс;150,000;98.5", [150000]),
        (f"{H};Цена|Икс;150,000;98,5", [150]),
        (f"{H}|;тыс. шт.|Икс;1,5", [1500]),
        (f"{H};Цена|;тыс. шт.;(-)|Икс;2;99", [2000]),
        (f"{THOUSANDS}|Икс;1,500|Зет;2,5", [1500, 2500]),
        (f"{THOUSANDS}|Икс;1,500|Зет;2.5", [1500000, 2500]),
        (f"{THOUSANDS}|Икс;1||;-|Зет;2", [1000, 2000]),
        (f"{THOUSANDS}|Икс;1|ISIN;Кол-во, тыс. шт.;млн|Зет;2", [1000, 2000]),
        (f"{H}, шт.|Икс;1|ISIN;Кол-во|Зет;2", [1, 2]),
        (f"{H};|Икс;1;руб.", [1]),
        (f"{H};Заметка|Икс;1;лимит в тыс. шт.", [1]),
        (f"{H}|Бумага;1", [1]),
        (f"{H};Количество, тыс. шт.|Икс;1000;2", [1000]),
        ("Выпуск;Количество, тыс. шт.;Количество|Икс;2;1000", [1000]),
    ],
)
def test_a_quantity_is_read_in_the_unit_and_the_notation_of_its_column(rows, expected):
    assert quantities(rows) == expected


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (f"{H};Цена;Доход|Икс;150,000;98.5;7,5", "150,000"),
        ([["Выпуск", "Количество", "Цена"], ["Икс", "150,000", 98.5]], "150,000"),
        (f"{H};Количество|Икс;1;2", "two columns"),
        (f"{H};Количество;Штук|Икс;1;2;3", "two columns"),
        (f"{H}|Икс;1|;тыс. шт.|Зет;2", "not the unit"),
        (f"{H}|Икс;1;лотов", "not the unit"),
        (f"{H}|Икс;1|ISIN;Кол-во, тыс. шт.;шт.|Зет;2", "not the unit"),
        (f"{THOUSANDS}|Икс;1|ISIN;Кол-во|Зет;2", "not the unit"),
        (f"{H}|Икс;1|Далее в тыс. шт.|Зет;2", "тыс"),
        ("Выпуск, тыс. шт.;Количество|Икс;1", "тыс"),
        ("Выпуск;Графа 2|Икс;10", "no header"),
        ([], "no header"),
    ],
)
def test_a_table_that_leaves_its_quantity_in_doubt_is_refused(rows, words):
    with refusal(words):
        quantities(rows)


def test_a_statement_needs_its_header_and_one_currency_in_a_column():
    with refusal("no header"):
        Table(grid("Икс;25.09.2018;10"), STATEMENT)
    with refusal("not the unit"):
        Table(grid(f"{S}|Икс;25.09.2018;10;1|{S}, USD|Зет;25.09.2018;10;1"), STATEMENT)


@pytest.mark.parametrize("unit", ["USD", "тыс. руб."])
def test_of_two_like_headings_the_one_in_plain_roubles_is_taken(unit):
    assert find_header(grid(f"{S}, {unit};НКД, руб."), STATEMENT)[1]["accrued"] == 4


def test_a_currency_in_the_next_column_of_the_layout_is_no_unit_of_the_quantity():
    table = Table(grid(f"{S}|Икс;25.09.2018;10;USD"), STATEMENT)
    assert [row.read("quantity", read_number) for row in table] == [10]


def test_a_total_is_listed_by_its_row_and_a_doubtful_one_keeps_its_name_only():
    table = Table(grid(f"{H}|Икс;10|Зет;25|Итого;35|Сумма;7"), POSITIONS)
    *_, doubtful = table
    assert (table.total_rows, doubtful.read("issue", str)) == ([4], "Сумма")
    with refusal("may be a total"):
        doubtful.read("quantity", read_number)


@pytest.mark.parametrize(
    ("rows", "totals"),
    [
        (f"{H}|RU000TEST123;10|RU000TEST131;10;Итого", [3]),
        (f"{H}|RU000TEST123;10|RU000TEST131;25|;35", [4]),
        (f"{H}|Икс;1,000|Зет;2,000,000|Сумма;2001000", [4]),
        (f"{H}|Икс;1.000|Зет;25|Сумма;1025", [4]),
    ],
)
def test_a_total_is_found_among_isins_and_in_any_notation(rows, totals):
    table = Table(grid(rows), POSITIONS)
    assert table.total_rows == totals


def test_a_table_past_the_limit_of_rows_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    with refusal("2"):
        Table(grid(f"{H}|Икс;10|Зет;25"), POSITIONS)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["Икс", "Итого"], True),
        ([None, "Итого", 5], False),
        ([None, "шт."], False),
        (["-", 5], True),
    ],
)
def test_a_row_is_data_unless_it_is_a_total_or_holds_only_units(row, expected):
    assert is_data(row, 0) is expected


def test_a_part_is_known_by_how_its_label_begins():
    assert list(map(is_part_label, ["в т.ч. в залоге", "Икс", 5])) == [True, False, False]


@pytest.mark.parametrize(
    "more", ["Ставка;Доходность", "Заметка;", "Дата и время;Заметка"], ids=["has", "none", "taken"]
)
def test_a_heading_is_refused_only_if_it_resembles_a_missing_column(more):
    assert len(Table(grid(f"Заявка;Количество;{more}|1;10"), ORDERS)) == 1


@pytest.mark.parametrize(
    ("heading", "cells", "rates"),
    [("Ставка, б.п.", "1250|2;10;50", ["12.5", "0.5"]), ("Ставка, б.п.", "1,250", ["0.0125"])],
)
def test_rates_in_basis_points_are_converted_whatever_their_size(heading, cells, rates):
    table = Table(grid(f"Заявка;Количество;{heading}|1;10;{cells}"), ORDERS)
    assert [row.read("rate", records.rate_reader(table)) for row in table] == list(map(D, rates))


def test_a_column_of_rates_in_two_scales_is_refused_even_under_a_percent_heading():
    table = Table([["Заявка", "Количество", "Ставка, %"], [1, 10, 12.5], [2, 10, 0.125]], ORDERS)
    with refusal("Ставка"):
        records.rate_reader(table)


def is_own(heading, cell):
    table = Table(grid(f"Владелец;Количество;{heading}|Икс;10;{cell}"), HOLDINGS)
    return records.is_own_account(next(records.holdings(table, "holder")), None)


def test_a_column_headed_issuer_may_mark_the_issuers_account_or_only_name_the_issuer():
    assert [is_own("Эмитент", cell) for cell in ("да", "Зет")] == [True, False]
    with refusal("Зет"):
        is_own("Собственный счёт", "Зет")


def test_an_order_at_midnight_on_its_date_is_no_mixture_of_notations():
    rows = "1;10;00:00:00;25.09.2018|2;10;12:00:00;25.09.2018"
    table = Table(grid(f"Заявка;Количество;Время;Дата|{rows}"), ORDERS)
    first, second = records.orders(table, need_rate=False)
    assert second.time - first.time == 0.5


def test_a_title_is_not_the_row_that_shows_whether_there_is_a_header():
    assert Table(grid("Портфель|Икс;10"), POSITIONS).positions == {"issue": 0, "quantity": 1}
