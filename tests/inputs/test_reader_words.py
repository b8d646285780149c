"""What a heading, a name or an operation says by itself. The data are illustrative."""

from itertools import pairwise

import pytest

from xlbond.inputs.reader import Operation
from xlbond.inputs.reader.names import names_issue, registered_in, spellings
from xlbond.inputs.reader.operations import is_plain_deal, operation_in
from xlbond.inputs.reader.roles import LOOSE_QUANTITY, Claim, claim_of, squeezed, unit_in
from xlbond.inputs.reader.stems import OTHER


def claim(heading):
    above, _, own = heading.rpartition(" // ")
    return claim_of(own, above)


@pytest.mark.parametrize(
    ("role", "order"),
    [
        ("issue", "Выпуск > ISIN > Код ISIN > SECID > Рег. номер > Гос. регистрация"),
        ("issue", "ISIN выпуска > Код актива > Гос. регистрация"),
        ("issue", "Код ISIN > Код актива"),
        ("name", "Bond > Наименование > Краткое наименование = Ценные бумаги > Эмитент"),
        ("quantity", "Исходящий остаток = Текущий остаток = Остаток Т0 > Количество > Кол-во"),
        ("quantity", "Кол-во > Остаток на 25.09.2018 > Остаток на 24.09.2018 > Остаток ЦБ"),
        ("quantity", "Остаток ЦБ = В наличии, шт. > Остаток ЦБ, тыс. шт. > Плановый остаток"),
        ("quantity", "Плановый остаток = Остаток Т2 = Количество за период > Остаток, руб."),
        (
            "quantity",
            "Исходящий остаток = Движение // Остаток на конец = Начало дня // Остаток на конец",
        ),
        (
            "quantity",
            "Плановый остаток = Движение // Плановый остаток = Плановый остаток с зачислениями",
        ),
        ("quantity", "Остаток ЦБ = Остаток ЦБ // Всего = Остаток ЦБ // Позиция > Плановый остаток"),
        ("quantity", "Остаток ЦБ = Остаток на 1 ЦБ = Количество (дата фиксации)"),
        (
            "accrued",
            "НКД на конец > НКД > НКД в валюте цены > НКД позиции = Accrued total > НКД план",
        ),
        (
            "accrued",
            "НКД позиции = Остаток НКД = Текущий НКД = НКД Т1 = НКД дебет = НКД зачисленный",
        ),
        ("accrued", "НКД, руб. > НКД, USD = НКД, тыс. руб. > НКД уплаченный = НКД по курсу ЦБ"),
        ("accrued per bond", "НКД на 1 облигацию > Плановый НКД на 1 облигацию"),
        (
            "coupon",
            "Купон > Купоны = Купон полученный = Купон за месяц > Купон план > Купон на 1 ЦБ",
        ),
        ("coupon", "Купон до налога > Купоны"),
        ("amount", "Брутто > Сумма = Размер выплаты = Зет // Сумма"),
        ("net amount", "К выплате = Нетто"),
        ("currency", "Валюта расчётов > Валюта > Валюта цены"),
        ("payment kind", "Вид выплаты = Событие"),
        ("side", "Операция = Направление = Side"),
        ("type", "Тип ЦБ = Режим"),
        ("portfolio", "Счёт = Договор > Владелец"),
        ("purchase date", "Дата поставки при покупке > Дата покупки"),
        ("trade date", "Фактическая дата сделки > Дата сделки > Плановая дата сделки"),
        ("date", "Дата поставки факт > Дата оплаты факт > Дата поставки = Дата расчётов"),
        ("date", "Дата расчётов > Дата оплаты > Дата поставки план > Дата оплаты план > Дата"),
        ("date", "Дата = Дата операции > Дата выплаты факт > Дата выплаты > Дата выплаты план"),
        ("date", "Дата выплаты план > Дата получения = Дата окончания купона > Дата фиксации"),
        ("date", "Дата фиксации > Дата отчёта = На дату оценки // Дата отчёта > Дата икс"),
    ],
)
def test_rival_headings_rank_by_what_they_say_and_equal_ones_tie(role, order):
    tiers = [{claim(heading) for heading in tier.split(" = ")} for tier in order.split(" > ")]
    assert [[each.role for each in tier] for tier in tiers] == [[role]] * len(tiers)
    assert all(better.rank < worse.rank for (better,), (worse,) in pairwise(tiers))


