"""Which column is which, and so what kind of table it is. The data are illustrative."""

import pytest

from tests.inputs.test_reader_rows import A, B, cells_of
from xlbond.core import BondError
from xlbond.inputs.reader import TableKind, read_choices
from xlbond.inputs.reader.blocks import find_blocks
from xlbond.inputs.reader.columns import Columns, letter
from xlbond.inputs.reader.faces import face_columns, face_rows, may_be_face

DAY = "25.09.2018"


def tables(text, **choices):
    (band,) = find_blocks("", cells_of(text))
    return [Columns(block, choices) for block in band]


def table(text, **choices):
    return tables(text, **choices)[0]


def beside_bonds(column):
    """A column's heading and cells, after those of an ISIN and a quantity."""
    heading, *cells = column.split("|")
    return "|".join([f"ISIN;Кол-во;{heading}", *(f"A;10;{cell}" for cell in cells)])


@pytest.mark.parametrize(
    ("column", "role"),
    [
        ("Икс|Покупка|Продажа|нет", "side"),
        ("Икс|Покупка|нет", None),
        ("Икс|B/S|нет", None),
        ("Икс|К|S", "side"),
        ("Тип бумаги|К|S", "type"),
        ("Тип бумаги|Покупка|S", "side"),
        ("Счёт|Покупка|Продажа", "portfolio"),
        ("Икс|Купон|Погашение", "payment kind"),
        ("Икс|Купон|Покупка", "side"),
        ("Икс|Остаток|Остаток", "other"),
        ("Операция|Остаток|Остаток", "side"),
        ("Операция|нет", "side"),
        ("Операция|Купон", "payment kind"),
        ("Вид выплаты|нет", "payment kind"),
        ("Вид выплаты|Покупка", "side"),
        ("Последняя операция|Покупка", "other"),
        ("Последняя цена|99,5", "price"),
        ("Последний НКД|4,5", "accrued"),
        ("Комментарий|продали часть", "other"),
        (f"Икс|{DAY}", "date"),
        ("Икс|20180925", "date"),
        ("Счёт|20180925", "portfolio"),
        (f"Купон|{DAY}", "date"),
        (f"Сумма|{DAY}", "other"),
        (f"Срок|{DAY}", "other"),
        ("НКД|есть", "other"),
        ("НКД|есть|4,5", "accrued"),
        ("НКД|-", "accrued"),
        ("НКД|", "accrued"),
        ("Икс|10 шт.", "quantity"),
        ("Счёт|10 шт.", "quantity"),
        ("Лот|10 шт.", "other"),
        ("Икс|7|01", "other"),
        ("Икс|1|2|3", "other"),
        ("Икс|1|2", None),
        ("Икс|1|2|4", None),
        ("Икс|USD", "currency"),
        ("Икс|840", None),
        ("Икс|Облигация|Акция|Акция", "type"),
        ("Икс|Облигация", "type"),
        ("Икс|Облигация 7", None),
        ("Икс|Север 1Р2", "name"),
        ("Икс|4B02-05-14406-A", "issue"),
        ("Икс|Север, 4B02-05-14406-A", "name"),
        ("Тикер|Север 1Р2", "issue"),
        ("Икс|B|B", "other"),
        ("Икс|A|A", "issue"),
        ("Икс|A|B", "issue"),
        ("Бумага|B|B", "issue"),
        ("Тип бумаги|Buy|S", "side"),
        ("Икс|Купон|нет|нет|Купон|Купон", "payment kind"),
    ],
)
def test_what_a_column_holds_gives_or_corrects_its_role(column, role):
    claim = table(beside_bonds(column)).claims[2]
    assert (claim and claim.role) == role


