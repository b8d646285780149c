"""Headings and words that a report cuts short."""

import pytest

from tests.inputs.test_reader_choosing import TRADES, table
from tests.inputs.test_reader_rows import kept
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
        ("D;A;1|D;B;2|D;A;4|T;;3|U;;5", 5),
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
