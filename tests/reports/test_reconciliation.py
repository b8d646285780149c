"""Statements against our amounts. All the data is illustrative, and worked by hand.

PLAIN pays 1000 × 10% × 182 / 365 = 49.86 on 10.07.2024 (recorded on 09.07) and 08.01.2025. HALF
also repays 500 with the first. A dollar bond accrues 100 × 6% × 27 / 365 = 0.4438 by 28.04.2025,
and pays 0.49 on 30.06.2025.
"""

import re
import shutil
from datetime import date
from decimal import Decimal

import pytest

from tests.support.examples import SHARED, needs_shared, plain, save_csv, sheet_rows, sheet_text
from tests.support.replies import ISIN, bond
from xlbond.catalog import Catalog, open_catalog, read_card, save
from xlbond.catalog.market_files import currency_file
from xlbond.inputs.reader import AMOUNTS, read_range
from xlbond.reports.reconcile import reconcile

PAID = "ISIN;Дата;Кол-во;Вид выплаты;Сумма"
TRADED = "ISIN;Дата сделки;Дата расчетов;Кол-во;НКД;Валюта расчетов"
DOLLARS = "nominal;100|currency;USD|placement date;01.04.2025|periods;12 x 30|rate;6"
ROUBLES = "nominal;1000|placement date;10.01.2024|periods;4 x 182|rate;10"
CARDS = [
    f"code;PLAIN|{ROUBLES}",
    f"code;HALF|{ROUBLES}||coupon;amortisation|1;50%",
    f"code;CALLED|{ROUBLES}|redeemed on;10.07.2024||offer;date;price|call;10.07.2024;102",
    f"code;FLAT|{ROUBLES}|settles flat from;01.02.2024",
    f"code;DOLLAR|{DOLLARS}",
    f"code;MINSK|isin;BY0000000007|{DOLLARS}",
]
RATES = "from,rate\n2025-04-25,80.5555\n2025-04-26,90\n2025-06-30,70\n2025-07-01,75\n2025-07-10,\n"


@pytest.fixture(scope="module")
def stocked(tmp_path_factory):
    """A catalogue with the cards and the dollar's rates, for each test to copy."""
    catalog = Catalog(tmp_path_factory.mktemp("stocked"))
    for text in CARDS:
        save(catalog, read_card([line.split(";") for line in text.split("|")]))
    currency_file(catalog.folder, "USD").write_text(RATES)
    return catalog.folder


@pytest.fixture
def run(cli, tmp_path, home, stocked):
    """Gives theirs, ours and the result of each line. A bar in a table begins a new row."""

    def saved(name, text):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / name

    shutil.copytree(stocked, home, dirs_exist_ok=True)

    def run(statement, holdings=None):
        source = saved("statement.csv", statement) if isinstance(statement, str) else statement
        options = ["--holdings", saved("held.csv", holdings)] if holdings else []
        result = cli("report", "reconcile", source, *options, "-o", tmp_path / "out.xlsx")
        assert result.exit_code < 2, result.output
        rows = [row for row in sheet_rows(tmp_path / "out.xlsx") if len(row) > 9 and row[9]]
        lines = [(r[6], r[7], r[9]) for r in rows if r[1] not in ("Issue", "Total", "Subtotal")]
        assert result.exit_code == any(not line[2].startswith("agrees") for line in lines)
        return lines

    return run


@pytest.mark.parametrize(
    ("statement", "ours"),
    [
        (f"{PAID}|HALF;10.07.2024;10;Купон;498,60|HALF;10.07.2024;10;Амортизация;5000", 5498.6),
        (f"{PAID}|CALLED;10.07.2024;10;Погашение;10200", 10200),
        (f"{PAID} к выплате|PLAIN;10.07.2024;10;Купон;498,60", 498.6),
        (f"{PAID} к выплате;Налог|PLAIN;10.07.2024;10;Купон;433,60;65", 498.6),
        ("ISIN;Дата;Кол-во;Купон;Погашение;Сумма|HALF;10.07.2024;10;498,60;5000;5498,60", 5498.6),
        ("ISIN;Дата;Кол-во;Купон;Погашение|PLAIN;09.07.2024;10;498,60;0", 498.6),
        ("ISIN;Дата;Кол-во;Вид выплаты;Купон|HALF;10.07.2024;10;Амортизация;5000", 5000),
        (
            "ISIN;Дата;Кол-во;Операция;Сумма;НКД|PLAIN;20.01.2024;10;Покупка;9900;27,40"
            "|PLAIN;20.01.2024;10;Покупка;9900;27,40|PLAIN;10.07.2024;20;Купон;997,20;0",
            1052,
        ),
        (f"{PAID};Счёт|PLAIN;10.07.2024;10;Купон;498,6;A|PLAIN;10.07.2024;10;Купон;498,6;B", 997.2),
        ("ISIN;Дата;Кол-во;Операция;НКД|FLAT;10.02.2024;10;Покупка;0", 0),
        (f"{TRADED}|DOLLAR;25.04.2025;28.04.2025;10;4,40;USD", 4.4),
        (f"{TRADED}|DOLLAR;25.04.2025;28.04.2025;100;3544,00;RUB", 3544),  # 35.44 a bond
        (f"{TRADED}|DOLLAR;25.04.2025;28.04.2025;100;3544,44;RUB", 3544.44),  # 44 × 80.5555
        (f"{TRADED}|MINSK;25.04.2025;28.04.2025;100;3575,34;RUB", 3575.34),  # 44.38356 × 80.5555
        (f"{PAID};Валюта|DOLLAR;02.07.2025;10;Купон;343;RUB", 343),
    ],
)
def test_a_true_statement_agrees(run, statement, ours):
    lines = run(statement)
    assert {result.split(";")[0] for _, _, result in lines} == {"agrees"}
    assert sum(line[1] for line in lines) == pytest.approx(ours)