@pytest.mark.parametrize(
    ("report", "role", "ranked"),
    [
        ("Икс;ISIN;Кол-во|B;A;10|A;B;25", "issue", "BA"),
        ("Икс;Тикер;Кол-во|B;A;10|A;B;25", "issue", "BA"),
        ("Тикер;ISIN;Кол-во|B;A;10|A;B;25", "issue", "BA"),
        ("ISIN;Выпуск;Кол-во|A;A;10", "issue", "BA"),
        ("Икс;Зет;Кол-во|SU26238RMFS4;A;10", "issue", "BA"),
        ("Икс;Тикер;Кол-во|4B02-05-14406-A;СЕВ;10", "issue", "BA"),
        ("Рег. номер;Икс;Кол-во|нет;4B02-05-14406-A;10", "issue", "AB"),
        ("Икс;Наименование;Кол-во|Север 1Р2;Юг 1Р3;10", "issue", "BA"),
        ("Наименование;Икс;Кол-во|Север;Север 1Р2;10", "issue", "BA"),
        ("Эмитент;Икс;Кол-во|Север;нет;10|Юг;нет;4|Юг;Юг 1Р3;25", "issue", "BA"),
        ("ISIN;Икс;Кол-во|A;нет;10|B;нет;4|;Юг 1Р3;25", "name", "B"),
        ("ISIN;Икс;Кол-во|A;нет;10|B;нет;4|B;Юг 1Р3;25", "name", ""),
        ("ISIN;Кол-во;Остаток|A;10,50;7", "quantity", "CB"),
        ("ISIN;Кол-во;Остаток|A;10,00;7", "quantity", "BC"),
        ("ISIN;Кол-во;Остаток на конец|A;10,50;7,25", "quantity", "CB"),
        (f"ISIN;{DAY};24.09.2018|A;10;4", "quantity", "BC"),
        (f"ISIN;24.09.2018;{DAY}|A;4;10", "quantity", "CB"),
        (f"ISIN;24.09.2018;{DAY}|A;4,5;10,5", "quantity", ""),
        (f"ISIN;Кол-во;{DAY}|A;4;10", "quantity", "B"),
        ("ISIN;Цена на 24.09.2018;Икс|A;99;нет", "quantity", ""),
        ("ISIN;Кол-во;Икс;Операция|A;10;Покупка;Покупка", "side", "DC"),
        ("ISIN;Кол-во;Операция;Икс|A;10;нет;Покупка", "side", "DC"),
        (f"ISIN;Кол-во;Дата;Комментарий|A;10;{DAY};продали часть", "side", "D"),
        ("ISIN;Кол-во;Икс;Валюта цены|A;10;USD;RUB", "currency", "DC"),
        ("ISIN;Кол-во;Икс;Тип бумаги|A;10;Акция;Акция", "type", "DC"),
        ("ISIN;Кол-во;Икс|A;10;Покупка|Север;4;нет|Юг;5;нет", "side", "C"),
        (f"ISIN;Кол-во;Икс|A;10;Покупка|Итого {A};10;нет", "side", "C"),
        ("ISIN;Кол-во;Икс|A;10;Покупка|B;;нет", "side", "C"),
        ("ISIN;Кол-во;Икс|A;;Покупка|Север;;нет", "side", "C"),
        ("Бумага;Кол-во;Икс|1;2;3|Север;10;Покупка", "side", "C"),
        (f"Бумага;Кол-во;Икс|Раздел|Счёт|Север;10;{DAY}", "date", "C"),
        ("Икс;Бумага;Кол-во|Покупка;Север;10|Раздел|Счёт", "side", "A"),
        ("Икс;Бумага;Кол-во|Покупка;Север;10|нет;Юг 1Р3", "side", ""),
        (f"ISIN;Кол-во;Цена;Дата;Комментарий|A;10;99;{DAY};продали часть", "side", "E"),
        (f"ISIN;Цена;{DAY};24.09.2018|A;99;10;4", "quantity", "CD"),
        ("Икс;Тикер;Кол-во|B;СЕВ;10", "issue", "AB"),
    ],
)
def test_the_columns_of_a_role_are_ranked_by_heading_and_by_the_rows_of_bonds(report, role, ranked):
    assert "".join(map(letter, table(report).ranked.get(role, []))) == ranked


def test_a_long_table_is_judged_by_rows_from_all_through_it():
    lines = ["нет"] * 30 + ["Покупка"] * 170
    assert table(beside_bonds("|".join(["Икс", *lines]))).positions["side"] == 2


@pytest.mark.parametrize(
    ("typed", "choices"),
    [
        (["количество=Остаток; дата=«F»", " "], {"quantity": "Остаток", "date": "F"}),
        (["quantity=А; Б"], {"quantity": "А; Б"}),
    ],
)
def test_one_text_may_hold_several_choices(typed, choices):
    assert read_choices(typed) == choices


@pytest.mark.parametrize("typed", ["quantity", "quantity= ", "=D"])
def test_a_choice_needs_a_name_and_a_heading(typed):
    with pytest.raises(BondError, match="NAME=HEADING"):
        read_choices([typed])


def test_columns_have_excels_letters():
    assert list(map(letter, (0, 25, 26, 51, 52, 702))) == ["A", "Z", "AA", "AZ", "BA", "AAA"]


@pytest.mark.parametrize(
    ("choice", "places"),
    [("Кол-во", [2]), ("b", [1]), ("кол", [1, 2]), ("ко", []), ("E", [3]), ("-", []), ("Зет", [])],
)
def test_a_choice_is_a_whole_heading_or_else_a_letter_or_else_three_letters_of_one(choice, places):
    found = table("ISIN;Кол-во план;Кол-во;E;|A;1;2;3;4", quantity=choice)
    assert found.ranked["quantity"] == places
    assert found.lacks_a_choice is (choice in ("ко", "Зет"))


