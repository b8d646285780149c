"""Terms that a card puts in a phrase, or dates by the calendar. All are illustrative."""

from datetime import date

import pytest

from tests.inputs.test_card_wordings import PLACED, QUARTERS, refusal, rows, terms
from xlbond.inputs.cards import read_card
from xlbond.udfs import BOND_COUPON

YEAR = f"{PLACED} // Периоды | 4 x 91 // Ставка | 12"
"""Its periods end on 16.04.2026, 16.07.2026, 15.10.2026 and 14.01.2027."""


def readings(*texts):
    found = []
    read_card(rows(*texts), found)
    return "\n".join(map(str, found))


@pytest.mark.parametrize(
    "lines",
    [
        "Амортизация | 16.07.2026 — 50%, 14.01.2027 — 50%",
        "Амортизация | по 50% от номинала 16 июля 2026 г. и 14 января 2027 года",
        "Частичное погашение | по 50% в 182-й и 364-й дни с даты начала размещения",
        "Амортизация 16.07.2026 | 50% от номинала",
        "Амортизация 16.07.2026 | 500 руб.",
        "Дата амортизации | Доля номинала, % // 16.07.2026 | 50 // 14.01.2027 | 50 // Код | X",
        "Дата | Сумма погашения, руб. // 16.07.2026 | 500",
    ],
)
def test_a_repayment_on_a_date_goes_with_the_coupon_that_ends_then(lines):
    # 1000 × 12% × 91 / 365, and then half of that.
    assert BOND_COUPON(rows(YEAR, lines), [2, 3]) == [[29.92, 14.96]]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("Амортизация | 17.07.2026 — 50%", "none of the card's periods ends"),
        ("Амортизация | 50% 16.04.2026 и 16.07.2026, 10% 15.10.2026", "plainly"),
        ("Амортизация | до 50% 16.07.2026", "'до' is not understood"),
        ("Амортизация | по 10% с 16.04.2026 по 15.10.2026", "plainly"),
        ("Амортизация | по 10% 16.04.2026 - 15.10.2026", "plainly"),
        ("Амортизация 16.07.2026 | 50", "percent or a sum"),
        ("Дата амортизации | Номинал, руб. // 16.07.2026 | 750", "card row"),
        ("Размер купона | 30,00", "gives a coupon of 29.92"),
        ("Валюта расчётов | рубли по курсу ЦБ", "nominal's currency"),
        ("Колл | в дату окончания 9 купона", "date of each call"),
        ("Дата определения ставки | за 5 дней до начала купонного периода", "needs details"),
    ],
)
def test_a_phrase_that_is_open_to_doubt_is_refused(lines, words):
    assert words in refusal(YEAR, lines)


@pytest.mark.parametrize(
    ("worded", "plain"),
    [
        ("Ставка | 16,5% годовых на весь срок обращения", "Ставка | 16,5"),
        ("Coupon rate | 8.6% per annum", "Ставка | 8,6"),
        ("Купон | 8,1%, выплата каждые 91 день", "Ставка | 8,1"),
        ("Ставка | 12 // Размер купона | 29,92", "Ставка | 12"),
        ("Coupon | CBR key rate + 130 bps", "Ставка | КС + 1,3%"),
        ("Ставка | плавающая: КС + 4 п.п. (лаг 5 дней)", "Ставка | КС + 4% // Лаг | 5"),
        ("Ставка | КС + 4% // Временной лаг | T-5", "Ставка | КС + 4% // Лаг | 5"),
        ("Ставка | КС + 4% // Лаг, раб. дней | 5", "Ставка | КС + 4% // Лаг | 5 рд"),
        (
            "Ставка | КС + 1% // Дата определения ставки | 5-й рабочий день до начала периода",
            "Ставка | КС + 1% // Фиксация индекса | 5 рд",
        ),
        (
            "Ставка | КС + 1% // Порядок определения ставки | ежедневно, за 5 дней до даты расчета",
            "Ставка | КС + 1% // Лаг | 5",
        ),
        ("Оферта | 19.01.2027 по цене 99% от номинала", "Оферта | 19.01.2027 // Цена оферты | 99"),
        ("Колл | в дату окончания 2-го купонного периода", "Дата колла | 16.07.2026"),
        (
            "Срок погашения | Облигации погашаются в 1 092-й день с даты начала размещения",
            "Срок | 1092",
        ),
        ("Облигация | Пример", "Название | Пример"),
        (
            "Регистрационный номер и дата регистрации | 4B02-01-00000-A от 14.04.2025",
            "Регистрационный номер | 4B02-01-00000-A",
        ),
    ],
)
def test_a_phrase_reads_as_its_plain_terms(worded, plain):
    assert terms(QUARTERS, worded) == terms(QUARTERS, plain)


@pytest.mark.parametrize("rate", ["3%, ежеквартально", "12% годовых (3 месяца)", "3% от номинала"])
def test_a_rate_that_may_be_for_one_period_is_refused(rate):
    assert "card row" in refusal(QUARTERS, f"Ставка | {rate}")


def test_periods_may_be_listed_by_their_numbers():
    plain = terms(PLACED, "Периоды | 242; 19 x 182")
    assert terms(PLACED, "Купонные периоды | первый — 242 дня, со 2-го по 20-й — 182 дня") == plain
    rest = "Число купонов | 20 // Купонный период | 1-й — 242 дня; остальные — 182 дня"
    assert terms(PLACED, rest) == plain


@pytest.mark.parametrize("nominal", ["$1000", "USD 1,000", "$1,000.00"])
def test_a_currency_may_stand_before_the_nominal(nominal):
    read = terms(f"Face value | {nominal} // Issue date | 2026-01-15 // Periods | 4 x 91")
    assert (read.nominal, read.currency, read.placement_date) == (1000, "USD", date(2026, 1, 15))


def test_saving_tells_what_the_figures_leave_out_or_assume():
    assert "changes no figure" in readings(YEAR, "Примечание | с 5 купона ставка 10%")
    assert not readings(YEAR, "Примечание | сверено")
    assert "7 days back" in readings(QUARTERS, "Ставка | КС + 2%")
    assert not readings(QUARTERS, "Ставка | КС + 2% // Лаг | 7")
    assert "not converted" in readings(YEAR, "Валюта | CNY // Валюта расчётов | рубли по курсу ЦБ")


def test_a_hint_keeps_the_labels_language_and_never_drops_a_qualifier():
    assert "did you mean" not in refusal(QUARTERS, "Ставка купона (до оферты) | 12")
    assert "did you mean" not in refusal(QUARTERS, "Нате | 12")
    assert "did you mean номинал" in refusal(QUARTERS, "Номинл | 12")
