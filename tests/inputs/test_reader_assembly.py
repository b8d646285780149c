"""How the parts of a table are put together. The data are illustrative."""

from datetime import date

import pytest

from tests.inputs.test_reader_choosing import DAILY, DAY, EVE, FOUR, TEN, TRADES, table, told
from tests.inputs.test_reader_rows import A, B, kept, listed
from tests.inputs.test_reader_structure import workbook
from xlbond.core import BondError
from xlbond.inputs.numbers import read_number
from xlbond.inputs.reader import AMOUNTS, HELD, Operation, read_report

ACCRUED = "ISIN;Кол-во;НКД"


@pytest.mark.parametrize(
    ("second", "rows", "others"),
    [
        ("Остаток;ISIN;Икс|25;B;юг", "A 10 ?, B 25 ?", {"Икс": ["север", "юг"]}),
        ("Зет;Остаток;ISIN;Икс|да;25;B;юг", "A 10 ?, B 25 ?", {"Зет": [None, "да"]}),
        ("Цена;;Остаток;ISIN|98;да;25;B", "A 10 ?, B 25 98", {"Икс": ["север", None]}),
        ("ISIN;Кол-во;Икс;Икс|B;25;юг;да", "A 10 ?, B 25 ?", {"Икс": [None, "да"]}),
    ],
)
def test_a_further_part_is_matched_by_role_and_then_by_heading(second, rows, others):
    found = table(f"ISIN;Кол-во;Икс|A;10;север|Корпоративные|{second}")
    assert listed(found, ("issue", "quantity", "price")) == rows
    columns = {heading: [row.cells[at] for row in found] for at, heading in found.others.items()}
    assert others.items() <= columns.items()
    assert "" not in columns


def test_columns_without_headings_stay_apart():
    found = table("ISIN;Кол-во;;|A;10;север;юг")
    assert [list(row.cells) for row in found] == [[A, "10", "север", "юг"]]


@pytest.mark.parametrize(
    ("first", "second", "currencies"),
    [
        ("НКД, руб.", "НКД, USD", ["RUB", "USD"]),
        ("НКД, USD", "НКД, USD", [None, None]),
        ("НКД, руб.;Цена, USD", "НКД, CNY;Цена, USD", ["RUB", "CNY"]),
    ],
)
def test_parts_in_different_currencies_give_each_row_its_own(first, second, currencies):
    found = table(f"На {DAY}|ISIN;Кол-во;{first}|A;10;43|ISIN;Кол-во;{second}|B;25;9", AMOUNTS)
    assert list(map(found.currency, found)) == currencies
    assert ("accrued" in found.units) is (None in currencies)


@pytest.mark.parametrize(
    "headings",
    [("НКД, руб.", "НКД, тыс. руб."), ("НКД, тыс. руб.", "НКД"), ("НКД, руб.", "НКД, тыс. USD")],
)
def test_parts_in_different_multiples_are_refused(headings):
    report = "На {}|ISIN;Кол-во;{}|A;10;43|ISIN;Кол-во;{}|B;25;9".format(DAY, *headings)
    with pytest.raises(BondError, match="one unit"):
        table(report, AMOUNTS)


def test_a_unit_in_the_reports_title_is_refused_unless_the_column_states_its_own(tmp_path):
    top = "Отчёт, тыс. шт.|Клиент;Счёт|Икс;7"
    with pytest.raises(BondError, match="тыс"):
        table(f"{top}|{TEN}")
    assert kept(f"{top}|ISIN;Кол-во, шт.|A;10") == "A 10"
    path = workbook(tmp_path, {"Титул": top, "Бумаги": f"ISIN;Кол-во|{A};10"})
    assert listed(read_report(path, HELD)) == "A 10"


@pytest.mark.parametrize(
    ("lines", "section"),
    [
        ("Счёт 2", "Счёт 2"),
        ("Счёт 2|Облигации", "Счёт 2 / Облигации"),
        ("Счёт 2|A;4|Облигации", "Облигации"),
        ("Счёт 2;;7", "Счёт 2"),
        ("Остатки бумаг;;7", "Остатки бумаг"),
        ("Входящий остаток", "Входящий остаток"),
        ("Входящий остаток;;7", "Портфель"),
        ("Страница 2", "Портфель"),
        ("(в залоге нет)", "Портфель"),
        ("Итого по счёту", "Портфель"),
        ("Счёт 2||Облигации", "Счёт 2 / Облигации"),
        ("Счёт 2|;шт.|Облигации", "Счёт 2 / Облигации"),
        ("Счёт 2|A;4|Страница 2|ISIN;Кол-во;Икс", "Счёт 2"),
    ],
)
def test_a_line_titles_the_rows_under_it_unless_it_is_a_total_or_a_remark(lines, section):
    found = table(f"На {DAY}|Портфель|ISIN;Кол-во;Икс|A;10;1,5|{lines}|B;25;1,5|B;3;1,5")
    titles = list(found.sections.values())
    assert titles[-1].removeprefix(f"На {DAY} / ") == section