def test_a_chosen_column_has_no_other_role():
    found = table("ISIN;Кол-во;Цена|A;10;7", quantity="Цена", table="ISIN", accrued="-")
    assert found.positions == {"issue": 0, "quantity": 2}


@pytest.mark.parametrize(
    ("report", "role", "is_refused"),
    [
        ("ISIN;Кол-во А;Кол-во Б|A;10;10|B;25;7", "quantity", True),
        ("ISIN;Кол-во А;Кол-во Б|A;10;10,00|B;0;0", "quantity", False),
        ("ISIN;Кол-во А;Кол-во Б|A;10;10|B;нет;есть", "quantity", True),
        ("ISIN;Кол-во А;Кол-во Б|A;10;10|Итого;10;7", "quantity", False),
        ("Бумага;Кол-во А;Кол-во Б|1;2;3|Север;10;10|;4;7", "quantity", False),
        ("Бумага;Кол-во А;Кол-во Б|Север;10;7", "quantity", True),
        ("ISIN;Кол-во;Икс;Зет|A;10;Покупка;buy", "side", False),
        ("ISIN;Кол-во;Икс;Зет|A;10;Покупка;sell", "side", True),
        ("ISIN;Кол-во;Икс;Зет|A;10;RUR;RUB", "currency", False),
        ("ISIN;Кол-во;Икс;Зет|A;10;USD;RUB", "currency", True),
    ],
)
def test_equal_columns_are_refused_only_where_they_differ_for_a_bond(report, role, is_refused):
    try:
        table(report).check([role])
    except BondError:
        assert is_refused
    else:
        assert not is_refused


@pytest.mark.parametrize(
    ("report", "kind"),
    [
        ("Счёт;Кол-во|7;10", "OTHER"),
        ("ISIN;Цена|A;99,5", "OTHER"),
        ("Заявки|ISIN;Кол-во|A;10", "OTHER"),
        ("Лимиты|ISIN;Остаток|A;10", "HOLDINGS"),
        ("ISIN;Кол-во;Операция|A;10;Покупка", "TRADES"),
        (f"ISIN;Кол-во;Дата продажи|A;10;{DAY}", "LOTS"),
        ("ISIN;Кол-во;Вид выплаты|A;10;Купон", "PAYMENTS"),
        ("Сделки|ISIN;Кол-во|A;10", "TRADES"),
        ("Сделки|ISIN;Остаток на конец|A;10", "HOLDINGS"),
        (f"ISIN;Кол-во;Дата сделки|A;10;{DAY}", "TRADES"),
        (f"ISIN;Кол-во;Дата сделки;Купон|A;10;{DAY};30", "TRADES"),
        (f"Покупки|ISIN;Кол-во;Дата|A;10;{DAY}", "TRADES"),
        ("Покупки|ISIN;Кол-во|A;10", "HOLDINGS"),
        (f"ISIN;Кол-во;Дата|A;10;{DAY}", "HOLDINGS"),
        (f"ISIN;Кол-во;Дата расчётов|A;10;{DAY}", "TRADES"),
        (f"ISIN;Кол-во;Дата расчётов;Купон|A;10;{DAY};30", "PAYMENTS"),
        (f"ISIN;Кол-во;Дата расчётов;Купон;НКД|A;10;{DAY};30;4", "TRADES"),
        (f"Выплаты|ISIN;Кол-во;Дата расчётов;Сумма|A;10;{DAY};30", "PAYMENTS"),
        ("ISIN;Кол-во;Купон|A;10;30", "HOLDINGS"),
        ("Выплаты|ISIN;Кол-во;Сумма|A;10;30", "PAYMENTS"),
        ("Выплаты|ISIN;Кол-во|A;10", "HOLDINGS"),
        ("Выплаты|ISIN;Кол-во;Сумма;Цена|A;10;30;99", "HOLDINGS"),
    ],
)
def test_a_tables_kind_follows_from_its_columns_and_then_from_its_title(report, kind):
    assert table(report).kind is TableKind[kind]


def test_a_chosen_quantity_is_a_balance_and_a_chosen_date_makes_no_trades():
    assert table("Заявки|ISIN;Кол-во|A;10", quantity="B").kind is TableKind.HOLDINGS
    assert table(f"ISIN;Кол-во;Дата расчётов|A;10;{DAY}", date="C").kind is TableKind.HOLDINGS


