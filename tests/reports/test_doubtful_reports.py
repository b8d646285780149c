"""A report that can be read in two ways gives the right figure or none. The data is illustrative.

The bundled bond has accrued 137.64 on 25.09.2018, and paid 181.20 on 31.01.2019.
"""

import pytest

from tests.inputs.test_reader_layouts import A, B, held, read
from tests.inputs.test_reader_structure import workbook
from xlbond.core import BondError
from xlbond.inputs.reader import HELD, read_report

X = "RU000A0JVP21"
LIST = "ISIN;Количество"
TRADES = "Дата расчётов;ISIN;Операция;Количество"
BOUGHT = f"10.09.2018;{X};Покупка;10"
PAID = "Дата выплаты;ISIN;Количество;Купон"
COUPON = f"31.01.2019;{X};10;1812,00"
VALUED = f"ISIN;Количество;НКД|{X};10;1376,40"


@pytest.fixture
def run(cli, tmp_path):
    """Gives the status, and all that was said and written. A bar begins a new row."""

    def saved(name, text):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / name

    def run(kind, report, *options, holdings=None):
        options += ("--date", "25.09.2018") if kind == "accruals" else ()
        options += ("--holdings", saved("held.csv", holdings)) if holdings else ()
        out = tmp_path / "out.csv"
        out.write_text("")
        result = cli("report", kind, saved("in.csv", report), *options, "-o", out)
        return result.exit_code, result.output + out.read_text("utf-8-sig")

    return run


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        (f"Остаток на начало: 7|{TRADES}|{BOUGHT}", "a balance outside the table"),
        (f"{TRADES};Остаток|{BOUGHT};17", "the trades leave 10 bonds"),
        (f"Списания|Дата расчётов;ISIN;Количество|10.09.2018;{X};4", "may tell the sales"),
        (f"{TRADES}|{BOUGHT}|11.09.2018;{X};Списание сбора;10", "is not a purchase"),
        (f"{TRADES}|{BOUGHT}|11.09.2018;{X};Продажа;4|11.09.2018;{X};Продажа;-4", "a reversal"),
        (f"{TRADES};Статус|{BOUGHT};На согласовании", "marked 'На согласовании'"),
        (f"Аннулированные сделки|{TRADES}|{BOUGHT}", "marked 'Аннулированные сделки'"),
        (f"{TRADES}|{BOUGHT}|11.09.2018;{X};Зачисление;10", "the trade of row 2 again"),
        (f"Номер сделки;{TRADES}|71;{BOUGHT}|71;{BOUGHT}", "the trade of row 2 again"),
        (f"ISIN;Версия;Количество|{X};утро;10|{X};вечер;12", "'утро' may be another figure"),
        (f"ISIN;Счёт;Количество|{X};Первый;10|{X};Все счета;10", "'Все счета' may be another"),
        (f"Портфель|{LIST};Цена|{X};10;99|Идеи:|{X};4;99", "'Идеи:' may be another figure"),
        (f"ISIN;Кол-во по данным банка;Кол-во по данным фонда|{X};10;9", "two columns"),
        (f"Добрый день!|{X} — 6 шт. у нас и 4 у брокера", "is not a number"),
        (f"ISIN;Остаток|{X};25000", "may be face values"),
    ],
)
def test_a_doubtful_holding_is_not_counted(run, report, cause):
    status, said = run("accruals", report)
    assert status and cause in said


@pytest.mark.parametrize(
    "report",
    [
        f"Остаток на начало: 0|{TRADES}|{BOUGHT}|Остаток на конец: 10",
        f"{TRADES};Остаток;Статус|{BOUGHT};10;Исполнена",
        f"{TRADES}|10.09.2018;{X};Покупка ЦБ на бирже;14|11.09.2018;{X};Продажа;-4",
        f"Дата расчётов;ISIN;Операция;Кол-во в заявке;Исполнено|10.09.2018;{X};Покупка;15;10",
        f"ISIN;Количество;В залоге;Всего|{X};7;3;10",
        f"ISIN;Количество;Списано;Осталось|{X};14;4;10",
        f"ISIN;Свободный остаток;В залоге|{X};7;3",
        f"Фонд А|{LIST}|{X};5||Фонд Б|{LIST}|{X};3||Фонд В|{LIST}|{X};2",
        f"Добрый день!|Остатки на 25.09.2018:|{X} — 10 шт.|Вчера было:|{X} — 9 шт.",
    ],
)
def test_the_evidence_gives_ten_bonds(run, report):
    status, said = run("accruals", report)
    assert status == 0 and "Total;;RUB;;1376,40" in said


