"""Which column has a role, given the others and the figures. The data are illustrative."""

import pytest

from tests.inputs.test_reader_layouts import A, B
from tests.inputs.test_reader_shapes import block
from xlbond.inputs.reader.columns import Columns, letter
from xlbond.inputs.reader.sums import join_halves

D1, D2, D3 = "03.09.2018", "04.09.2018", "25.09.2018"


def columns(headings, *rows, title="", **choices):
    """Column A holds the ISINs, so that the headings begin at B."""
    lines = [f"{isin};{row}" for isin, row in zip([A, B] * 2, rows, strict=False)]
    return Columns(block("|".join([*filter(None, [title]), f"ISIN;{headings}", *lines])), choices)


def check(table, roles):
    """`table` is "title: headings|row|row", and `roles` gives each role's tied columns."""
    title, _, text = table.rpartition(": ")
    part = columns(*text.split("|"), title=title)
    expected = dict(pair.split("=") for pair in roles.split(", "))
    assert {role: "".join(map(letter, part.ties.get(role, []))) for role in expected} == expected


TRADED, LOT = "Дата сделки;Дата икс", "Дата покупки;Дата расчётов"


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        (f"Продажи: Кол-во;Дата продажи|10;{D1}", "date=C, trade date=C, sale date="),
        (f"Операция;Дата покупки;Дата сделки|Покупка;{D1};{D2}", "date=D, purchase date="),
        (f"Продажи: Дата покупки;Дата продажи|{D1};{D2}", "date=, sale date=C"),
        (f"{TRADED}|{D1};{D1}|{D1};17.09.2018|;{D2}|{D1};", "date=C"),
        (f"{TRADED}|{D1};{D2}|{D1};18.09.2018", "date=BC"),
        (f"{TRADED}|{D2};{D1}", "date=BC"),
        (f"{TRADED}|{D1};|;{D2}", "date=BC"),
        (f"Дата сделки;Дата отчёта|{D1};{D2}", "date=BC"),
        (f"Дата сделки;Дата расчётов|{D1};{D3}", "date=C"),
        (f"{LOT};Дата оплаты|{D1};{D2};{D3}", "purchase date=C"),
        (f"{LOT};Дата продажи|{D1};{D2};{D3}", "purchase date=B"),
        (f"Дата покупки;Дата отчёта|{D1};{D3}", "purchase date=B"),
        (f"Кол-во;Погашение;Дата погашения;Плановая дата погашения|10;500;{D1};{D2}", "date=D"),
        (f"Кол-во;Дата погашения|10;{D1}", "date="),
        (f"Погашение;Дата погашения;Дата выплаты|500;{D1};{D2}", "date=D"),
        (f"Дата выплаты {D2}: Погашение;Дата погашения|500;{D1}", "date="),
    ],
)
def test_a_date_is_that_of_the_event_which_moves_the_position(table, roles):
    check(table, roles)


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        ("Тикер;Тикер|a;b", "issue="),
        ("Вид выплаты;Операция;Вид дохода|Купон;Зачисление;Купон", "side="),
        ("Описание;Операция|Купон;Зачисление", "side=, payment kind=B"),
        ("Вид выплаты;Операция|Купон;Покупка|Икс;Продажа", "side=C"),
        ("Операция;Остаток на конец;Кол-во|Покупка;25;10", "quantity=D"),
        ("Остаток на конец;Кол-во|25;10", "quantity=B"),
        ("Остаток А;Остаток Б|10;0|25;-", "quantity=B"),
        (f"На {D3}: Остаток на {D1};Остаток ЦБ|4;10", "quantity=C"),
        (f"На {D3}: Остаток на {D3};Остаток ЦБ;Остаток на {D1}|10;7;4", "quantity=B"),
        (f"На {D3}: Остаток на {D1};Плановый остаток|4;10", "quantity=B"),
        (f"Остаток на {D1};Остаток ЦБ|4;10", "quantity=BC"),
        (f"Остаток на {D1};Кол-во;Остаток ЦБ|4;10;7", "quantity=C"),
        (f"Дата покупки;Куплено|{D1};10", "quantity=C"),
        ("Куплено;Цена|10;99", "quantity="),
        ("Плановый остаток;Икс|12;10", "quantity=BC"),
        ("Позиция ЦБ;Икс|12;10", "quantity=BC"),
        ("Остаток ЦБ;Икс|12;10", "quantity=B"),
        ("Позиция;Икс|12;10", "quantity=B"),
        ("Плановый остаток;Икс;Цена;Стоимость|12;10;99,5;11940", "quantity=BC"),
        (f"Дата;Операция;Изменение|{D1};Покупка;10", "quantity=D"),
        (f"Дата;Изменение|{D1};10", "quantity="),
        ("Кол-во в залоге;Остаток долга|10;5,5", "quantity=B"),
        ("Кол-во в залоге;Кол-во свободно|10;5", "quantity="),
        (f"Дата;Купон;Кол-во на начало дня|{D1};43,70;10", "quantity=D"),
        ("Купон;Кол-во на начало дня|43,70;10", "quantity="),
        (f"Дата;Кол-во на начало дня|{D1};10", "quantity="),
        ("Количество;Продано;Осталось|10;4;6", "quantity=D"),
        ("Количество;Продано;Выбыло;Икс|10;4;1;6", "quantity=E"),
        ("Количество;Продано;Икс|10;4;7", "quantity=B"),
        ("Количество;Продано;Стоимость|10;4;6", "quantity=B"),
        ("Операция;Количество;Продано;Икс|Покупка;10;4;6", "quantity=C"),
        ("Количество;Икс;Общее|10;4;14", "quantity=D"),
        ("Количество;Общее|10;10", "quantity=B"),
    ],
)
def test_the_quantity_is_what_the_row_holds_or_moves_and_a_doubt_stays_a_tie(table, roles):
    check(table, roles)


