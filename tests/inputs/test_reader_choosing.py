"""Which of a report's tables and days answers the question. The data are illustrative."""

from dataclasses import replace
from datetime import date

import pytest

from tests.inputs.test_reader_rows import A, B, cells_of, kept, listed
from tests.inputs.test_reader_structure import workbook
from xlbond.core import BondError
from xlbond.inputs.reader import AMOUNTS, HELD, TableKind, Want, read_range, read_report
from xlbond.texts import say

EVE, DAY = "24.09.2018", "25.09.2018"
TEN, FOUR = "ISIN;Кол-во|A;10", "Бумага;Остаток|A;4"
TRADES = Want((TableKind.TRADES,), ("issue", "quantity", "date"), needs_date=True)
DAILY = replace(HELD, is_for_a_day=True)


def table(text, want=HELD, **choices):
    return read_range(cells_of(text), want, choices)


def told(table):
    return " ".join(map(say, table.reading))


@pytest.mark.parametrize(
    ("report", "choices", "rows"),
    [
        (f"Портфель|{TEN}|Депозитарий|{FOUR}", {"table": "2"}, "A 4"),
        (f"Портфель|{TEN}|Депозитарий|{FOUR}", {"table": "портф"}, "A 10"),
        (f"Портфель|{TEN}|Депозитарий|{FOUR}", {"quantity": "Остаток"}, "A 4"),
        (f"Портфель|{TEN}|Справочно|{FOUR}", {}, "A 10"),
        (f"Справочно|{TEN}", {}, "A 10"),
        (f"Портфель|{TEN}|Движение бумаг|Бумага;Кол-во;Цена|A;4;99", {}, "A 10"),
        (f"Справочно|{TEN}|Движение бумаг|{FOUR}", {}, "A 4"),
        (f"Входящие остатки|{FOUR}|Портфель|{TEN}", {}, "A 10"),
        (f"Плановые остатки|{FOUR}|Портфель|{TEN}", {}, "A 10"),
        (f"Входящие остатки|{FOUR}", {}, "A 4"),
        (f"Входящие остатки|{FOUR}|Входящие и исходящие остатки|{TEN}", {}, "A 10"),
        (f"Акции|{FOUR}", {}, "A 4"),
        (f"Портфель|Бумага;Остаток|Справочно|{TEN}", {}, "A 10"),
        (f"Сделки|{TEN}", {"table": "1"}, "A 10"),
        (f"Сделки|{TEN}|Сделки|{FOUR}", {"table": "2"}, "A 4"),
        (f"ISIN;Кол-во;Дата расчётов|A;10;{DAY}", {}, "A 10"),
        ("A;10|B;25", {}, "A 10, B 25"),
        ("Север;10|Юг;25", {}, "Север 10, Юг 25"),
        ("A;Икс;10||B;Зет;25", {}, "A 10, B 25"),
        ("A;4;10|B;7;25", {"quantity": "C"}, "A 10, B 25"),
        ("Икс;Зет|Север;10", {"issue": "Икс", "quantity": "Зет"}, "Север 10"),
        (f"{TEN}|Север;Юг|B;25", {"table": "1"}, "A 10, Север Юг, B 25"),
    ],
)
def test_the_table_of_what_is_held_is_taken(report, choices, rows):
    assert kept(report, **choices) == rows


@pytest.mark.parametrize(
    ("report", "want", "choices", "cause"),
    [
        (f"Портфель|{TEN}|Депозитарий|{FOUR}", HELD, {}, "choose with --column table=1"),
        (TEN, HELD, {"table": "2"}, "does not match 2"),
        (TEN, HELD, {"table": "1", "date": "Зет"}, "does not match"),
        (TEN, HELD, {"date": "Зет"}, "does not match Зет"),
        (f"Сделки|{TEN}", HELD, {}, "are not balances"),
        (f"Заявки|{TEN}", HELD, {}, "are not balances"),
        ("Выплаты|ISIN;Кол-во;Сумма|A;10;300", HELD, {}, "are not balances"),
        ("ISIN;Кол-во;Операция|A;10;Покупка", HELD, {"table": "1"}, "are not balances"),
        (
            f"ISIN;Кол-во;Дата поставки|A;10;{DAY}|Сделки|ISIN;Кол-во;Дата поставки|B;4;{DAY}",
            HELD,
            {},
            "are not balances",
        ),
        (
            f"ISIN;Кол-во;Дата поставки|A;10;{DAY}|Бумага;шт;Дата расчётов|B;4;{DAY}",
            HELD,
            {},
            "are not balances",
        ),
        ("ISIN;Икс|A;10", HELD, {}, "nothing shows that B «Икс» .* quantity=B"),
        ("ISIN;Цена|A;99", HELD, {}, "no column is known to be quantity"),
        ("A;4;10|B;7;25", HELD, {}, "by their letters"),
        ("A;Икс;10|Север;Зет;25", HELD, {}, "by their letters"),
        (f"A;{DAY};10|B;{DAY};25", HELD, {}, "by their letters"),
        ("A;10|B;25", HELD, {"date": "C"}, "no table was found"),
        ("A;10|B;25", AMOUNTS, {}, "no table was found"),
        ("ISIN;Кол-во;НКД|A;10;43", AMOUNTS, {}, "no column is known to be date"),
        (f"На {DAY}|{TEN}", AMOUNTS, {}, "needs a column headed accrued"),
        (f"На {DAY}|ISIN;Кол-во;Сумма|A;10;9900", AMOUNTS, {}, "needs a column headed accrued"),
        (f"ISIN;Кол-во;Дата;Налог|A;10;{DAY};39", AMOUNTS, {}, "needs a column headed accrued"),
        (f"На {DAY}|ISIN;Кол-во;Операция|A;10;Покупка", TRADES, {}, "known to be date"),
        (f"Отчёт, тыс. шт.|Клиент;Счёт|Икс;7|{TEN}", HELD, {}, "тыс"),
    ],
)
def test_a_refusal_says_what_the_tables_lack(report, want, choices, cause):
    with pytest.raises(BondError, match=cause):
        table(report, want, **choices)