def test_a_section_gives_its_day_to_its_rows_until_another_does():
    lines = f"Остатки на {EVE}|A;10;41|Счёт 2|A;10;41|Остатки на {DAY}|A;10;43"
    assert table(f"На {DAY}|{ACCRUED}|{lines}", AMOUNTS).column("date") == [
        date(2018, 9, day) for day in (24, 24, 25)
    ]


def test_the_nearest_line_that_speaks_of_paying_gives_the_kind_of_payment():
    top = "Купоны за сентябрь|Погашение облигаций|Счёт 1|Раздел 1"
    found = table(f"{top}|Дата;ISIN;Кол-во;Сумма|{DAY};A;10;300", AMOUNTS)
    assert list(map(found.operation, found)) == [Operation.REPAYMENT]


@pytest.mark.parametrize(
    ("heading", "per_bond"), [("Купон", False), ("Купон на 1 облигацию", True)]
)
def test_only_a_sum_so_headed_is_of_one_bond(heading, per_bond):
    found = table(f"Дата выплаты;ISIN;Кол-во;{heading}|{DAY};A;10;30", AMOUNTS)
    assert ("coupon" in found.per_bond) is per_bond
    assert found.headings["date"] == "Дата выплаты"


@pytest.mark.parametrize(
    ("report", "names"),
    [
        ("Бумага;Эмитент;Кол-во|1Р2;Север;10", ("1Р2", "Север 1Р2")),
        ("Эмитент;Кол-во|Север;10", ("Север",)),
        ("Бумага;Эмитент;Кол-во|Икс;Север 1Р2;10|Зет;Юг;4|Зет;Юг;4", ("Север 1Р2", "Икс")),
        ("Бумага;Валюта эмитента;Кол-во|1Р2;USD;10", ("1Р2",)),
    ],
)
def test_an_issuer_names_a_bond_only_together_with_its_series(report, names):
    found = table(report)
    assert sorted(found.names(next(iter(found)))) == sorted(names)


def test_only_a_column_of_types_gives_the_type_and_an_account_is_no_remark():
    found = table("ISIN;Счёт;Кол-во;Тип бумаги|A;Акции;10;|B;7;25;Акция")
    assert list(map(found.other_asset, found)) == [None, "Акция"]


def test_only_trades_with_no_other_date_go_by_the_day_of_dealing():
    dealt = f"ISIN;Кол-во;Дата сделки;Дата расчётов|A;10;{EVE};{DAY}"
    assert not table(dealt, TRADES).by_trade_day
    assert not table(f"Покупки|ISIN;Дата;Кол-во|A;{DAY};10", TRADES).by_trade_day
    assert table(f"ISIN;Кол-во;Дата сделки|A;10;{EVE}", TRADES).by_trade_day


def test_a_later_day_is_refused_beside_an_earlier_one_that_held():
    found = table(f"ISIN;Кол-во на {EVE};Кол-во на {DAY};Плановый остаток|A;4;10;12")
    with pytest.raises(BondError, match="quantity=B"):
        found.check_day(date(2018, 9, 24))


def test_a_further_sheet_is_numbered_on_and_a_sheets_name_gives_its_day(tmp_path):
    sheets = {"Счёт 1": f"ISIN;шт|{A};10", "Счёт 2": f"ISIN;шт|{B};25"}
    reading = told(read_report(workbook(tmp_path, sheets), HELD))
    assert reading.count("is read with") == 1
    assert "Sheet «Счёт 2» is read with «Счёт 1», and its row 1 is counted as row 4." in reading
    sheets = {EVE: f"ISIN;шт|{A};4", DAY: f"ISIN;шт|{A};10"}
    found = read_report(workbook(tmp_path, sheets), DAILY)
    assert listed(found.as_of(date(2018, 9, 24))) == "A 4"


@pytest.mark.parametrize(
    ("report", "want"),
    [
        (f"На {EVE}|{TEN}|На {DAY}|ISIN;Кол-во|B;25", DAILY),
        (f"Икс на {DAY}|{TEN}|Зет на {DAY}|{FOUR}", DAILY),
        (
            f"Сделки за {EVE}|ISIN;шт;Дата|A;4;{EVE}|Итоги сделок за {DAY}|ISIN;шт;Дата|A;7;{DAY}",
            TRADES,
        ),
        (f"Портфель|{TEN}|Движение бумаг|Бумага;Остаток;Цена|A;4;99", HELD),
        (f"Сделки|ISIN;шт;Дата|A;4;{EVE}|Движение бумаг|ISIN;шт;Дата сделки|A;7;{DAY}", TRADES),
    ],
)
def test_tables_that_differ_in_more_than_their_day_need_a_choice(report, want):
    with pytest.raises(BondError, match="more than one table"):
        table(report, want)


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        (f"Портфель|{TEN}|Депозитарий|Бумага;Остаток|A;10", "A 10"),
        (f"Заявки|ISIN;шт|B;7|Портфель|{TEN}|Из них|{FOUR}", "A 10"),
        (f"{TEN}|ISIN;Кол-во;Операция|B;7;Покупка", "A 10"),
        (f"Сделки|ISIN;Кол-во;Цена|B;7;99|Счёт 2|{TEN}", "A 10"),
        (f"Портфель|ISIN;шт;Дата|A;10;{DAY}|Продажи|ISIN;шт;Дата|B;7;{DAY}", "A 10"),
    ],
)
def test_a_copy_a_part_and_a_table_of_another_kind_are_passed_over(report, rows):
    assert kept(report) == rows