@pytest.mark.parametrize(
    ("statement", "ours", "result"),
    [
        (f"{PAID}|PLAIN;15.07.2024;10;Купон;498,60", 498.6, "^agrees; due on .*days late: 5"),
        (f"{PAID}|PLAIN;22.07.2024;10;Купон;498,60", "unknown", "no coupon ends"),
        (f"{PAID}|PLAIN;10.07.2024;10;Амортизация;498,60", 0, "^break"),
        (f"{PAID}|CALLED;10.07.2024;10;Погашение;10000", 10200, "premium left out"),
        (f"{PAID}|HALF;10.07.2024;10;Погашение;5498,60", 5000, "in one sum"),
        (f"{PAID} к выплате|PLAIN;10.07.2024;10;Купон;433,60", "unknown", "after tax; add"),
        (f"{PAID};Налог|PLAIN;10.07.2024;10;Купон;433,60;65", 498.6, "break: the sum is after"),
        (f"{PAID};Налог;К выплате|PLAIN;10.07.2024;10;Купон;498,6;65;400", 498.6, "give 433.60"),
        ("ISIN;Дата;Кол-во;НКД;НКД на облигацию|PLAIN;20.01.2024;10;27,40;3", 27.4, "per bond"),
        ("ISIN;Дата;Кол-во;Операция;НКД|FLAT;10.02.2024;10;Покупка;84,9", 0, "settles without"),
        (f"{TRADED}|DOLLAR;25.04.2025;28.04.2025;10;396;RUB", 354.4, "converted at the rate"),
        (f"{TRADED}|DOLLAR;24.04.2025;28.04.2025;10;354,40;RUB", "unknown", "USD for .* not known"),
        (f"{TRADED}|DOLLAR;;28.04.2025;10;354,40;RUB", 354.4, "^agrees; there is no .*04-25"),
        (f"{TRADED}|DOLLAR;;28.04.2025;10;396;RUB", 396, "^agrees; there is no .*04-28"),
        (f"{TRADED}|DOLLAR;;28.04.2025;10;350;RUB", 354.4, "^break"),
        (f"{TRADED}|DOLLAR;;25.04.2025;10;350;RUB", "unknown", "USD for 2025-04-24 is not known"),
        (
            "ISIN;Дата;Кол-во;Операция;НКД;Режим|PLAIN;20.01.2024;10;Продажа;27,4;РЕПО",
            "unknown",
            "repo",
        ),
        (f"{TRADED}|DOLLAR;;28.04.2025;10;4,40;RUB", 354.4, "^break: the figure is .* USD"),
        (f"{TRADED}|DOLLAR;25.04.2025;28.04.2025;10;4;EUR", "unknown", "is not compared"),
    ],
)
def test_the_result_says_what_is_wrong(run, statement, ours, result):
    (line,) = run(statement)
    assert line[1] == ours
    assert re.search(result, line[2])


def test_no_part_of_a_row_agrees_while_another_differs(run):
    coupon, repayment = run("ISIN;Дата;Кол-во;Купон;Погашение|HALF;10.07.2024;10;498,60;0")
    assert coupon == (498.6, 498.6, "this sum matches, but not all the row")
    assert repayment[:2] == (0, 5000)


def test_a_payment_is_due_once_unless_it_was_reversed_or_the_holdings_explain_it(run):
    row, reversal = "|PLAIN;10.07.2024;10;Купон;498,60", "|PLAIN;10.07.2024;-10;Купон;-498,60"
    assert run(PAID + row * 2)[1] == (498.6, 0, "break: the same payment as in row 2")
    assert [line[1] for line in run(PAID + row * 2, "ISIN;Кол-во|PLAIN;10")] == [498.6, 0]
    assert {line[2] for line in run(PAID + row * 2, "ISIN;Кол-во|PLAIN;20")} == {"agrees"}
    assert {line[2] for line in run(PAID + row + reversal + row)} == {"agrees"}


def test_the_quantity_is_that_of_the_record_date(run):
    trades = (
        "Дата расчётов;ISIN;Операция;Количество|01.02.2024;PLAIN;Покупка;10"
        "|09.07.2024;PLAIN;Продажа;3|10.07.2024;PLAIN;Продажа;7"
    )
    assert run(f"{PAID}|PLAIN;10.07.2024;7;Купон;349,02", trades) == [(349.02, 349.02, "agrees")]
    (line,) = run(f"{PAID}|PLAIN;10.07.2024;10;Купон;498,60", trades)
    assert line[:2] == (498.6, 349.02)
    assert "counts 10 bonds, and 7 were held" in line[2]


