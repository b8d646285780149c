"""The value after one of xlbond's own labels. All are illustrative."""

from datetime import date
from decimal import Decimal

import pytest

from xlbond.core import BondError
from xlbond.core.basics.calendars import Span, Unit
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.values import is_phrase, read_term
from xlbond.inputs.fields import TERMS

DAY = date(2025, 1, 15)


def read(cells, hint=None, draft=None):
    draft = draft or Draft()
    read_term(draft, Line(1, cells, hint), TERMS.labels.get(cells[0]))
    return draft


@pytest.mark.parametrize(
    ("cells", "value"),
    [
        (["nominal, тыс.", 1], 1000),
        (["nominal", 1, "тыс. руб."], 1000),
        (["nominal, тыс. руб.", 1, "тыс. руб."], 1000),
        (["nominal, руб.", 1000, "руб."], 1000),
        (["nominal", 1000, "руб."], 1000),
        (["nominal", "1000 руб.", "руб."], 1000),
        (["nominal", "1 тыс. руб."], 1000),
        (["nominal", "1000 RUR"], 1000),
        (["nominal", "1000 ₽"], 1000),
        (["size", 500, "шт."], 500),
        (["spread", 250, "б.п."], Decimal("2.5")),
        (["spread", "250 б.п."], Decimal("2.5")),
        (["spread, б.п.", "250 б.п."], Decimal("2.5")),
        (["rate", "0,5", "%"], Decimal("0.5")),
        (["rate, %", "0,5", "%"], Decimal("0.5")),
        (["rate", "18%", "%"], 18),
        (["put window", 5, "последних рабочих дней"], Span(5, Unit.WORKING_DAYS)),
        (["placement date", DAY, "г."], DAY),
        (["placement date", "15.01.2025", "г."], DAY),
        (["put after coupon", 4, 8, "12"], (4, 8, 12)),
        (["name", "Кедр 5 млн"], "Кедр 5 млн"),
    ],
)
def test_a_value_is_in_the_unit_of_its_label_its_own_or_the_next_cells(cells, value):
    draft = read(cells)
    assert list(draft.part.section.values.values()) == [value]
    assert draft.unused == (["'г.'"] if DAY in cells else [])


@pytest.mark.parametrize(
    "cells",
    [
        ["nominal", 1, "тыс. руб.", "берёза"],
        ["nominal", 1000, "руб.", "берёза"],
        ["put window", 5, "рабочих дней", "берёза"],
        ["rate", 18, "пункт 5"],
        ["put after coupon", 4, "берёза"],
        ["name", "Кедр", "берёза"],
        ["name", "Кедр", "тыс."],
        ["currency", "RUB", "abc"],
        ["rate", 18, "берёза", "% годовых"],
    ],
)
def test_a_comment_beside_a_value_is_listed_as_unused(cells):
    assert read(cells).unused[-1:] == [f"'{cells[-1]}'"]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["rate", 18, 17], "more than one value"),
        (["name", "Кедр", DAY], "more than one value"),
        (["name", "Кедр", "17"], "more than one value"),
        (["rate", 18, "nominal"], "more than one value"),
        (["placement date", DAY, "16.01.2025"], "more than one value"),
        (["nominal", 1, "берёза", "тыс."], "more than one value"),
        (["put after coupon", 4, "8x"], "8x"),
        (["nominal", 1, "в тысячах рублей за всё"], "cannot be applied"),
        (["rate", 3, "в квартал"], "cannot be applied"),
        (["nominal, тыс. руб.", 1, "руб."], "two units"),
        (["nominal, тыс. руб.", "1 млн руб."], "two units"),
        (["nominal", "1000 USD", "руб."], "two units"),
        (["nominal", "1000 руб.", "дней"], "1000 руб. дней"),
        (["nominal", "много тыс."], "'много тыс.'"),
        (["rate", "18 тыс."], "'18 тыс.'"),
        (["rate", 18, "мес"], "'18 мес'"),
    ],
)
def test_a_second_value_or_a_unit_that_cannot_apply_is_refused(cells, words):
    with pytest.raises(BondError, match=words):
        read(cells)


@pytest.mark.parametrize(
    ("cells", "currency"),
    [
        (["nominal, USD", 1000], "USD"),
        (["nominal", "1000 юаней"], "CNY"),
        (["nominal", 1000, "EUR"], "EUR"),
        (["nominal", "1000 $"], "USD"),
        (["nominal, руб.", 1000], None),
        (["nominal, тыс.", 1], None),
    ],
)
def test_a_foreign_unit_of_the_nominal_is_the_currency(cells, currency):
    values = read(cells).part.section.values
    assert (values["nominal"], values.get("currency")) == (1000, currency)


def test_the_blank_cards_hint_stands_for_a_percent_sign_only_beside_a_percent_with_no_unit():
    with pytest.raises(BondError, match=r"could mean 0\.5% or 50%"):
        read(["rate", "0,5"], "Hint: a")
    assert read(["rate", "0,5"]).part.section.values == {"rate": 50}
    assert read(["spread, bp", 300], "Hint: a").part.section.values == {"spread": 3}
    assert read(["nominal", 1000], "Hint: a").part.section.values == {"nominal": 1000}


def test_an_edition_or_a_correction_opens_a_part_and_the_version_is_the_first_parts():
    draft = Draft()
    for cells in (["next edition", DAY], ["next correction", "yes"], ["card version", "abc"]):
        read(cells, draft=draft)
    sections = [part.section for part in draft.parts]
    assert [(each.values, each.is_edition, each.source.card) for each in sections] == [
        ({}, True, "abc"),
        ({"edition_date": DAY}, True, None),
        ({}, False, None),
    ]


@pytest.mark.parametrize(
    ("cell", "kind", "expected"),
    [
        (DAY, None, False),
        (True, None, False),
        ("-1 000,5%", kinds.RATE, False),
        ("до оферты", None, True),
        ("КС + 2%", None, True),
        ("1000 USD", kinds.CURRENCY, True),
        ("1000 руб.", kinds.MONEY, True),
        ("1000 руб.", kinds.RATE, False),
        ("1000 руб.", None, False),
        ("1 тыс. руб.", kinds.MONEY, False),
    ],
)
def test_a_phrase_has_words_other_than_a_wrong_or_rescaling_unit(cell, kind, expected):
    assert is_phrase(cell, kind) is expected
