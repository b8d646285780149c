"""Cards as the issue documents word them. All are illustrative."""

from datetime import date
from decimal import Decimal

import pytest

from tests.support.examples import records
from xlbond.catalog import open_catalog
from xlbond.core import BondError, Index
from xlbond.inputs.cards import is_card, read_card
from xlbond.inputs.kinds import PERIODS
from xlbond.inputs.words import nearest
from xlbond.udfs import BOND_COUPON, BOND_INFO, BOND_NOMINAL, BOND_OFFERS

PLACED = "Номинал | 1000 // Дата размещения | 15.01.2026"
QUARTERS = f"{PLACED} // Периоды | 12 x 91"


def rows(*texts):
    lines = " // ".join(texts).split(" // ")
    return [[cell.strip() or None for cell in line.split("|")] for line in lines]


def terms(*texts):
    return read_card(rows(*texts)).latest


def refusal(*texts):
    with pytest.raises(BondError) as caught:
        terms(*texts)
    return str(caught.value)


def test_a_card_copied_from_a_decision_on_issue():
    card = rows(
        "Эмитент | ПАО «Образец» // Серия | БО-02 // Способ размещения | открытая подписка",
        "Регистрационный номер выпуска | 4B02-02-00000-A // Номер программы | 4-00000-A-001P",
        "Номинальная стоимость каждой ценной бумаги выпуска | 1 000 (Одна тысяча) рублей",
        "Количество ценных бумаг выпуска | 3 000 000 (Три миллиона) штук",
        "Общая сумма выпуска по номинальной стоимости | 3 млрд руб.",
        "Дата начала размещения | 15.01.2026 // Дата окончания размещения | 20.01.2026",
        "Срок погашения | 1092-й (одна тысяча девяносто второй) день с даты начала размещения",
        "Количество купонных периодов | 12 // Длительность купонного периода | 91 день",
        "Процентная ставка по купонам | 16,5% годовых",
    )
    readings = []
    read = read_card(card, readings).latest
    assert (read.name, read.size) == ("ПАО «Образец» БО-02", 3_000_000)
    assert read.registration_number == "4B02-02-00000-A"
    assert BOND_COUPON(card, list(range(1, 13))) == [[41.14] * 12]
    assert BOND_NOMINAL(card, "10.01.2029") == 1000
    assert str(readings[-1]) == (
        "not used: 'Способ размещения', 'Номер программы', 'Дата окончания размещения'"
    )


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Число купонов | 6 (шесть) // Купонный период, дней | 182", "6 x 182"),
        ("Срок | 364-и\u0306 день // Купонный период | 91", "4 x 91"),
        ("Дата погашения | 11.01.2029 // Длительность купона | 91", "12 x 91"),
        ("Дата погашения | 11.01.2029 // Периодичность купона | ежеквартально", "12 x 91"),
        ("Дата погашения | 15.01.2029 // Выплата купона | 4 раза в год", "12 x 3 m"),
        ("Срок обращения | 3 года (1 092 дня) // Выплат в год | 2", "6 x 182"),
        ("Погашение | через 5 лет // Купонный период | 182 дня", "10 x 182"),
        ("Срок обращения | 3 года // Продолжительность периода | 3м", "12 x 3 m"),
        ("Число купонов | 4 // Выплат в год | 4 // Дата первого купона | 15.04.2026", "4 x 3 m"),
        ("Срок обращения, дней | 1080 // Количество купонов | 36", "36 x 30"),
        ("Кол-во купонов | 8 // Частота выплат | ежеквартально (91 день)", "8 x 91"),
        (
            "Срок обращения | 373 дня // Длительность первого купонного периода | 100 дней"
            " // Длительность второго и последующих купонных периодов | 91 день",
            "1 x 100; 3 x 91",
        ),
        (
            "Количество купонов | 3 // Дата окончания 1-го купонного периода | 25.01.2026"
            " // Купонный период | 30 дней // Длительность последнего периода | 45 дней",
            "1 x 10; 1 x 30; 1 x 45",
        ),
    ],
)
def test_the_periods_are_the_one_schedule_that_fits_every_line(lines, expected):
    assert PERIODS.write(terms(PLACED, lines).periods) == expected


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("Срок обращения | 3 года // Периодичность | ежеквартально", "12 x 91 or 12 x 3 m"),
        ("Число купонов | 4 // Периодичность | 4 раза в год", "4 x 91 or 4 x 3 m"),
        ("Дата погашения | 20.01.2029 // Периодичность | ежеквартально", "91 d nor 3 m"),
        ("Срок | 1092 дня // Число купонов | 11 // Купонный период | 91", "do not agree"),
        ("Периоды | 12 x 91 // Срок обращения | 5 лет", "do not agree"),
        ("Периоды | 12 x 91 // Купонный период | 182 дня", "do not agree"),
        ("Купонный период | 91 день", "need two"),
        ("Срок обращения | 3 // Купонный период | 91", "needs its unit"),
    ],
)
def test_periods_that_are_open_to_doubt_are_refused(lines, words):
    assert words in refusal(PLACED, lines)


