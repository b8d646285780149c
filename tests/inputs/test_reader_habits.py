"""The habits of exports and of home-made registers. The data are illustrative."""

import pytest

from tests.inputs.test_reader_choosing import TRADES, table, told
from tests.inputs.test_reader_rows import A, B, kept, listed
from tests.inputs.test_reader_structure import workbook
from xlbond.core import BondError
from xlbond.inputs.printouts import read_printout
from xlbond.inputs.reader import HELD, read_report
from xlbond.inputs.reader.contents import numbers_columns
from xlbond.inputs.reader.operations import Operation, operation_in
from xlbond.inputs.reader.roles import claim_of, date_claim, squeezed


@pytest.mark.parametrize(
    ("short", "whole"),
    [
        ("Ост., шт", "Остаток, шт"),
        ("Купл., шт", "Куплено, шт"),
        ("Дата закл.", "Дата заключения"),
        ("Дата пост.", "Дата поставки"),
        ("Sttl Dt", "Settlement date"),
        ("Trd Dt", "Trade date"),
        ("Разд.", "Раздел"),
    ],
)
def test_a_short_heading_means_what_the_whole_one_does(short, whole):
    assert claim_of(short).role == claim_of(whole).role


def test_dates_under_t_are_those_of_the_trade_and_under_t_plus_one_of_its_settlement():
    assert date_claim(squeezed("Т")) == date_claim("датасделки")
    assert date_claim(squeezed("Т+1")) == date_claim("датапоставки")


@pytest.mark.parametrize(
    ("row", "is_numbering"),
    [
        (["А", "Б", 1, 2], True),
        ([None, "А", 1, 2], True),
        (["Г", 1, 2], False),
        ([1, "А", 2], False),
    ],
)
def test_an_official_form_letters_its_first_columns(row, is_numbering):
    assert numbers_columns(row) is is_numbering


def test_three_letters_do_not_tell_a_purchase_from_a_coupon():
    assert operation_in("Куп.") is None
    assert operation_in("Куп. доход") is Operation.COUPON


@pytest.mark.parametrize(
    ("rows", "read"),
    [
        ('A;1;10|-"-;2;4|то же;3;5', "A 10, A 4, A 5"),
        ("A;1;10|B;2;4|-//-;3;5", "A 10, B 4, B 5"),
        ('A;1;10|Итого;;10|-"-;2;4', 'A 10, -"- 4'),
    ],
)
def test_a_ditto_mark_repeats_the_bond_just_above_it(rows, read):
    assert kept(f"ISIN;Счёт;Кол-во|{rows}") == read


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("D;A;1|D;B;2|D;A;4|T;;7", 3),
        ("D;A;1|D;B;2|D;A;4|T;;8", 4),
        ("D;A;1|D;B;2|T;;3", 3),
        ("D;A;1|D;B;2|D;A;4|T;Прочее;7", 4),
        ("D;A;1|D;B;2|D;A;4|T;;3|U;;4|D;B;9|T;;7", 7),
        ("D;A;1|D;B;2|D;A;4|T;;2|U;;5", 5),
    ],
)
def test_a_last_record_is_a_total_if_it_names_nothing_and_sums_three_bonds(rows, count):
    dated = rows.replace("|", ";25.09.2018|")
    assert len(table(f"Rec;ISIN;Кол-во;Дата|{dated};25.09.2018")) == count


@pytest.mark.parametrize(
    ("line", "count"), [("ОФЗ 26299;;;", 2), (";A;;", 3), ("ОФЗ 26299;;;5", 3)]
)
def test_a_name_alone_among_trades_is_a_title(line, count):
    trade = "7;A;25.09.2018;10"
    assert len(table(f"№ сделки;ISIN;Дата сделки;Кол-во|{trade}|{line}|{trade}", TRADES)) == count


@pytest.mark.parametrize("above", ["Ст-ть без", "Стоимость с", "Сумма с учётом"])
def test_a_heading_that_goes_on_in_the_next_line_is_one_heading(above):
    assert claim_of("НКД, руб.", above).role == "other"
    assert claim_of("НКД, руб.", "Стоимость с НКД").role == "accrued"


