"""What the figures of a table prove about its columns. The data are illustrative."""

import pytest

from xlbond.inputs.reader.arithmetic import Figures


def figures(text, headings=""):
    rows = [line.split(";") for line in text.split("|")]
    return Figures(rows, [*headings.split(";"), *[""] * len(rows[0])][: len(rows[0])])


@pytest.mark.parametrize(
    ("rows", "is_product"),
    [
        ("10;4,37;43,70", True),
        ("10;4,37;43,80", True),
        ("10;4,37;43,81", False),
        ("10;4,37;43,59", False),
        ("10;0,50;5,05", True),
        ("10000;0,50;5050,1", False),
        ("2;4,37;8,74", True),
        ("1;4,37;4,37", False),
        ("10;0;0", False),
        ("10;4,37;43,70|10;0;5", True),
        ("10;4,37;43,70|10;2;30", False),
        ("10;4,37;43,70|10;2;30|5;2;10", True),
        ("10;нет;43,70", False),
        ("1,000;4.37;4,370.00", True),
    ],
)
def test_a_product_holds_in_most_rows_to_a_kopeck_or_a_percent_a_bond(rows, is_product):
    assert figures(rows).multiplies(0, 1, 2) is is_product


def test_a_column_is_not_its_own_product():
    assert not figures("10;1|20;1").multiplies(0, 1, 0)


@pytest.mark.parametrize(
    ("rows", "is_priced"),
    [
        ("10;99,5;9950", True),
        ("10;99,5;9950|10;99;9900", True),
        ("10;995,5;9955", True),
        ("10;4;40", False),
        ("10;99,5;99500", False),
    ],
)
def test_a_price_has_a_fraction_and_is_in_percent_or_in_roubles(rows, is_priced):
    assert figures(rows).is_priced(0) is is_priced


@pytest.mark.parametrize(
    ("rows", "headings", "rivals", "quantity"),
    [
        ("10;4;6", "всего", [0, 1, 2], 0),
        ("11;4;6", "всего", [0, 1, 2], None),
        ("10;4;6", "всего;итого", [0, 1, 2], None),
        ("10;4;нет", "всего", [0, 1, 2], None),
        ("10;4;6", "всего", [0, 1], 0),
        ("10;4;6;77", "всего", [0, 1], 0),
        ("10;4;6;77", "всего", [0, 1, 3], None),
        ("4;6;10", ";;всего", [1, 2], 2),
        ("77;4;6;10", ";;;всего", [2, 3], 3),
        ("4;77;6;10", ";;;всего", [0, 2, 3], 3),
        ("8;5;3;10", "", [0, 1, 2, 3], 3),
        ("8;3;5;10", "", [0, 3], 3),
        ("77;8;5;3;10;88", "", [1, 4], 4),
        ("8;5;3;11", "", [0, 3], None),
        ("8;2;10", "", [0, 2], None),
        ("8;5;3;10", ";;;план", [0, 3], None),
        ("8;2;0;10", "", [0, 3], None),
        ("8;0;2;6", "", [0, 3], None),
        ("8;2;0;10", ";;;стало", [0, 3], 3),
        ("8;2;0;10|7;0;1;6", "", [0, 3], 3),
        ("10;7;99,5;9950", "", [0, 1], 0),
        ("10;20;99,5;9950;19900", "", [0, 1], None),
        ("10;10", ";всего", [0, 1], 1),
    ],
)
def test_the_quantity_is_a_total_or_ends_a_balance_or_is_priced(rows, headings, rivals, quantity):
    assert figures(rows, headings).quantity_among(rivals) == quantity


@pytest.mark.parametrize(
    ("rows", "is_face"),
    [
        ("25000;99,5;24875", True),
        ("25000;99,5;-24875", True),
        ("25000;50;12500", True),
        ("25000;50;25000", False),
        ("750;98;735", True),
        ("300;98;294", True),
        ("310;98;303,8", False),
        ("25000;98;24500|310;98;303,8", False),
        ("0;98;0", False),
        ("1000;100;701", True),
        ("1000;100;700", False),
        ("1000;100;1299", True),
        ("1000;100;1300", False),
        ("1000;98;980|0;98;0|2000;0;0", True),
        ("1000;98;980|2000;98;1960000", False),
        ("1000;98;980|2000;98;1960000|3000;98;2940", True),
    ],
)
def test_round_sums_that_are_worth_their_prices_percent_are_face_values(rows, is_face):
    assert figures(rows, "остаток;цена;стоимость").is_valued_as_face(0, [1]) is is_face


@pytest.mark.parametrize(
    ("rows", "headings", "is_face"),
    [
        ("1000;701", "остаток;стоимость", True),
        ("1000;1300", "остаток;стоимость", False),
        ("1000;990", "остаток;стоимостьтысруб", False),
        ("1000;990", "остаток;лимит", False),
        ("1000;7", "сумма;стоимость", False),
        ("1000;990;99,5;995000", "остаток;стоимость;курс;сумма", False),
        ("1000;990;нет", "остаток;стоимость;цена", True),
    ],
)
def test_without_a_price_a_face_value_is_worth_about_what_it_says(rows, headings, is_face):
    prices = [2] if "цена" in headings else []
    assert figures(rows, headings).is_valued_as_face(0, prices) is is_face


@pytest.mark.parametrize(
    ("rows", "is_of_one"),
    [
        ("10;30;43,7|25;20;100", True),
        ("10;30;300|25;0,5;10", True),
        ("10;30;43,7", False),
        ("10;30;43,7|25;20;0", False),
        ("10;30;43,7|25;20;20", False),
        ("10;30;43,7|25;20;501", False),
        ("10;30;43,7|25;20;20|5;20;30", True),
        ("10;нет;43,7|25;нет;100", False),
        ("10;30;43,7|25;20;100|5;20;0|5;20;0", True),
    ],
)
def test_a_coupon_below_the_positions_accrued_is_of_one_bond(rows, is_of_one):
    assert figures(rows).is_coupon_of_one_bond(0, 1, 2) is is_of_one


@pytest.mark.parametrize(
    ("rows", "together"),
    [("1;2", True), ("1;2|3;", False), ("1;2|;3", False), ("1;2|3;|4;5", True), ("1;", False)],
)
def test_columns_go_together_if_most_rows_fill_both(rows, together):
    assert figures(rows).go_together(0, 1) is together


@pytest.mark.parametrize(
    ("rows", "is_rest"),
    [
        ("100;13;87", True),
        ("100;-13;87|50;;50", True),
        ("100;13;87,01", False),
        ("100;13;87|50;7;50", False),
        ("100;0;100", False),
        ("100;13;нет", False),
    ],
)
def test_a_net_sum_is_the_gross_less_a_tax_in_every_row(rows, is_rest):
    assert figures(rows).subtracts(0, 1, 2) is is_rest


def test_a_total_of_a_column_of_words_is_not_proved():
    assert figures("10;10;нет", "всего").total_among([0, 1, 2]) is None