UNNEEDED = (
    "№ п/п; Комиссия; Расхождение; Дней; Серия; Номер сделки; Место хранения; Сумма без НКД"
    "; Amount excl. accrued; Сумма, в т.ч. НКД; Стоимость; Плановый; Входящий остаток"
    "; Выпуск // Размещено, шт.; Лимит икс, шт.; Размещено, шт.; Остаток дебет; Свободный остаток"
    "; Свободный остаток на конец; Движение // Остаток; Движение // Кол-во на конец"
    "; Движение // Кол-во план; Следующий купон; Coupon #; НКД за месяц; Сумма + НКД; НКД + купон"
    "; НКД, %; Купон, %; Количество по полю Кол-во"
)


@pytest.mark.parametrize("heading", UNNEEDED.split("; "))
def test_a_figure_of_another_meaning_is_known_and_is_no_rival(heading):
    assert claim(heading) == Claim(OTHER)


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("Дата следующего купона", OTHER),
        ("Дата погашения", OTHER),
        ("Дата договора", OTHER),
        ("Дата продажи", "sale date"),
        ("Дата остатка", "date"),
        ("As of", "date"),
        ("НКД // Сумма", "accrued"),
        ("Икс, руб.", None),
        ("Остаток " * 30, None),
    ],
)
def test_a_heading_has_the_role_of_its_telling_word(heading, role):
    assert getattr(claim(heading), "role", None) == role


def test_an_unheaded_count_ranks_with_a_loosely_named_one():
    assert claim("Остаток ЦБ") == LOOSE_QUANTITY


@pytest.mark.parametrize(
    ("heading", "letters"),
    [("Pay to", "payto"), ("Код ABC", "кодabc"), ("HA конец", "наконец"), ("HKД", "нкд")],
)
def test_latin_letters_are_read_as_cyrillic_only_within_russian_words(heading, letters):
    assert squeezed(heading) == letters


@pytest.mark.parametrize(
    ("heading", "power", "currency"),
    [("НКД (USD) на конец", 0, "USD"), ("НКД (тыс. руб.) по курсу, USD", 3, "RUB")],
)
def test_a_unit_counts_wherever_in_the_heading_it_stands(heading, power, currency):
    assert (unit_in(heading).power, unit_in(heading).currency) == (power, currency)


NUMBER = "4B02-05-14406-A"


def test_a_registration_number_or_a_series_names_a_bond():
    assert [names_issue(cell) for cell in (NUMBER, "Икс БО-04", "Икс", 5)] == [True] * 2 + [
        False
    ] * 2
    assert [registered_in(cell) for cell in (f"Икс {NUMBER}", 5)] == [[NUMBER], []]


@pytest.mark.parametrize(
    ("cell", "name", "is_tried"),
    [
        ("купон по облигациям ПАО «Север» серии 1Р2", "Север 1Р2", True),
        ("купон по Север 1Р2 за май", "Север 1Р2", True),
        ("Облигации Север 1Р2", "Север 1Р2", True),
        ("Минфин ОФЗ 26238", "ОФЗ 26238", True),
        ("Север СЕВЕР 1Р2", "СЕВЕР 1Р2", True),
        ("по Икс Зет Север 1Р2", "Икс Зет Север 1Р2", True),
        ("по Икс Зет Север 1Р2", "Север 1Р2", False),
        ("купон Сев1Р2 за май", "Сев1Р2", True),
        ("по Север 1Р2", "Север", False),
        ("Икс, 1234567", "1234567", True),
        ("Икс, 123456", "123456", False),
    ],
)
def test_a_name_inside_other_words_needs_its_series_and_its_whole_issuer(cell, name, is_tried):
    assert (name in spellings([cell])) is is_tried


@pytest.mark.parametrize(
    ("words", "operation"),
    [
        ("Покупка с купоном", Operation.BUY),
        ("Продажа до купона", Operation.SELL),
        ("Купон и амортизация", None),
        ("Налог с купона", None),
        ("Купоны и дивиденды", None),
    ],
)
def test_words_that_only_mention_a_coupon_do_not_pay_one(words, operation):
    assert operation_in(words) is operation


@pytest.mark.parametrize(
    ("words", "is_plain"),
    [("Покупка на бирже", True), ("Покупка Икс БО-04", True), ("Списание комиссии", False)],
)
def test_further_words_leave_a_deal_plain_only_if_they_are_known(words, is_plain):
    assert is_plain_deal(words) is is_plain
