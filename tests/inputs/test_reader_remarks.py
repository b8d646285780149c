"""What a row of a report is, and the words that forbid counting it. The data are illustrative."""

import pytest

from tests.core.building import refusal
from tests.inputs.test_reader_days import parts_of
from tests.inputs.test_reader_layouts import A, B, read
from tests.inputs.test_reader_rivals import D1, D2
from xlbond.inputs.reader import AMOUNTS, Operation, ReportTable, TableKind, Want

ANY = Want(tuple(TableKind), ("issue", "quantity"))
H, T = "ISIN;Кол-во", "ISIN;Кол-во;Дата;Операция"
BUY, PAID = f"{A};10;{D1};Покупка", f"ISIN;Кол-во;Дата;Купон;Статус|{A};10;{D1};43,70"
ONE, TWO = f"{A};10", f"{A};25"


@pytest.mark.parametrize(
    ("report", "flagged"),
    [
        (f"{H};Заметка|{ONE};продано|{B};25;шорт|{B};-5;шорт|{B};0;шорт|{B};;шорт", [2, 3]),
        (f"{H};Заметка|{A};1;шорт", [2]),
        (f"{H};Заметка|{ONE};|{TWO};в т.ч. икс|{B};25;в т.ч. икс", [3]),
        (f"{T};Заметка|{BUY};шорт|{BUY};closed|{BUY};сторно", [4]),
        (f"{H};Статус|{ONE};в портфеле|{B};5;в залоге|{B};5;|{B};5;снята|{B};5;сторно", [5, 6]),
        (f"{H};Дата покупки;Статус|{ONE};{D1};продана|{ONE};{D1};шорт|{ONE};{D1};ok", [3]),
        (f"{H};Заметка;Статус|{ONE};поставка просрочена;", []),
        (f"{T};Статус|{BUY};исполнена|{BUY};не исполнена|{BUY};активна", [4]),
        (f"{PAID};выплачен|{A};10;{D2};43,70;не исполнен", [3]),
        (f"{T};Заметка|{BUY};|{BUY};поставка просрочена", [3]),
        (f"{T}|{BUY}|Просроченные сделки|{BUY}", [4]),
        (f"{T}|{BUY}|{A};10;{D2};Зачисление|{A};5;{D2};Зачисление|{BUY}", [3]),
        (f"{T};№ сделки|{BUY};71|{BUY};72|{BUY};71|{BUY};|{BUY};|{BUY};-|{BUY};-", [4]),
        (f"{T};Заметка|{BUY};71|{BUY};71", []),
        (f"{H};№ сделки;Дата покупки|{ONE};71;{D1}|{ONE};71;{D1}", []),
    ],
)
def test_a_mark_a_status_or_a_repeat_flags_its_row(report, flagged):
    assert sorted(read(report, ANY).doubts) == flagged


@pytest.mark.parametrize(
    ("report", "flagged"),
    [
        (f"{H}|Счёт 1|{ONE}|Счёт 2|{TWO}|Плановые остатки|{TWO}", [7]),
        (f"{H}|Плановые остатки|{ONE}", []),
        (f"{H}|{ONE}|Сведения икс:|{TWO}", [4]),
        (f"{H}|Счёт 1|{ONE}|Сведения икс:|{TWO}", [5]),
        (f"{H}|Иванов:|{ONE}|Петров:|{TWO}", []),
        (f"{H}|{ONE}|Дата: {D1}|{B};25", []),
        (f"{H};Раздел|{ONE};Основной|{TWO};В пути|{B};5;В пути", [3]),
        (f"{H};Раздел|{ONE};Икс|{TWO};Зет", []),
        (f"{H};Источник|{ONE};Икс|{TWO};Зет|{A};5;-|{B};5;Икс", [2, 3]),
        (f"{H};Источник|{ONE};Икс|{TWO};Плановый", [3]),
        (f"{H};Источник|{ONE};Икс|{TWO};Икс|{B};5;Зет|{B};7;Зет", []),
        (f"{H};Источник|{ONE};Плановый|{TWO};Плановый", []),
        (f"{H};Источник|{ONE};свободно|{TWO};в залоге", []),
        (f"{H};Источник|{ONE};свободно|{TWO};Икс", [2, 3]),
        (f"{H};Ставка|{ONE};7,5|{TWO};8,5", []),
        (f"{H};Площадка|{ONE};Икс|{TWO};Зет", []),
        (f"{H};Партия|{ONE};Икс|{TWO};Зет", []),
        (f"{H};Счёт;Владелец|{ONE};1а;Икс|{TWO};1а;Зет", []),
        (f"{H};Рейтинг|{ONE};Икс|{TWO};Зет", [2, 3]),
        (f"{T};Источник|{BUY};Икс|{BUY};Плановый", []),
    ],
)
def test_an_issues_further_row_counts_only_if_what_sets_it_apart_is_known(report, flagged):
    assert sorted(read(report, ANY).doubts) == flagged