def test_a_sheet_of_shares_is_passed_over_and_one_of_trades_says_nothing_of_the_next(tmp_path):
    sheets = {
        "Акции": "Бумага;Остаток|Север;7",
        "Сделки": f"ISIN;шт|{B};7",
        "Икс": f"ISIN;шт|{A};10",
    }
    found = read_report(workbook(tmp_path, sheets), HELD)
    assert listed(found) == "A 10"
    assert [part.block.sheet for part in found.beside] == ["Акции", "Сделки"]


@pytest.mark.parametrize(
    ("report", "figures"),
    [
        (f"Дата;ISIN;Операция;Кол-во;Сумма;НКД|{DAY};A;Покупка;10;9900;43", "accrued"),
        (f"Дата;ISIN;Операция;Кол-во;Сумма;НКД|{DAY};A;Купон;10;300;", "accrued amount"),
        (f"Дата;ISIN;Вид выплаты;Кол-во;Сумма|{DAY};A;Купон;10;300", "amount"),
        (
            f"Дата;ISIN;Операция;Кол-во;Сумма;НКД|{DAY};A;Покупка;10;9900;43|Счёт 2"
            f"|Дата;ISIN;Операция;Кол-во;Сумма;НКД|{DAY};A;Купон;10;300;"
            f"|{DAY};A;Продажа;1;990;4",
            "accrued amount",
        ),
    ],
)
def test_a_plain_sum_is_read_only_where_something_is_paid(report, figures):
    assert table(report, AMOUNTS).figures.keys() == {"quantity", *figures.split()}


def test_two_plain_sums_do_not_stop_a_question_about_quantities():
    report = f"Дата;ISIN;Операция;Кол-во;Сумма;Сумма|{DAY};A;Покупка;10;1;2|{DAY};A;Купон;10;3;4"
    assert kept(report, TRADES) == "A 10, A 10"


def test_the_accrued_paid_and_received_make_one_column():
    header = "Дата;ISIN;Операция;Кол-во;НКД уплаченный;НКД полученный"
    found = table(f"{header}|{DAY};A;Покупка;10;43;|{DAY};A;Продажа;4;;17", AMOUNTS)
    assert found.column("accrued") == ["43", "17"]


def test_a_date_of_purchase_dates_a_lots_accrued_and_no_trade():
    report = f"ISIN;Кол-во;Дата покупки;НКД уплаченный|A;10;{EVE};41"
    assert table(report, AMOUNTS).column("date") == [EVE]
    with pytest.raises(BondError, match="known to be date"):
        table(f"На {DAY}|{report}", TRADES)
    with pytest.raises(BondError, match="known to be date"):
        table(f"Сделки за {DAY}|ISIN;Кол-во|A;10", TRADES)


def test_a_holding_marked_as_sold_is_flagged():
    (row,) = table("ISIN;Кол-во;Примечание|A;10;продано")
    with pytest.raises(BondError, match="продано"):
        row.read("quantity", read_number)


@pytest.mark.parametrize(
    "report",
    ["ISIN;Остаток|A;25", "ISIN;Кол-во|A;25000", "ISIN;Кол-во, шт.;Стоимость|A;25000;24900"],
)
def test_a_plain_count_is_not_said_to_be_a_face_value(report):
    assert "ace values" not in told(table(report))


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (f"Остаток на {EVE};Остаток на {DAY}", "A 4"),
        (f"Остаток на {EVE};Остаток на {DAY};Исходящий остаток", "A 12"),
        (f"Остаток на {EVE};Остаток на {DAY};Плановый остаток на {EVE}", "A 4"),
    ],
)
def test_a_column_of_the_day_is_taken_only_in_place_of_another_days(header, rows):
    found = table(f"На {DAY}|ISIN;{header}|A;4;10;12", DAILY)
    assert listed(found.as_of(date(2018, 9, 24))) == rows


def test_a_part_of_a_heading_that_fits_two_days_is_refused():
    with pytest.raises(BondError, match="two columns"):
        table(f"ISIN;Остаток на {EVE};Остаток на {DAY}|A;4;10", DAILY, quantity="Остаток")
