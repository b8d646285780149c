"""Text into tokens."""

from datetime import date
from decimal import Decimal

import pytest

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.basics.rates import Index
from xlbond.core.terms import MAX_PERIODS
from xlbond.inputs.cards.tokens import amount_in, tokens_of


def days(count):
    return Span(count, Unit.DAYS)


FIGURES = {
    "15.01.26": ("DATE", date(2026, 1, 15)),
    "15th January 2026": ("DATE", date(2026, 1, 15)),
    "с 15.01.2026 по 16.04.2026": ("RANGE", (date(2026, 1, 15), date(2026, 4, 16))),
    "16,5%": ("PERCENT", Decimal("16.5")),
    "130 б.п.": ("PERCENT", Decimal("1.3")),
    "половина": ("FRACTION", 50),
    "четверть": ("FRACTION", 25),
    "1 000 р": ("MONEY", (1000, "RUB")),
    "41 рубль 14 копеек": ("MONEY", (Decimal("41.14"), "RUB")),
    "1,5 млрд руб": ("MONEY", (1_500_000_000, "RUB")),
    "1,250 млрд руб": ("MONEY", (1_250_000_000, "RUB")),
    "USD 1,000": ("MONEY", (1000, "USD")),
    "5 million yuan": ("MONEY", (5_000_000, "CNY")),
    "долларов": ("CURRENCY", "USD"),
    "2,5 млн шт": ("PIECES", 2_500_000),
    "91 день": ("SPAN", days(91)),
    "1 092 дня": ("SPAN", days(1092)),
    "2 недели": ("SPAN", days(14)),
    "5 рабочих дней": ("SPAN", Span(5, Unit.WORKING_DAYS)),
    "3 мес": ("SPAN", Span(3, Unit.MONTHS)),
    "T-7": ("LAG", days(7)),
    "910-й и 1 092-й дни": ("DAYS", (days(910), days(1092))),
    "12 купонов": ("COUNT", 12),
    "раз в полгода": ("FREQUENCY", 2),
    "первые три купона": ("COUPONS", (1, 2, 3)),
    "1-й купон": ("COUPONS", (1,)),
    "купоны 9, 2-4 и 16": ("COUPONS", (2, 3, 4, 9, 16)),
    f"купон {MAX_PERIODS}": ("COUPONS", (MAX_PERIODS,)),
    "купоны 9 и 16": ("COUPONS", (9, 16)),
    "ключевая ставка": ("INDEX", Index.KEY_RATE),
    "RUONIA": ("INDEX", Index.RUONIA),
    "БО-01": ("CODE", "бо-01"),
}
TAGS = {
    "по 25% в даты 9-12 купонов": "by PERCENT date COUPONS",
    "18%. Далее 17%": "PERCENT ; rest PERCENT",
    "II купон": "hedge coupon",
    "91 день кроме последнего": "SPAN , except last",
    "КС - 1%": "INDEX minus PERCENT",
    "купон(ы)": "coupon",
}


@pytest.mark.parametrize(("text", "figure"), FIGURES.items())
def test_a_figure_is_read_with_its_unit(text, figure):
    assert [(token.tag, token.value) for token in tokens_of(text)] == [figure]


@pytest.mark.parametrize(("text", "tags"), TAGS.items())
def test_words_and_marks_keep_their_order_and_fillers_go(text, tags):
    assert [token.tag for token in tokens_of(text)] == tags.split()


@pytest.mark.parametrize("text", ["купоны 0-4", "купоны 8-5", f"купоны 1-{MAX_PERIODS + 1}"])
def test_coupons_run_upwards_from_the_first(text):
    (token,) = tokens_of(text)
    assert token.tag == "UNREAD"
    assert "must run upwards" in str(token.value)


def test_a_multiple_scales_a_bare_number():
    assert amount_in("50 тыс.") == 50_000


def test_a_sum_has_neither_an_exponent_nor_trailing_zeros():
    assert [str(token.value[0]) for token in tokens_of("5 млн руб 7,50 руб")] == ["5000000", "7.5"]