def test_a_sold_holding_is_still_reconciled():
    assert not read(f"На {D1}|{H};НКД;Примечание|{ONE};43,70;продано", AMOUNTS).doubts


@pytest.mark.parametrize(
    ("report", "names"),
    [
        ("Бумага;Эмитент;Кол-во|БО-01;Икс;10", ("БО-01", "Икс БО-01")),
        (f"ISIN;Бумага;Эмитент;Кол-во|{A};БО-01;Икс;10", (A, "БО-01")),
        (f"ISIN;Бумага;Эмитент;Кол-во|;;Икс;7|{A};БО-01;Икс;10", ()),
    ],
)
def test_an_issuer_helps_to_name_a_bond_only_beside_its_series_and_without_an_isin(report, names):
    table = read(report)
    assert table.names(next(iter(table))) == names


@pytest.mark.parametrize(
    ("report", "sign"),
    [
        (f"Акции|{H};Тип ЦБ|{ONE};Облигация", None),
        (f"{H};Тип ЦБ|{ONE};USD", "USD"),
        (f"{H};Примечание|{ONE};обмен на акции", "обмен на акции"),
        (f"{H};Бумага;Примечание|{ONE};Икс БО-01;обмен на акции", None),
        (f"{H};Бумага;Примечание|{ONE};Облигации Икс;обмен на акции", None),
        (f"Акции|Облигации|{H}|{ONE}", None),
        (f"Акции|Счёт 1|{H}|{ONE}", "Акции"),
        (f"Акции и облигации|{H};Примечание|{ONE};это акция", "это акция"),
    ],
)
def test_a_type_then_the_nearest_title_and_then_a_remark_tell_a_share(report, sign):
    table = read(report)
    assert [table.other_asset(row) for row in table] == [sign]


P = "ISIN;Кол-во;Дата выплаты;Сумма"


@pytest.mark.parametrize(
    ("report", "operation"),
    [
        (f"Покупки|Продажи|{H};Дата сделки|{ONE};{D1}", Operation.SELL),
        (f"Продажи|{H};Дата сделки|{A};-10;{D1}", None),
        (f"Купоны|{P};Погашение|{ONE};{D1};43,70;", Operation.COUPON),
        (f"Купоны|{P};Погашение|{ONE};{D1};43,70;500", None),
        (f"Купоны и амортизация|{P}|{ONE};{D1};43,70", None),
        (f"Купоны|{H}|{ONE}", None),
        (f"{T};Вид выплаты|{BUY};|{BUY};Икс|{BUY};Купон", Operation.BUY),
        (f"{T};Вид выплаты|{BUY};Купон|{BUY};Икс", Operation.COUPON),
        (f"Сделки РЕПО|{T}|{BUY}", Operation.REPO),
        (f"Сделки РЕПО|{T}|{ONE};{D1};Купон|{BUY}", Operation.COUPON),
    ],
)
def test_a_rows_operation_is_in_its_cell_or_else_in_its_nearest_title(report, operation):
    table = read(report, ANY)
    assert table.operation(next(iter(table))) is operation


@pytest.mark.parametrize("side", ["П", "Списание комиссии"])
def test_an_operation_that_may_mean_two_things_is_refused(side):
    table = read(f"{T}|{ONE};{D1};{side}|{BUY}", ANY)
    with refusal("not a purchase"):
        table.operation(next(iter(table)))


@pytest.mark.parametrize(("dated", "days"), [("Дата сделки", [2, 0]), ("Дата расчётов", [0, 0])])
def test_a_settlement_code_moves_only_a_trade_date(dated, days):
    table = read(f"{H};{dated};Код расчётов|{ONE};{D1};T+2|{ONE};{D1};", ANY)
    assert [table.days_to_settle(row) for row in table] == days


def test_a_plain_list_is_not_dated_by_trades():
    table = ReportTable([[A, 10]])
    assert not table.by_trade_day


def test_a_percent_is_no_currency_and_an_unknown_currency_is_kept():
    table = read(f"{H};Валюта|{ONE};%|{ONE};руб.|{ONE};xyz")
    assert [table.currency(row) for row in table] == [None, "RUB", "XYZ"]


@pytest.mark.parametrize(
    ("above", "nearest", "is_next_page", "of_payments"),
    [
        ("a.zip/Выплаты = ", "Выплаты", True, ["a.zip/Выплаты"]),
        ("Купоны|Стр. 2|", "Стр. 2", True, ["Купоны"]),
        ("Ставка купона|", "Ставка купона", False, []),
    ],
)
def test_the_lines_above_a_table_speak_of_paying_unless_they_give_terms(
    above, nearest, is_next_page, of_payments
):
    titles = parts_of(f"{above}{H}|{ONE}")[0].titles
    assert (titles.nearest, titles.is_next_page) == (nearest, is_next_page)
    assert titles.of_payments == of_payments