def test_whole_numbers_beside_words_that_name_no_bond_are_no_quantity():
    assert "quantity" not in Columns(block("Наименование;Цена;Всего|Икс;9,5;10"), {}).positions


INCOME, EARNED = "Процентный доход", "Начисленный купон"


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        ("Купонный доход;Цена|43,70;99", "accrued=B, coupon="),
        ("Купонный доход;Кол-во|43,70;10", "accrued=, coupon=B"),
        (f"{INCOME};Налог|43,70;5", "coupon=B"),
        (f"{INCOME};Операция;Дата|43,70;Покупка;{D1}|5,10;Продажа;{D2}", "accrued=B"),
        (f"Выплаты: {INCOME};Кол-во|43,70;10", "coupon=B"),
        (f"{INCOME};Дата|43,70;{D1}|5,10;{D1}", "accrued=B"),
        (f"{INCOME};Дата|43,70;{D1}|5,10;{D2}", "coupon=B"),
        (f"{INCOME};Дата;Цена|43,70;{D1};99|5,10;{D2};98", "accrued=B"),
        (f"{EARNED};Дата|43,70;{D1}", "coupon=B"),
        (f"{EARNED};Дата оценки|43,70;{D1}", "accrued=B"),
        ("Выплаченные купоны: Кол-во;НКД|10;43,70", "accrued=, coupon=C"),
        ("Выплаченные купоны: Цена;НКД|99;43,70", "accrued=C, coupon="),
        (f"Кол-во;НКД;Купон;Дата купона|10;43,70;35;{D3}", "date=, coupon="),
        ("Кол-во;НКД на 1 ЦБ;Купон|10;4,37;35", "coupon="),
        ("Цена;НКД;Купон|99;43,70;35", "coupon=D"),
        ("Кол-во;НКД;Купон;Налог|10;43,70;35;5", "coupon=D"),
        ("Кол-во;НКД;Купон|10;43,70;|25;;350", "coupon=D"),
        (f"Кол-во;НКД;Купон;Дата|10;43,70;350;{D3}", "coupon=D, date=E"),
        (f"Кол-во;НКД;Купон на 1 ЦБ;Дата выплаты|10;43,70;35;{D3}", "coupon=, date="),
        (f"Кол-во;НКД;Купон;Дата|10;43,70;35;{D3}|25;99,10;40;{D3}", "coupon=, date=E"),
    ],
)
def test_interest_is_accrued_paid_or_a_term_of_the_issue_as_the_table_shows(table, roles):
    check(table, roles)


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        ("Выплаты: Кол-во;Дебет;Кредит;Налог|10;;43,70;5|25;;;", "amount=D"),
        ("Выплаты: Кол-во;Итого|10;43,70", "amount=C"),
        ("Выплаты: Сумма;Кредит|43,70;38,70", "amount=B"),
        ("Кол-во;Кредит|10;43,70", "amount="),
        ("НКД уплаченный;НКД начисленный;НКД всего|1,10;2,20;3,30", "accrued=D"),
        ("НКД;НКД всего|3,30;3,30", "accrued=B"),
        ("НКД, руб.;НКД;Валюта|50,00;4,37;CNY", "accrued=C"),
        ("НКД, руб.;НКД;Цена|50,00;4,37;99", "accrued=BC"),
        ("НКД, руб.;Валюта|50,00;CNY", "accrued=B"),
        ("Сумма;Выплата;Налог|38,70;43,70;5", "amount=C, net amount=B"),
        ("Сумма зачисления;Налог|38,70;5", "amount=, net amount=B"),
        ("Сумма зачисления;Налог;Нетто|43,70;5;38,70", "amount=B, net amount=D"),
    ],
)
def test_a_sum_is_the_whole_one_in_its_own_currency_and_before_tax(table, roles):
    check(table, roles)


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        ("Кол-во;НКД;Икс|10;4,37;43,70", "accrued=D, accrued per bond=C"),
        ("Кол-во;НКД;Сумма с НКД|10;4,37;43,70", "accrued=D"),
        ("Кол-во;НКД;Комиссия|10;4,37;43,70", "accrued=C"),
        ("Кол-во;НКД;Сумма|10;4,37;43,70", "accrued=C"),
        ("Кол-во;НКД на 1 ЦБ;Икс|10;4,37;43,70", "accrued=D, coupon=, amount="),
        ("Кол-во;Купон;Сумма;Нетто|10;4,37;43,70;38,70", "coupon=D, amount=, net amount=E"),
        ("Кол-во;Купон;Нетто|10;4,37;43,70", "coupon=D, net amount="),
        ("Кол-во;Купон;Купон после налога;Налог|10;4,37;43,70;5", "coupon=C, net amount=D"),
        ("Кол-во;Купон;Нетто;Налог|10;4,37;43,70;5", "coupon=C, net amount=D"),
        (f"Кол-во;Размер купона;Сумма;Дата|10;4,37;43,70;{D3}", "coupon=D"),
        ("Кол-во;Размер купона;Сумма|10;4,37;43,70", "coupon="),
        (f"Кол-во;Размер купона;Сумма;Дата;НКД|10;4,37;43,70;{D3};1,10", "coupon=, amount=D"),
        (f"Кол-во;Ближайшее погашение;Сумма;Дата|10;250;2500;{D3}", "repayment="),
    ],
)
def test_of_a_sum_and_its_product_with_the_quantity_the_product_is_the_positions(table, roles):
    check(table, roles)