@pytest.mark.parametrize(
    ("first", "second", "kind"),
    [
        ("Сделки", "Счёт 2", "TRADES"),
        ("Выплаты", "Счёт 2", "PAYMENTS"),
        ("Сделки", "Остатки", "HOLDINGS"),
        ("Сделки", "Выплаты", "PAYMENTS"),
        ("Заявки", "Счёт 2", "HOLDINGS"),
        ("Заявки", "Страница 2", "OTHER"),
        ("Сделки", "Продолжение: портфель", "TRADES"),
    ],
)
def test_a_kind_holds_under_the_same_headings_until_a_title_names_another(first, second, kind):
    rows = "ISIN;Кол-во;Сумма|A;10;30"
    earlier, later = tables(f"{first}|{rows}|{second}|{rows}")
    later.follow(earlier)
    assert later.kind is TableKind[kind]


@pytest.mark.parametrize(("second", "paid"), [("Счёт 2", "Купоны"), ("Стр. 2, погашение", None)])
def test_a_further_page_is_of_the_same_payments_unless_it_names_its_own(second, paid):
    rows = "ISIN;Кол-во;Сумма|A;10;30"
    earlier, later = tables(f"Купоны|{rows}|{second}|{rows}")
    later.follow(earlier)
    assert later.titles.of_payments == [paid or second]


@pytest.mark.parametrize(
    ("report", "issues"),
    [
        (f"ISIN;Кол-во|Север, {A};10|B;25|Итого;35", {A, B}),
        ("ISIN;Наименование;Кол-во|A;Юг;10|;Север 1Р2;25", {A}),
        ("Бумага;Кол-во|Север;10|СЕВЕР;4|Юг;7|;25", 2),
    ],
)
def test_a_tables_issues_are_its_isins_or_else_its_names(report, issues):
    found = table(report).issues
    assert issues in (found, len(found))


@pytest.mark.parametrize(
    ("column", "is_face"),
    [
        ("Объём по номиналу|1000", True),
        ("Объём по номиналу|нет", False),
        ("Объём выпуска по номиналу|25000", False),
        ("Объём|25000", False),
        ("Номинал|25000", True),
        ("Номинал|-25000", True),
        ("Номинал|1001", True),
        ("Номинал|750", False),
        ("Номинал|10000", False),
        ("Номинал|25000|0|0", False),
    ],
)
def test_a_bare_nominal_is_a_position_only_if_it_is_unlike_one_bonds(column, is_face):
    assert face_columns(table(beside_bonds(column))) == [2] * is_face


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        ("ISIN;Объём по номиналу|A;25000|B;3000", [1, 2]),
        ("ISIN;Остаток;Цена;Стоимость|A;25000;50;12500", [1]),
        ("ISIN;Остаток, шт.;Цена;Стоимость|A;25000;50;12500", []),
        ("ISIN;Остаток;Икс|A;25000;FAMT|B;25;UNIT", [1]),
        ("ISIN;Остаток|A;25000", []),
    ],
)
def test_a_heading_a_value_or_a_mark_makes_a_face_value(report, rows):
    assert face_rows(table(report)) == rows


@pytest.mark.parametrize(
    ("report", "is_doubted"),
    [
        ("ISIN;Остаток|A;25000|B;0", True),
        ("ISIN;Остаток|A;25000|B;2500", False),
        ("ISIN;Остаток|A;0", False),
        ("ISIN;Кол-во|A;25000", False),
        ("ISIN;Остаток;Цена;Стоимость|A;1000;99,5;995000", False),
    ],
)
def test_round_thousands_that_nothing_counts_may_be_face_values(report, is_doubted):
    assert may_be_face(table(report)) is is_doubted


@pytest.mark.parametrize(
    ("report", "counts"),
    [
        ("ISIN;Кол-во;Вид выплаты|A;10;Купон|B;25;Прочее", ["10"]),
        ("ISIN;Кол-во;Операция;Икс|A;10;Купон;Покупка|B;25;Покупка;Покупка", ["10"]),
        ("ISIN;Кол-во|A;10|B;25", ["10", "25"]),
    ],
)
def test_the_rows_of_payments_are_those_said_to_be_so_or_else_all(report, counts):
    assert [row[1] for row in table(report).paying_rows()] == counts


@pytest.mark.parametrize(
    ("header", "advice"),
    [("Сальдо;Икс", "B"), ("Икс;Плановый остаток", "B"), ("Плановый остаток;Прогноз, шт.", "C")],
)
def test_a_refusal_suggests_a_named_column_that_is_no_plan(header, advice):
    with pytest.raises(BondError, match=f"quantity={advice}"):
        table(f"ISIN;{header}|A;10;7|B;25;8").check(["quantity"])