def test_trades_will_do_only_where_there_are_no_balances():
    want = replace(HELD, otherwise=(TRADES,))
    trades = f"Сделки|ISIN;Кол-во;Дата|B;25;{DAY}"
    assert kept(trades, want) == "B 25"
    assert kept(f"{trades}|Портфель|{FOUR}", want) == "A 4"
    assert kept(f"{trades}|Портфель|{FOUR}", want, table="1") == "B 25"


def test_sheets_are_chosen_by_name_and_a_list_without_a_header_must_be_alone(tmp_path):
    path = workbook(tmp_path, {"Портфель": f"ISIN;шт|{A};10", "Депозитарий": f"ISIN;шт|{A};4"})
    assert listed(read_report(path, HELD, "Депозитарий")) == "A 4"
    assert listed(read_report(path, HELD, choices={"table": "Портфель"})) == "A 10"
    with pytest.raises(BondError, match="--sheet: Портфель, Депозитарий"):
        read_report(path, HELD)
    with pytest.raises(BondError, match="by their letters"):
        read_report(workbook(tmp_path, {"1": f"{A};Икс;10", "2": f"{B};Зет;25"}), HELD)


def test_the_reading_names_what_was_taken_and_what_was_passed_over():
    portfolio = "Портфель|ISIN;Кол-во на начало;;Кол-во на конец;Цена|A;4;;10;99"
    assert told(table(f"{portfolio}|Сделки|ISIN;Операция;Кол-во|A;Покупка;6")) == (
        "Read table 1 «Портфель» (balances, row 2). "
        "Columns: Issue: A «ISIN», Quantity: D «Кол-во на конец». "
        "Columns not used: B «Кол-во на начало», E «Цена». "
        "Tables passed over: table 2 «Сделки» (trades, row 5)."
    )


@pytest.mark.parametrize(
    ("report", "want", "note"),
    [
        (f"{TEN}|Раздел 2|B;25|Итого;35", HELD, "as titles or totals: 3, 5."),
        (f"Счёт 1|{TEN}|Счёт 2|{TEN}", HELD, "as titles or totals: 4."),
        (f"{TEN}|в т.ч. в залоге;4", HELD, "or as other money: 3."),
        ("ISIN;Кол-во;Статус|A;10;отменена|B;25", HELD, "as cancelled: 2."),
        (f"На {DAY}|ISIN;Кол-во;НКД|A;10;43", AMOUNTS, "taken from the title: 2018-09-25."),
        ("ISIN;Свободно;Заблокировано|A;6;4", HELD, "the sum of Свободно, Заблокировано."),
        ("ISIN;Объём по номиналу|A;25000", HELD, "по номиналу». Face values are divided"),
        ("A;10", HELD, "There is no header"),
        ("ISIN;Кол-во|Входящие остатки|A;4|Портфель|A;10", HELD, "over: Входящие остатки."),
    ],
)
def test_the_reading_says_what_was_assumed_and_which_rows_were_left_out(report, want, note):
    assert note in told(table(report, want))


DAILY_REPORTS = [
    f"Остатки на {EVE}|ISIN;Кол-во|A;4|Остатки на {DAY}|ISIN;Кол-во|A;10",
    f"ISIN;Кол-во|Остатки на {EVE}|A;4|Остатки на {DAY}|A;10",
    f"Дата;ISIN;Остаток|{EVE};A;4|{DAY};A;10",
    f"Дата отчёта;ISIN;Кол-во|{DAY};A;10|{EVE};A;4",
]


