"""Marks, units, times and totals that a table could be misread by. The data are illustrative."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tests.inputs.test_reader_layouts import A, B
from xlbond.core.basics.errors import BadInputError, BondError
from xlbond.inputs import records
from xlbond.inputs.dates import FIRST_SERIAL
from xlbond.inputs.markup import read_markup
from xlbond.inputs.tables import Table, _frame_of
from xlbond.inputs.totals import TotalRows, is_total_label

H, DAY, NEXT = ["Владелец", "Количество"], "03.09.2018", "04.09.2018"


def held(*rows):
    """The quantities, with None for each that is refused."""
    found = records.holdings(Table(rows, records.REQUESTS), "holder")
    return [None if isinstance(each.quantity, BondError) else each.quantity for each in found]


@pytest.mark.parametrize(
    ("rows", "quantities"),
    [
        ([H, ["а", "1,500"], ["б", "2,250"], ["г", "7,000"], ["д", "3,5"]], [None] * 4),
        ([H, ["а", "150,000", "98.5", "1.25"]], [150000]),
        ([H, ["а", "150,000", "98,5", "1,25"]], [150]),
        ([H, ["а", "150,000", "98.5", "1,25"]], [None]),
        ([H, ["а", 5, "USD"]], [5]),
        ([H[::-1], [5, "лотов"]], [5]),
        ([H, ["", "", "тыс. руб."], ["а", 5]], [5]),
        ([H, ["а", 5, "", "всего выпущено 7 тыс. шт."]], [5]),
        ([H, ["", "тыс. шт."]], []),
        ([H, ["", "тыс. шт."], ["а", 5], H, ["б", 7]], [5000, 7000]),
        ([H, ["", "тыс. шт."], ["а", 5], ["б", "нет"], ["Данные в тыс. шт."]], [5000, None, None]),
        ([H, ["а", 5], ["", 7], ["шт.", ""]], [5, None, None]),
        ([["а", 5]], [5]),
    ],
)
def test_a_quantity_takes_its_marks_and_its_unit_only_from_what_speaks_of_it(rows, quantities):
    assert held(*rows) == quantities


@pytest.mark.parametrize(
    "rows", [[H, ["а", 5, "тыс."]], [["Количество", "", "Владелец"], [5, "тыс.", "а"]]]
)
def test_thousands_beside_a_figure_are_refused(rows):
    with pytest.raises(BadInputError, match="not the unit"):
        held(*rows)


def test_a_second_header_gives_the_first_no_unit():
    rows = [H, ["", "тыс. шт."], ["а", 5]]
    frame = replace(_frame_of(rows, records.REQUESTS), repeats={1})
    with pytest.raises(BadInputError, match="not the unit"):
        Table(rows, records.REQUESTS, frame)


def test_a_second_header_need_not_repeat_the_currency():
    rows = [["ISIN", "Дата", "Кол-во", "НКД, USD"], [A, DAY, 5, 1], ["ISIN", "Дата", "Qty", "НКД"]]
    frame = replace(_frame_of(rows, records.STATEMENT), checks_every_unit=False)
    assert Table(rows, records.STATEMENT, frame).units["accrued"].currency == "USD"


def test_a_row_with_one_figure_of_two_is_no_caption():
    rows = [["ISIN", "Дата", "Кол-во", "НКД"], [A, DAY, 5, "", "", "выпущено 7 тыс. шт."]]
    assert len(Table(rows, records.STATEMENT)) == 1


@pytest.mark.parametrize(("figures", "totals"), [((9, 30), [4]), ((3, 99), [])])
def test_the_quantity_proves_a_total_before_the_money_does(figures, totals):
    rows = [[A, DAY, 1, 10], [B, DAY, 2, 20], ["Всего по счёту", "", *figures]]
    table = Table([["ISIN", "Дата", "НКД", "Кол-во"], *rows], records.STATEMENT)
    assert table.total_rows == totals


@pytest.mark.parametrize(
    ("rows", "totals", "doubts"),
    [
        ([["а", 10], ["Сумма", 10]], [], [1]),
        ([["а", 1], ["б", 2], ["Сумма", Decimal("3.00002")]], [2], []),
        ([["а", 1], ["б", 2], ["г", 4], ["д", 8], [A, 15]], [], []),
        ([["а", 30], ["Итого", 30], ["в т.ч. б", 20], ["в т.ч. г", 10], ["д", 5]], [1, 2, 3], []),
    ],
)
def test_a_row_is_a_total_only_on_enough_evidence(rows, totals, doubts):
    found = TotalRows(rows, 0, {1: True}, [])
    assert (sorted(found.found), sorted(found.doubts)) == (totals, doubts)


def test_a_zero_under_zeros_is_no_total():
    assert TotalRows([["а", 0, "x"], ["б", 0, "x"], ["г", 0, ""]], 0, {1: True}, [2]).doubts == {}


def test_a_whole_latin_word_is_not_taken_for_a_russian_one():
    assert not is_total_label("Итого B")


def test_basis_points_may_be_under_one_and_over_it():
    rows = [["Дата", "Ставка, б.п."], [DAY, 0.5], [NEXT, 250]]
    table = Table(rows, records.RATES)
    rates = [row.read("rate", records.rate_reader(table)) for row in table]
    assert rates == [Decimal("0.005"), Decimal("2.5")]


def moments(times, days=()):
    header = ["Заявка", "Количество", "Время", *["Дата"] * bool(days)]
    rows = [["а", 5, time, *days[at : at + 1]] for at, time in enumerate(times)]
    found = records.orders(Table([header, *rows], records.ORDERS), need_rate=False)
    return [None if isinstance(order, BondError) else order.time for order in found]


@pytest.mark.parametrize(
    ("times", "days", "expected"),
    [
        ([0, 1, 2], [], [0, 1, 2]),
        ([1, 1.5, 2], [DAY, DAY, DAY], [1, 1.5, 2]),
        (["12:00", "10.30", 1], [], [0.5, None, None]),
        (["12:00", 1.5], [DAY, DAY], [43346.5, None]),
        (["11.15", "10.30"], [DAY, NEXT], [None, None]),
        ([FIRST_SERIAL, "12:00"], [DAY, NEXT], [FIRST_SERIAL, 43347.5]),
    ],
)
def test_a_bare_number_is_no_time_beside_a_clock_or_across_days(times, days, expected):
    assert moments(times, days) == expected


def test_a_bare_number_is_not_ranked_against_a_dated_time():
    with pytest.raises(BadInputError, match="one way"):
        moments([f"{DAY} 12:00", 1.5])


def test_a_comment_in_a_page_is_not_read():
    page = "<body><!-- 7 --><table><tr><td>1<!-- 5 -->0</td></tr></table></body>"
    assert read_markup(page) == {"": [["10"]]}


def test_an_entity_does_not_bring_another_file_into_a_cell(tmp_path):
    (other := tmp_path / "other.txt").write_text("777")
    book = (
        f'<!DOCTYPE Workbook [<!ENTITY n SYSTEM "{other.as_uri()}">]>'
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">'
        "<Worksheet><Row><Cell><Data>&n;</Data></Cell></Row></Worksheet></Workbook>"
    )
    assert read_markup(book) == {"": [["&n;"]]}