@pytest.mark.parametrize(
    ("choices", "places"),
    [
        ({"quantity": "B"}, {"accrued": 3, "accrued per bond": 2}),
        ({"quantity": "B", "accrued": "C"}, {"accrued": 2}),
        ({"quantity": "B", "tax": "D"}, {"accrued": 2, "tax": 3}),
    ],
)
def test_the_arithmetic_uses_a_chosen_column_and_never_overrules_one(choices, places):
    part = columns("Зет;НКД;Икс", "10;4,37;43,70", **choices)
    assert part.positions == {"issue": 0, "quantity": 1, **places}


@pytest.mark.parametrize(
    ("third", "rows", "tied", "first"),
    [
        ("Дата", ["1,10;", ";2,20"], [1], ["1,10", "2,20"]),
        ("Дата", ["1,10;3,30", ";2,20"], [1, 2], ["1,10", None]),
        ("Дата покупки", ["1,10;3,30", ";2,20"], [1], ["1,10", None]),
        ("Дата покупки", ["1,10;", ";2,20"], [1], ["1,10", None]),
    ],
)
def test_accrued_paid_and_received_are_one_column_if_no_row_fills_both(third, rows, tied, first):
    lines = f"{A};{rows[0]};{D1}|{B};{rows[1]};{D1}|Итого;9;9;"
    part = Columns(block(f"ISIN;НКД уплаченный;НКД полученный;{third}|{lines}"), {})
    join_halves(part)
    assert (part.ties["accrued"], [row[1] for row in part.block.rows[1:3]]) == (tied, first)
