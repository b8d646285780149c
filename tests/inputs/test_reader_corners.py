"""Rarer tables, in which one small rule decides a figure. The data are illustrative."""

from datetime import date

import pytest

from tests.core.building import refusal
from tests.inputs.test_plain_tables import H, quantities
from tests.inputs.test_reader_days import TITLED, parts_of, sheets_of
from tests.inputs.test_reader_layouts import A, B, read
from tests.inputs.test_reader_remarks import ANY, BUY, T
from tests.inputs.test_reader_rivals import D1, D2, D3, check, columns
from tests.inputs.test_reader_shapes import block, grid, shaped
from tests.inputs.test_total_edges import PART, verdicts
from xlbond.inputs import records
from xlbond.inputs.reader import HELD, Operation, read_range
from xlbond.inputs.reader.columns import Columns
from xlbond.inputs.reader.ledgers import keep_counts
from xlbond.inputs.reader.roles import unit_in
from xlbond.inputs.reader.row_days import RowDays
from xlbond.inputs.reader.surroundings import survey
from xlbond.inputs.tables import Table, is_data

EVE = date(2018, 9, 2)


@pytest.mark.parametrize(
    ("table", "day"),
    [
        (f"Операция;Дата поставки;Дата оплаты|Остаток;;|Покупка;;{D1}|Покупка;{D3};{D3}", EVE),
        (f"Операция;Дата расчётов|Остаток;|Покупка;{D1} / {D1}|Покупка;{D3}", EVE),
        (f"Дата поставки;Дата оплаты план|;{D1}|{D3};{D3}", D1),
        (f"Дата отчёта;Дата икс|;{D1}|{D3};{D2}", TITLED),
    ],
)
def test_any_date_of_settlement_dates_a_trade_and_an_opening_balance_precedes_all(table, day):
    part = columns(*table.split("|"))
    assert RowDays(part, TITLED).of(part.block.rows[1]) == day


def test_an_order_at_midnight_without_a_date_is_not_put_before_the_dated_ones():
    rows = grid("Заявка;Количество;Время|1;10;00:00:00|2;10;25.09.2018 12:00:00")
    with refusal("all one way"):
        records.orders(Table(rows, records.ORDERS), need_rate=False)


def test_a_point_in_a_quantity_is_settled_only_by_one_kind_of_decimals_beside_it():
    assert quantities(f"{H};Цена|Икс;150.000;98,5") == [150000]
    for prices in ("", "98.5;7,5"):
        with refusal("150.000"):
            quantities(f"{H};Цена;Доход|Икс;150.000;{prices}")


def test_a_space_under_no_heading_does_not_make_a_header_a_row_of_data():
    with refusal("no header"):
        Table([["Владелец", " ", "Графа"], ["Икс", 10, None]], records.HOLDINGS)


def test_a_name_that_looks_like_a_unit_is_still_a_row():
    assert is_data(["RUB", None], 0)


X, Y = ["Иванов", 700], ["Петров", 500]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([X, ["Орлов", None], Y, ["Сумма", 1200]], "...T"),
        ([X, Y, ["Итого", None], [PART, None], ["Орлов", 1]], "..TT."),
        ([X, Y, ["Итого", 1200], ["банки", 700], ["фонды", 300], ["прочие", 200]], "..T???"),
    ],
)
def test_a_gap_adds_nothing_to_a_total_and_its_parts_are_no_holders(rows, expected):
    assert verdicts(rows) == expected


def test_a_column_of_zeros_is_no_rival_and_a_column_of_ones_is():
    header = ["ISIN", "Остаток А", "Остаток Б"]
    assert read_range([header, [A, 0, 10]], HELD).positions["quantity"] == 2
    with refusal("two columns"):
        read_range([header, [A, 1, 10]], HELD)


def test_names_are_still_compared_with_a_chosen_column_of_issues():
    part = Columns(block("Икс;Наименование;Кол-во|a;b;10"), {"issue": "A"})
    assert part.naming == [0, 1]


def test_a_table_of_no_issues_gets_no_stand_in_for_its_quantity():
    assert "quantity" not in Columns(block("Счёт;Кол-во в залоге|1а;10"), {}).positions


@pytest.mark.parametrize(
    ("choices", "sums"),
    [({"quantity": "C"}, (4, 3)), ({"quantity": "C", "accrued": "F"}, (5, None))],
)
def test_the_chosen_quantity_multiplies_and_a_chosen_sum_stands_alone(choices, sums):
    part = columns("Кол-во;Лимит;НКД;Икс;Зет", "7;10;4,37;43,70;1,10", **choices)
    assert (part.positions["accrued"], part.positions.get("accrued per bond")) == sums


def test_a_column_headed_as_of_one_bond_stays_so():
    check("Кол-во;НКД;НКД на 1 ЦБ;Икс|10;4,37;4,37;43,70", "accrued=E, accrued per bond=D")


@pytest.mark.parametrize(
    ("heading", "currency"),
    [("НКД, USD, на конец", "USD"), ("НКД (шт.) икс (USD) на конец", "USD")],
)
def test_a_currency_in_the_middle_of_a_heading_is_its_unit(heading, currency):
    assert unit_in(heading).currency == currency


def test_a_part_that_exceeds_the_trade_above_is_flagged():
    assert [*read(f"{T};Примечание|{BUY};|{A};25;{D1};Покупка;в т.ч. икс", ANY).doubts] == [3]


def test_a_side_holds_under_a_further_title():
    table = read(f"Продажи|Счёт 1|ISIN;Кол-во;Дата сделки|{A};10;{D1}", ANY)
    assert [table.operation(row) for row in table] == [Operation.SELL]


def test_an_exchanges_code_is_no_isin():
    report = f"Наименование;ISIN|Икс;SU26238RMFS4|Зет;{B}"
    assert set(survey(sheets_of(report), parts_of(report)).isins.values()) == {B}


def test_a_notice_keeps_the_titles_among_its_lines():
    notice = f"ISIN;{A}|Цена;99|На конец дня|Остаток;10"
    assert shaped(notice) == f"На конец дня|ISIN;Цена;Остаток|{A};99;10"


def test_both_tiers_of_a_cards_headings_give_way_to_those_of_a_journal():
    header = "Период;Бумага;Показатель;Дебет;;Кредит;|;;;Счет;Сумма;Счет;Сумма"
    keep_counts(card := block(f"{header}|{D1};{A};БУ;58;9900;;|;;Кол.;;10;;"))
    assert [*map(card.heading, range(3, 7))] == ["Приход, шт.", "", "Расход, шт.", ""]