@pytest.mark.parametrize("rows", ["Итого;-", "1;2|Итого;0"])
def test_an_empty_section_of_a_form_is_no_rival(rows):
    assert kept(f"Облигации|ISIN;Кол-во|A;10|Прочие|Бумага;Остаток|{rows}") == "A 10"


@pytest.mark.parametrize("rows", ["Итого;5", "1;2|B;5"])
def test_a_section_with_a_bond_or_a_total_is_not_taken_for_empty(rows):
    with pytest.raises(BondError, match="more than one table"):
        table(f"Облигации|ISIN;Кол-во|A;10|Прочие|Бумага;Остаток|{rows}")


@pytest.mark.parametrize(("second", "flagged"), [("Петров", 0), ("Иванов", 2)])
def test_an_unknown_column_raises_no_doubt_where_the_owners_differ(second, flagged):
    read = table(f"Клиент;ISIN;Кол-во;Отв.|Иванов;A;10;МК|{second};A;4;ОС")
    assert len(read.doubts) == flagged


def test_columns_one_space_apart_are_cut_where_they_are_underlined():
    lines = ["NAME      QTY CCY", "-------- ---- ---", "ОФЗ 1    3100 RUB", "Итого"]
    assert read_printout("\n".join(lines)) == [
        ["NAME", "QTY", "CCY"],
        ["", "", ""],
        ["ОФЗ 1", "3100", "RUB"],
        ["Итого"],
    ]


def test_under_a_tier_of_coupons_the_sum_before_tax_is_the_coupon():
    gross, unknown = (claim_of(heading, "Купон, руб.") for heading in ("до налога", "в кассу"))
    assert gross.role == "coupon"
    assert gross.rank < unknown.rank
    assert claim_of("на руки", "Купон, руб.").role == "net amount"


@pytest.mark.parametrize(("heading", "role"), [("НДФЛ 13%", "tax"), ("НДФЛ, %", "other")])
def test_the_rate_of_a_tax_in_its_heading_is_no_unit(heading, role):
    assert claim_of(heading, "Купон, руб.").role == role


def test_the_settled_rows_are_found_among_all_the_terms_and_columns_of_limits():
    rows = "|".join(f"A;0;T{term};{term + 4}" for term in (365, 3, 2, 1, 0))
    read = table(f"ISIN;Входящий лимит;Вид лимита;Кол-во|{rows}")
    assert listed(read) == "A 4"
    assert "Only the balances of T0" in told(read)


def test_a_last_record_with_a_name_and_no_isin_is_no_total():
    rows = "|".join(f"{row};25.09.2018" for row in ("A;Икс;1", "B;Зет;2", "A;Икс;4", ";Прочее;7"))
    assert len(table(f"ISIN;Наименование;Кол-во;Дата|{rows}")) == 4


def test_sheets_of_two_classes_add_up_under_other_headings_if_their_isins_differ(tmp_path):
    sheets = {"ОФЗ": f"ISIN;шт|{A};10", "Корпоративные": f"Эмитент;ISIN;шт|Икс;{B};4"}
    assert listed(read_report(workbook(tmp_path, sheets), HELD)) == "A 10, B 4"
    sheets["Корпоративные"] = "Наименование;шт|Икс БО-01;4"
    with pytest.raises(BondError, match="--sheet"):
        read_report(workbook(tmp_path, sheets), HELD)


def test_a_column_of_ticks_is_no_operation():
    assert "side" not in table("ISIN;Кол-во;1С|A;10;+|B;4;+").positions


def test_a_firms_code_is_no_isin_where_only_some_rows_have_one():
    rows = "|".join(f"MC0061900000;{issue};5" for issue in ("A", "ОФЗ 26299", "ОФЗ 26238"))
    assert table(f"Фирма;Код инструмента;Кол-во|{rows}").naming == [1]


def test_only_an_owner_explains_the_rows_that_an_unknown_column_tells_apart():
    assert len(table("ISIN;Кол-во;Источник|A;10;икс|A;4;зет").doubts) == 2