@pytest.mark.parametrize("period", ["за июль 2024", "с 01.07.2024 по 31.07.2024"])
def test_a_payment_of_the_period_that_is_missing_is_a_break(run, period):
    statement = f"Отчёт о выплатах {period}|{PAID}|HALF;12.07.2024;10;Купон;498,60"
    _, *missing, stray = run(statement, "ISIN;Кол-во|HALF;10|PLAIN;2|NOSUCH;1")
    result = "break: the payment was due, and is not in the statement"
    assert missing == [(0, 5000, result), (0, 99.72, result)]
    assert stray[2].startswith("the holdings: ")


def test_a_pools_repayment_after_the_date_of_its_reply_is_not_compared(run, save):
    coupons, forecast = [(49.86, 10), (44.88, 10), (39.89, 10)], {1: 100, 2: 100, 3: 800}
    pool = "облигации с ипотечным покрытием"
    save(bond(coupons, repaid=forecast, on="2024-08-01", ISSUENAME=pool, FACEVALUE=900))
    rows = (f"|{ISIN};{day};10;Амортизация;1000" for day in ("10.07.2024", "09.01.2025"))
    made, foretold = run(PAID + "".join(rows))
    assert (made[2], foretold[1]) == ("agrees", "unknown")
    assert "is not known yet" in foretold[2]


def test_portfolios_are_matched_and_subtotalled(run, tmp_path):
    statement = f"{PAID};Портфель;Комментарий|PLAIN;10.07.2024;10;Купон;498,60;A;ours to keep"
    lines = run(statement, "ISIN;Кол-во;Портфель|PLAIN;10;a|PLAIN;2;B")
    assert [line[:2] for line in lines] == [(498.6, 498.6), (0, 99.72)]
    text = sheet_text(tmp_path / "out.xlsx")
    assert (text.count("Subtotal"), "ours to keep" in text) == (2, True)


def test_a_bond_that_never_amortises_has_no_missed_amortisation(run, cli, tmp_path):
    """Its published coupon is not the rate's 49.86, which is what they paid."""
    card = [*plain(code="FIXED"), [], ["coupon", "rate", "amount"], [1, 10, "49,85"]]
    cli("import", save_csv(tmp_path / "card.csv", card))
    (line,) = run(f"{PAID}|FIXED;10.07.2024;10;Купон;498,60")
    assert line[1:] == (498.5, "break: the other accrual rule: by the rate")


def test_a_long_statement_looks_each_payment_up_once(run, monkeypatch):
    from xlbond.reports import question

    calls, payment = [], question.payment
    monkeypatch.setattr(question, "payment", lambda *given: calls.append(1) or payment(*given))
    rows = [["PLAIN", date(2024, 7, 10), n, Decimal("49.86") * n] for n in range(1, 500)]
    table = read_range([["issue", "date", "quantity", "coupon"], *rows], AMOUNTS)
    assert (reconcile(open_catalog(), table).problems, len(calls)) == (0, 1)


@needs_shared
def test_the_desks_own_statements(run, cli):
    cases, replies = SHARED.parent / "cases", (SHARED / "moex" / "replies").iterdir()
    wanted = [path for path in replies if re.search("RU000A10(DS74|DF38|BPP2)", path.name)]
    cli("import", *wanted, cases / "cards" / "dollar-bond.csv")
    paid = run(cases / "tables" / "depository-payments.csv")
    assert paid == [(amount, amount, "agrees") for amount in (305250, 21885, 118725)]
    coupon, repayment, dollars = run(cases / "tables" / "false-agreements.csv")
    assert (coupon[2].startswith("agrees"), repayment[:2]) == (False, (1, 118725))
    assert dollars[2].startswith("break: the figure is the sum in USD")
    currency_file(open_catalog().folder, "USD").unlink()
    cli("rates", "import", SHARED / "rates" / "usd.csv")
    (line,) = run(cases / "tables" / "dollar-bond-in-roubles.csv")
    assert line[:2] == (364.6, 364.6)
    assert re.match("agrees.*82.8559, the rate of 2025-04-25", line[2])


@pytest.mark.parametrize(
    ("theirs", "shown"),
    [("1376.4", "1376,40;1376,40;0,00"), ("1376.4051", "1376,4051;1376,40;0,0051")],
)
def test_a_csv_shows_their_sum_in_kopecks_unless_it_has_more(cli, tmp_path, theirs, shown):
    statement, out = tmp_path / "statement.csv", tmp_path / "out.csv"
    rows = f"issue;date;quantity;accrued\nOTKRITIE-BO-05;25.09.2018;10;{theirs}\n"
    statement.write_text(rows)
    cli("report", "reconcile", statement, "-o", out)
    assert f";{shown};" in out.read_text("utf-8-sig")