@pytest.mark.parametrize("report", [*DAILY_REPORTS, f"ISIN;Кол-во на {EVE};Кол-во на {DAY}|A;4;10"])
def test_of_several_days_the_balances_of_the_day_in_question_are_taken(report):
    found = table(report, DAILY)
    days = [listed(found.as_of(date(2018, 9, day))) for day in (24, 25)]
    assert (listed(found), days) == ("A 10", ["A 4", "A 10"])


@pytest.mark.parametrize("report", DAILY_REPORTS)
def test_several_days_are_refused_if_none_is_the_day_in_question(report):
    with pytest.raises(BondError, match=r"several days|more than one table"):
        table(report)
    with pytest.raises(BondError, match=r"several days|more than one table"):
        table(report, DAILY).as_of(date(2018, 9, 26))


@pytest.mark.parametrize(
    "lines",
    [
        f"{EVE};A;4|{EVE};B;7|{DAY};A;10",
        f"{EVE};A;4|{DAY};A;7|{DAY};A;10",
        f"{EVE};A;4|{EVE};B;7|{DAY};A;10|{DAY};A;3",
        f"{EVE};A;4|;B;7|{DAY};A;10",
        f"{EVE};A;4|нет;B;7|{DAY};A;10|{DAY};B;25",
    ],
)
def test_the_day_must_list_each_earlier_holding_once_and_every_row_needs_a_day(lines):
    with pytest.raises(BondError, match="several days"):
        table(f"Дата;ISIN;Остаток|{lines}", DAILY).as_of(date(2018, 9, 25))


def test_an_earlier_day_is_read_though_the_latest_is_incomplete():
    lines = f"{EVE};A;4|{EVE};B;7|{DAY};A;10|{DAY};Север;1"
    found = table(f"Дата;ISIN;Остаток|{lines}", DAILY).as_of(date(2018, 9, 24))
    assert listed(found) == "A 4, B 7"
    assert "Only the balances of 2018-09-24" in told(found)


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        (f"Дата;ISIN;Остаток|{EVE};A;4|{DAY};B;25", "A 4, B 25"),
        (f"Дата;ISIN;Кол-во|{EVE};A;4|{EVE};B;7|{DAY};A;10", "A 4, B 7, A 10"),
        (f"Дата;ISIN;Кол-во|{EVE};A;4|{EVE};B;7|;A;1|;B;2", "A 4, B 7, A 1, B 2"),
        (f"Дата поставки;ISIN;шт|{EVE};A;4|{EVE};B;7|{DAY};A;1|{DAY};B;2", "A 4, B 7, A 1, B 2"),
        (f"ISIN;Кол-во|Счёт 1 на {DAY}|A;4|Счёт 2 на {DAY}|A;10", "A 4, A 10"),
        ("ISIN;Кол-во|Входящие остатки|A;4|Исходящие остатки|A;10", "A 10"),
        (f"ISIN;Кол-во|Входящие остатки на {EVE}|A;4|Остатки на {DAY}|A;10", "A 10"),
        ("ISIN;Кол-во;Вид лимита|A;10;T2|B;25;T2|B;4;нет", "A 10, B 25, B 4"),
        ("ISIN;Кол-во;Икс|A;10;T0|B;25;T2", "A 10, B 25"),
    ],
)
def test_lots_and_accounts_are_not_taken_for_the_balances_of_several_days(report, rows):
    assert kept(report) == rows


def test_of_the_limits_for_several_terms_the_settled_one_is_held():
    assert kept("ISIN;Кол-во;Вид лимита|A;10;T2|A;4;T0|B;25;T2") == "A 4"


@pytest.mark.parametrize("rows", ["A;10;T2|A;4;T1", "A;10;T2|A;4;T0|B;25;нет"])
def test_limits_of_several_terms_are_refused_unless_each_is_known_and_one_is_settled(rows):
    with pytest.raises(BondError, match=r"several days: T\d, T2"):
        table(f"ISIN;Кол-во;Вид лимита|{rows}")


@pytest.mark.parametrize(
    ("header", "choices", "rows"),
    [
        (f"Кол-во на {EVE};Кол-во на {DAY}", {"quantity": "C"}, "A 10"),
        (f"Плановый остаток на {EVE};Остаток на {DAY}", {}, "A 10"),
        (f"Остаток на {EVE}, руб.;Остаток на {DAY}", {}, "A 10"),
    ],
)
def test_a_chosen_column_stays_and_a_plan_or_a_value_is_no_days_balance(header, choices, rows):
    found = table(f"ISIN;{header}|A;4;10", DAILY, **choices)
    assert listed(found.as_of(date(2018, 9, 24))) == rows


def test_two_columns_of_the_day_in_question_need_a_choice():
    found = table(f"ISIN;Кол-во на {EVE};Остаток на {EVE};Кол-во на {DAY}|A;4;7;10", DAILY)
    with pytest.raises(BondError, match="two columns"):
        found.as_of(date(2018, 9, 24))
