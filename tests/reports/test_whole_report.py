"""Trades with balances in another table, and rows that are not the trades they seem to be."""

import pytest

from tests.reports.test_income import PERIOD, income, named
from tests.support.examples import save_csv, sheet_rows, sheet_text
from xlbond.udfs import BOND_INCOME, BOND_PAYMENTS

X = "RU000A0JVP21"
TITLE = "Отчёт брокера за период с 03.08.2018 по 25.09.2018"
HEAD = "Дата расчётов;ISIN;Операция;Количество"
TRADES = f"Сделки|{HEAD}|25.09.2018;{X};Продажа;40"
BOTH = "ISIN;Остаток на начало периода;Остаток на конец периода"
INCOME = 1837  # 100 × (137.64 − 119.27), since the sale is on the last day.


def grid(text):
    rows = [line.split(";") for line in text.split("|")]
    return [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]


def whole(balances, trades=TRADES):
    return named(BOND_INCOME(grid(f"{balances}||{trades}"), *PERIOD))


@pytest.mark.parametrize(
    "balances",
    [
        f"{TITLE}||{BOTH}|{X};100;60",
        f"{TITLE}||ISIN;Входящий остаток;Исходящий остаток|{X};100;60",
        f"{TITLE}||ISIN;Входящий остаток, шт.|{X};100",
        f"{TITLE}||Остатки на начало периода|ISIN;Количество|{X};100",
        f"Остатки на 02.08.2018|ISIN;Количество|{X};70|{X};30",
        f"Остатки на 03.08.2018|ISIN;Количество|{X};100",
    ],
)
def test_an_opening_balance_in_another_table_is_used(balances):
    (row,) = whole(balances)
    assert (row["income"], row["closing quantity"]) == (INCOME, 60)


@pytest.mark.parametrize(
    ("balances", "cause"),
    [
        (f"ISIN;Количество|{X};100", "has no date"),
        (f"Отчёт на 25.09.2018||{BOTH}|{X};100;60", "has no date"),
        (f"{TITLE}||{BOTH}|{X};100;70", "the trades leave 60"),
        (f"{TITLE}||{BOTH}|{X};100;100", "the trades leave 60"),
        (f"{TITLE}||{BOTH}|{X};сто;60", "сто"),
    ],
)
def test_a_balance_that_cannot_be_used_leaves_the_income_unknown(balances, cause):
    (row,) = whole(balances)
    assert not isinstance(row["income"], int | float)
    assert cause in row["note"]


def test_a_balance_is_not_shared_out_among_portfolios_by_a_guess():
    trades = f"{HEAD};Портфель|25.09.2018;{X};Покупка;1;А|25.09.2018;{X};Покупка;1;Б"
    rows = whole(f"Остатки на 02.08.2018|ISIN;Количество|{X};100", trades)
    assert ["names no portfolio" in row["note"] for row in rows] == [True, True]


def test_an_unknown_issue_among_the_balances_is_listed_once():
    rows = whole(f"{TITLE}||{BOTH}|{X};100;60|RU000A0JX0J2;5;5")
    assert [row["issue"] for row in rows] == [X, "RU000A0JX0J2"]


def test_the_accruals_of_a_period_follow_the_reports_trades(cli, tmp_path):
    source = save_csv(tmp_path / "in.csv", grid(f"{TITLE}||{BOTH}|{X};100;60||{TRADES}"))
    out = tmp_path / "out.xlsx"
    command = ("report", "accruals", source, "--from", "02.08.2018", "--date", PERIOD[1], "-o", out)
    for options, expected in [((), INCOME), (("--column", "table=1"), 1102.2)]:  # 60 × 18.37
        assert cli(*command, *options).exit_code == 0
        assert next(row for row in sheet_rows(out) if X in row)[8] == expected
        assert ("taken as constant" in sheet_text(out)) == bool(options)


def test_payments_say_when_the_quantity_is_constant_and_else_follow_the_trades():
    month = "01.01.2019", "31.01.2019"
    balances = f"Отчёт за январь 2019||{BOTH}|{X};100;60"
    (row,) = named(BOND_PAYMENTS(grid(balances), *month))
    assert (row["quantity"], row["note"]) == (60, "the quantity is taken as constant")
    (row,) = named(BOND_PAYMENTS(grid(f"{balances}||{HEAD}|31.01.2019;{X};Продажа;40"), *month))
    assert (row["quantity"], row["coupon"]) == (100, 18120)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEAD};Режим|10.09.2018;{X};Покупка;10;РЕПО с ЦК", "a repo"),
        (f"{HEAD};Комментарий|10.09.2018;{X};Покупка;10;2-я часть репо", "a repo"),
        (f"{HEAD};Статус|10.09.2018;{X};Покупка;10;Не исполнена", "is marked"),
        (
            f"ISIN;Количество;Дата покупки;Дата продажи;Продано, шт|{X};10;02.08.2018;;4",
            "in part",
        ),
    ],
)
def test_another_column_can_show_that_a_row_is_no_plain_trade(text, cause):
    (row,) = income(text)
    assert not isinstance(row["income"], int | float)
    assert cause in row["note"]


def test_a_lots_accrued_on_sale_is_not_taken_for_that_of_its_purchase():
    head = "ISIN;Количество;Дата покупки;Дата продажи;НКД при продаже"
    (row,) = income(f"{head}|{X};10;02.08.2018;25.09.2018;1380")
    assert (row["accrued received"], "ours is 1376.40" in row["note"]) == (1380, True)


def test_a_trade_date_that_stands_for_the_settlement_is_named(cli, tmp_path):
    rows = grid(f"Дата сделки;ISIN;Операция;Количество|10.09.2018;{X};Покупка;10")
    dates = "--from", PERIOD[0], "--to", PERIOD[1]
    source = save_csv(tmp_path / "in.csv", rows)
    assert (
        "no settlement date"
        in cli("report", "income", source, *dates, "-o", tmp_path / "o.xlsx").output
    )