@pytest.mark.parametrize(
    ("lines", "index", "spread"),
    [
        ("Ставка | КС + 2,5%", Index.KEY_RATE, "2.5"),
        ("Ставка купона | RUONIA + 130 б.п.", Index.RUONIA, "1.3"),
        ("Купон | ключевая ставка Банка России плюс 0,5 п.п.", Index.KEY_RATE, "0.5"),
        ("Индекс | Ключевая ставка // Спред | 250 б.п.", Index.KEY_RATE, "2.5"),
        ("Спред к ключевой ставке | 175 базисных пунктов", Index.KEY_RATE, "1.75"),
    ],
)
def test_a_formula_gives_the_index_and_the_spread(lines, index, spread):
    read = terms(QUARTERS, lines)
    assert (read.index, read.spread, read.rate) == (index, Decimal(spread), None)


def test_a_floater_in_words_pays_the_key_rate_plus_its_spread():
    # The key rate was 16% throughout: 1000 × 18.5% × 30 / 365.
    assert BOND_COUPON(rows(PLACED, "Периоды | 36 по 30 дней // Ставка | КС + 2,5%"), 1) == 15.21


def test_the_nominal_may_name_the_currency():
    card = rows("Номинал | 1000 юаней // Дата размещения | 15.01.2026 // Периоды | 8 х 91")
    card += rows("Ставка | 8%")
    assert (BOND_COUPON(card, 1), BOND_INFO(card, "currency")) == (19.95, "CNY")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Ставка первого купона | 15", {1: 15}),
        ("Ставка с 1-го по 3-й купон | 15%", {1: 15, 2: 15, 3: 15}),
        ("Ставка первых двух купонов | 15", {1: 15, 2: 15}),
        ("Ставка | 1-2 купоны — 15%; 3 купон — 14%", {1: 15, 2: 15, 3: 14}),
        ("Ставка | 15% годовых (1-2 купоны)", {1: 15, 2: 15}),
        ("Ставка 1 купона | 15 // Ставка 2 купона | равна ставке первого купона", {1: 15, 2: 15}),
        ("Ставка 1 купона | 15 // Ставка 2-12 купонов | определяется эмитентом", {1: 15}),
    ],
)
def test_a_rate_for_some_coupons_is_for_them_alone(lines, expected):
    read = terms(QUARTERS, lines)
    assert (read.rate, {each.number: each.rate for each in read.coupons}) == (None, expected)