def test_round_thousands_are_bonds_once_the_column_is_chosen(run):
    status, said = run("accruals", f"ISIN;Остаток|{X};1000", "--column", "quantity=B")
    assert status == 0 and "137640,00" in said


@pytest.mark.parametrize(
    ("first", "second", "issue"),
    [
        ("Портфель", "Кандидаты", B),
        ("Счёт 7", "Заблокировано", A),
        ("Счёт 7 по данным банка", "Счёт 7 по данным фонда", A),
    ],
)
def test_a_second_table_is_added_only_under_a_title_of_the_same_sort(first, second, issue):
    with pytest.raises(BondError, match="more than one table"):
        read(f"{first}|{LIST}|{A};10||{second}|{LIST}|{issue};4")


def test_two_markets_with_the_same_bonds_add_up():
    rows = f"{LIST}|{A};10|{B};25"
    table = read(f"Биржевой рынок|{rows}||Внебиржевой рынок|{rows}")
    assert held(table) == [(A, 10), (B, 25)] * 2


@pytest.mark.parametrize(
    ("first", "second", "quantity"),
    [("Счёт 7 июль", "Счёт 7 август", 12), ("Счёт 7", "Счёт 7 новый", 12), ("Орлов", "Котов", 10)],
)
def test_sheets_that_may_be_states_or_owners_need_a_choice(tmp_path, first, second, quantity):
    sheets = {first: f"{LIST}|{A};10|{B};25", second: f"{LIST}|{A};{quantity}|{B};25"}
    with pytest.raises(BondError, match="choose a sheet"):
        read_report(workbook(tmp_path, sheets), HELD)


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        (f"{PAID};Налог;Итого|{COUPON};236,00;1567,00", "'Итого' is 1567"),
        (f"{PAID};Оплачено|{COUPON};0,00", "'Оплачено' is 0"),
        (f"На 25.09.2018|ISIN;Количество;НКД за шт.;Всего|{X};10;137,64;1367,40", "'Всего' is"),
        (f"{PAID};Статус|{COUPON};Ожидается", "marked 'Ожидается'"),
        (f"Просроченные купоны|{PAID}|{COUPON}", "marked 'Просроченные купоны'"),
        (f"{PAID};Дата поступления|{COUPON};29.03.2019", "received on 2019-03-29"),
        (f"Валюта: EUR|{PAID}|{COUPON}", "stated in EUR"),
        (f"Дата;Операция;ISIN;Кол-во;Сумма|31.01.2019;После налога купон;{X};10;1576", "break"),
        (f"{PAID}|{COUPON}||Ещё|Дата выплаты;ISIN;Кол-во;Сумма|02.08.2018;{X};10;5", "table=1"),
    ],
)
def test_a_doubtful_sum_does_not_agree(run, report, cause):
    status, said = run("reconcile", report)
    assert status and cause in said


def test_a_holding_that_a_valuation_leaves_out_is_flagged(run):
    holdings = f"ISIN;Счёт;Количество|{X};А;10|{X};Б;4"
    report = f"На 25.09.2018|ISIN;Счёт;Количество;НКД|{X};А;10;1376,40"
    status, said = run("reconcile", report, holdings=holdings)
    assert status == 1 and "held on 2018-09-25, and not in the statement" in said


@pytest.mark.parametrize(
    "report",
    [
        f"{PAID};Налог;Итого;Дата поступления|{COUPON};236,00;1576,00;01.02.2019",
        f"Сделки за 24.09.2018, Т+1|ISIN;Операция;Количество;НКД|{X};Покупка;10;1376,40",
        f"Оценка на 25.09.2018 по сравнению с оценкой на 31.08.2018|{VALUED}",
        f"Отчёт на 25.09.2018|Доверенность действительна по 31.12.2018|{VALUED}",
        f"Портфель на 25.09.2018|ISIN;Количество;НКД;Дата зачисления|{X};10;1376,40;03.09.2018",
        "Отчёт на 25.09.2018|ISIN;Количество;НКД;Дата операции"
        f"|{X};10;1376,40;03.09.2018|{X};20;2752,80;05.09.2018",
    ],
)
def test_a_true_statement_agrees_on_its_own_day(run, report):
    status, said = run("reconcile", report)
    assert status == 0 and "agrees" in said
