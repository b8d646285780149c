"""What has been read of a card so far. All are illustrative."""

from decimal import Decimal

import pytest

from xlbond.core import BondError
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft, Part, Said
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.units import unit_alone

LINE = Line(1, ["label", "value"])


def refusal(*errors):
    """Each error is a line and the length of its message."""
    draft = Draft()
    draft.errors = [(line, BadInputError("{text}", text="x" * length)) for line, length in errors]
    with pytest.raises(BondError) as caught:
        draft.raise_errors()
    return [len(text) if set(text) == {"x"} else text for text in str(caught.value).split("\n")]


def test_a_value_knows_which_coupons_it_is_for():
    said = Said(LINE, 18, (Token("COUPONS", "2, 3", (2, 3)), Token("LAST", "last")))
    assert said.coupons == (2, 3)
    assert [said.is_for(tag) for tag in ("LAST", "DATE")] == [True, False]


def test_a_term_may_be_repeated_but_not_changed():
    part = Part()
    part.set("rate", 18)
    part.set("rate", 18)
    with pytest.raises(BondError, match="'rate' is given twice: 18, 17"):
        part.set("rate", 17)


@pytest.mark.parametrize(
    ("names", "expected"), [(["rate"], True), (["nominal"], False), (["nominal", "based_on"], True)]
)
def test_a_part_without_a_nominal_or_with_a_base_is_an_addition(names, expected):
    part = Part()
    part.section.values = dict.fromkeys(names)
    assert part.is_an_addition is expected


def test_coupons_are_kept_as_runs_and_given_back_one_by_one():
    part = Part()
    part.set_coupons((1, 2, 3, 5), "rate", 18)
    part.section.add_row("coupons", {"coupon": 7, "rate": 17})
    part.set_coupons((9,), "amount", 41)
    runs = [(row["coupon"], row.get("through")) for row in part.section.tables["coupons"]]
    assert runs == [(1, 3), (5, 5), (7, None), (9, 9)]
    assert part.by_coupon("rate") == {1: 18, 2: 18, 3: 18, 5: 18, 7: 17}


def test_the_facts_are_those_set_and_said_in_the_last_part():
    draft = Draft([Part(), Part(), Part()])
    draft.parts[2].set("rate", 18)
    draft.parts[2].say("put", LINE, 100)
    draft.parts[2].say("put", LINE, 101)
    assert draft.facts == 3


def test_a_draft_takes_in_all_that_another_has_read():
    def fill(draft, number):
        draft.part.set(f"term {number}", number)
        draft.part.set_coupons((number,), "rate", 18)
        draft.part.say("put", LINE, number)
        draft.readings.append(number)
        draft.pass_over(number)
        draft.currencies.append(number)
        draft.errors.append(number)
        draft.heading = str(number)
        return draft

    draft = fill(Draft(), 1)
    draft.take_in(fill(Draft(), 2))
    assert draft == fill(fill(Draft(), 1), 2)


@pytest.mark.parametrize(
    ("kind", "unit"),
    [(kinds.RATE, None), (kinds.RATE, "% годовых"), (kinds.AMORTISATION, "% от номинала")],
)
def test_a_percent_is_read_under_a_unit_that_suits_it(kind, unit):
    draft = Draft()
    assert draft.reader(LINE, "label", kind, [0.18], unit_alone(unit))(0.18) == 18
    assert list(map(str, draft.readings)) == ["label: 0.18 was read as 18%"]


def test_a_rate_in_percent_of_the_nominal_may_be_for_a_period():
    with pytest.raises(BondError, match="may be for one period"):
        Draft().reader(LINE, "label", kinds.RATE, [4], unit_alone("% от номинала"))


@pytest.mark.parametrize(
    ("kind", "column", "unit", "codes"),
    [
        (kinds.MONEY, ["5 EUR", Decimal(5), "5 CNY"], "USD", ["CNY", "EUR", "USD"]),
        (kinds.MONEY, [5], "тыс.", []),
        (kinds.TEXT, ["5 EUR"], None, []),
    ],
)
def test_the_currencies_of_sums_are_kept_to_be_checked(kind, column, unit, codes):
    draft = Draft()
    draft.reader(LINE, "label", kind, column, unit_alone(unit))
    assert draft.currencies == [(LINE, "label", code) for code in codes]


def test_a_refusal_is_kept_with_its_place_until_the_end():
    draft = Draft()
    draft.raise_errors()
    with draft.at(LINE):
        raise BadInputError("{text}", text=Text("card row {number}", number=9))
    with pytest.raises(BondError, match=r"^card row 1: card row 9$"):
        draft.raise_errors()


def test_errors_are_counted_and_listed_by_columns_and_then_by_rows():
    errors = (Line(2, []), 12), (Line(1, []), 11), (Line(3, [], is_column=True), 13)
    assert refusal(*errors) == ["the card has 3 errors:", 13, 11, 12]


@pytest.mark.parametrize(
    ("lengths", "listed"),
    [
        ((700, 20), [700, 20]),
        ((700, 21, 1), [700, "the others are at 2, 3"]),
        ((800, 1), [800, "the others are at 2"]),
    ],
)
def test_errors_that_do_not_fit_in_a_message_box_are_given_by_their_rows(lengths, listed):
    errors = [(Line(number, []), length) for number, length in enumerate(lengths, start=1)]
    assert refusal(*errors)[1:] == listed