def test_a_put_that_follows_a_period_is_at_par_and_any_other_has_no_price():
    card = rows(PLACED, "Периоды | 20 x 182 // Ставка 1-4 купонов | 15 // Дата оферты | 18.01.2028")
    assert BOND_COUPON(card, [1, 2, 3, 4]) == [[74.79] * 4]
    (put,) = records(BOND_OFFERS(card))
    assert (put["kind"], put["after coupon"], put["date"]) == ("put", 4, date(2028, 1, 18))
    assert [option.price for option in open_catalog().adopt(read_card(card)).bond().options] == [
        100
    ]
    read = terms(PLACED, "Периоды | 20 x 182 // Дата оферты | 18.04.2028")
    assert (read.put_after_coupon, read.offers[0].price) == ((), None)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("по 25% в даты окончания 9-12 купонов", {9: 25, 10: 25, 11: 25, 12: 25}),
        ("по 30% от номинала в даты 4-го и 8-го купонов, 40% в дату 12-го", {4: 30, 8: 30, 12: 40}),
        ("6 купон - 10%; 12 купон - 90%", {6: 10, 12: 90}),
        ("не предусмотрена", {}),
    ],
)
def test_amortisation_in_words(words, expected):
    coupons = terms(QUARTERS, f"Амортизация | {words}").coupons
    assert {each.number: each.amortisation for each in coupons} == expected


@pytest.mark.parametrize(
    "lines",
    [
        "Остаточная номинальная стоимость | 900",
        "Номинальная стоимость выпуска | 2000",
        "Номинальная стоимость | 1 000 (Десять тысяч) рублей",
        "Ставка за купонный период | 4%",
        "Ставка последующих купонов | 12",
        "Ставка до оферты | 12",
        "Размер купона | 41,14",
        "Ставка | КС + 2%, но не более 20%",
        "Ставка | КС + 250",
        "Ставка 1-4 купонов | КС + 2%",
        "Ставка | 12 // Тип купона | переменный",
        "Амортизация | 50% в даты 11-12 купонов, 10% в дату 4 купона",
        "Амортизация | по 25% от непогашенного номинала в даты 9-12 купонов",
        "Амортизация | предусмотрена",
        "Оферта | нет // Дата оферты | 19.01.2027",
        "Досрочное погашение | 19.01.2027",
        "Объём выпуска | 5 млрд руб. // Количество облигаций | 4 000 000",
        "Валюта расчётов | USD",
        "Вид облигаций | с индексируемым номиналом",
        "Купон | Ставка // 1 | 15 | далее 12",
    ],
)
def test_whatever_might_change_a_figure_is_refused_with_its_row(lines):
    assert "card row" in refusal(QUARTERS, lines)


def test_numbered_rows_a_card_across_and_remarks_read_as_the_plain_card():
    plain = terms(QUARTERS, "Купон | Ставка // 1 | 15")
    layouts = [
        "№ | Параметр | Значение // 1 | Номинал | 1000 // 2. | Дата размещения | 15.01.2026"
        " // Купоны и выплаты // 3 | Периоды | 12 x 91 // 4 | Ставка 1 купона | 15",
        "1. Номинал | 1000 // 2) Дата размещения | 15.01.2026 // 3.1. Периоды | 12 x 91"
        " // 4. Ставка 1 купона | 15",
        "Номинал | Дата размещения | Периоды | Ставка 1 купона // 1000 | 15.01.2026 | 12 x 91 | 15",
        f"{QUARTERS} // Купон | Ставка // 1 | 15 | по приказу № 5 от 10.01.2026",
        f"{QUARTERS} // № купона | Процентная ставка | Примечание // 1 | 15 | сверено",
    ]
    for layout in layouts:
        assert is_card(rows(layout))
        assert terms(layout) == plain


def test_all_the_errors_come_at_once_and_fit_a_message_box():
    reason = refusal("Номинл | 1000 // Дата размещения | скоро // Купон | Ставка // 1 | много")
    assert reason.startswith("the card has 3 errors")
    assert [line[:10] for line in reason.splitlines()[1:]] == [f"card row {n}" for n in (1, 2, 4)]
    many = refusal(QUARTERS, *["Дата размещения | скоро"] * 200)
    assert many.startswith("the card has 200 errors")
    assert len(many) < 900


def test_a_hint_is_given_only_when_it_is_close():
    assert nearest("номинл", ["номинал", "номер", "ставка"]) == ["номинал"]
    assert nearest("поручение", ["погашение", "примечание"]) == []
