"""Where a card's lines and tables lie. All are illustrative."""

import pytest

from tests.inputs.test_card_wordings import rows
from xlbond.core import BondError
from xlbond.inputs import limits
from xlbond.inputs.cards.layout import CardTable, CardTitle, Line, is_card, parts_of

ACROSS = "nominal | rate | periods // 1000 | 18 | 4 x 91"
TURNED = "nominal|1000 // rate|18 // periods|4 x 91"


def outline(text):
    """A title is in angle brackets, and a table in square ones, after its name."""

    def joined(line):
        return "|".join(cell for cell in line.cells if cell)

    def drawn(part):
        if isinstance(part, CardTitle):
            return f"<{joined(part.line)}>"
        if isinstance(part, CardTable):
            return f"{part.name or ''}[{' / '.join(map(joined, [part.header, *part.body]))}]"
        return joined(part)

    return " // ".join(map(drawn, parts_of(rows(text))))


@pytest.mark.parametrize(
    ("cells", "filled"),
    [
        ([1, None, "Номинал", 1000], ["Номинал", 1000]),
        (["2.1.", " Я"], [" Я"]),
        ([1], [1]),
        ([1, 18], [1, 18]),
        ([1, "18%"], [1, "18%"]),
        ([1000, "руб."], [1000, "руб."]),
        ([1, True], [1, True]),
    ],
)
def test_a_number_before_a_word_only_numbers_the_row(cells, filled):
    assert Line(1, cells).filled == filled


@pytest.mark.parametrize(
    ("grid", "expected"),
    [
        ([["Номинал", "1000"]], True),
        ([[None, None], ["Берёза", "Кедр"], ["1.", "Номинал"]], True),
        ([["Номинал"], ["Ставка", "18%"]], True),
        ([["Берёза", 1000], ["Кедр", "Клён"]], True),
        ([["Берёза", "Кедр", 1000], ["Кедр", "Клён"]], True),
        ([[None, None]] * 199 + [["Номинал", "1000"]], True),
        ([[None, None]] * 200 + [["Номинал", "1000"]], False),
        ([["Номинал"], ["Ставка"]], False),
        ([["Берёза", 26238]], False),
        ([[26238, "Берёза"], ["Кедр", "Клён"]], False),
    ],
)
def test_a_card_has_a_term_or_a_figure_after_a_label_near_its_top(grid, expected):
    assert is_card(grid) is expected


@pytest.mark.parametrize(
    ("card", "parts"),
    [
        ("Берёза // | Кедр // rate | 18 // Клён", "<Берёза> // <Кедр> // rate|18 // Клён"),
        ("nominal // rate | 18", "nominal // rate|18"),
        ("Параметр | Значение // rate | 18", "rate|18"),
        ("coupon | rate", "coupons[coupon|rate]"),
        (
            "coupon | rate // 1 | 18 // 2 | 17 // lag | 1 // rate | 18",
            "coupons[coupon|rate / 1|18 / 2|17] // lag|1 // rate|18",
        ),
        (
            "coupon | rate // 1 | 18 // offer | date // put | 14.01.2026",
            "coupons[coupon|rate / 1|18] // offers[offer|date / put|14.01.2026]",
        ),
        (
            "event | action | offset // put | ask | 1 // coupon | through | rate // 1 | 2 | 18",
            "deadlines[event|action|offset / put|ask|1] // coupons[coupon|through|rate / 1|2|18]",
        ),
        ("Период | Процент // 1 | 18 // lag | 1", "[Период|Процент / 1|18] // lag|1"),
    ],
)
def test_a_card_is_cut_into_titles_lines_and_tables(card, parts):
    assert outline(card) == parts


@pytest.mark.parametrize(
    ("card", "parts"),
    [
        ("Ставка | 18% // | 17% // | 16% // k | 1", "Ставка|18%; 17%; 16% // k|1"),
        ("Ставка | 18% // 17%", "Ставка|18% // 17%"),
        ("| Ставка | 18% // | | 17%", "Ставка|18% // 17%"),
        ("Ставка | 18% // | nominal", "Ставка|18% // nominal"),
        ("Ставка | 18% // | 17% | 16%", "Ставка|18% // 17%|16%"),
        ("rate // | 17% | 16%", "rate // 17%|16%"),
    ],
)
def test_a_lone_indented_text_goes_on_with_the_value_above(card, parts):
    assert outline(card) == parts


def test_a_number_does_not_go_on_with_the_value_above():
    assert len(list(parts_of([["Ставка", "18%"], [None, 17]]))) == 2


@pytest.mark.parametrize(
    ("card", "parts"),
    [
        (ACROSS, TURNED),
        ("nominal | | rate | periods // 1000 | | 18 | 4 x 91", TURNED),
        (f"{ACROSS} // k | 1", f"{TURNED} // k|1"),
        (f"{ACROSS} // № | rate // 1 | 17", f"{TURNED} // coupons[№|rate / 1|17]"),
        (
            "nominal | rate | periods | Кедр | Клён // 1000 | 18 | 4 x 91 | a | b",
            f"{TURNED} // Кедр|a // Клён|b",
        ),
        ("nominal | rate | periods", "nominal|rate|periods"),
        ("nominal | rate | Кедр // a | b | c", "nominal|rate|Кедр // a|b|c"),
        ("nominal | rate | k | Дуб | Вяз | Ель // a | b", "nominal|rate|k|Дуб|Вяз|Ель // a|b"),
        ("nominal | rate | k | 18% // a | b", "nominal|rate|k|18% // a|b"),
        ("coupon | rate | amortisation // 1 | 2 | 3", "coupons[coupon|rate|amortisation / 1|2|3]"),
    ],
)
def test_a_first_row_of_three_or_more_labels_and_few_others_is_laid_across(card, parts):
    assert outline(card) == parts


@pytest.mark.parametrize(
    ("card", "words"),
    [
        ("Берёза // Кедр", "the card has no terms"),
        ("Суммы в тыс. руб. // nominal | 1", "the title says 'в тыс. руб"),
        (f"{ACROSS} // 500 | 17 | 4 x 91", "card row 3: a card that is laid out across has one"),
    ],
)
def test_a_layout_that_gives_no_single_issue_is_refused(card, words):
    with pytest.raises(BondError, match=words):
        outline(card)


def test_a_card_may_have_as_many_rows_as_the_limit_and_no_more(monkeypatch):
    monkeypatch.setattr(limits, "CARD_ROWS", 2)
    assert outline("k | 1 // | // k | 1") == "k|1 // k|1"
    with pytest.raises(BondError, match="at most 2 rows"):
        outline("k | 1 // k | 1 // k | 1")


@pytest.mark.parametrize(
    ("card", "places"),
    [
        ("k | 1 // | // rate | 18", ["card row 1", "card row 3"]),
        (ACROSS, ["card column 1", "card column 2", "card column 3"]),
    ],
)
def test_a_line_is_named_by_its_row_or_column_from_one(card, places):
    assert [str(line.place) for line in parts_of(rows(card))] == places


@pytest.mark.parametrize(
    ("row", "cells", "hint"),
    [
        (["rate", 18, "Hint: a", "b"], ["rate", 18, None, "b"], "Hint: a"),
        ([None, "rate", None, "Hint: a"], [None, "rate", None, None], "Hint: a"),
        ([None, "note", "Hint: a"], [None, "note", "Hint: a"], None),
        (["rate", 18, 17, "b"], ["rate", 18, 17, "b"], None),
    ],
)
def test_a_hint_is_never_the_cell_next_to_the_label(row, cells, hint):
    assert list(parts_of([row])) == [Line(1, cells, hint)]
