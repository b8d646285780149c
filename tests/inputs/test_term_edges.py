"""The values of terms, their rows and their labels, and tables of fixings at their edges."""

from datetime import date, time

import pytest

from tests.core.building import D, change, on, refusal
from xlbond.core import CouponTerms, DeadlineRule, Index, RangeNote, Span, Unit
from xlbond.core.terms import MAX_PERIODS
from xlbond.inputs import cells, dates, kinds, numbers
from xlbond.inputs.currencies import CURRENCIES, read_currency
from xlbond.inputs.fields import COUPONS, TERMS
from xlbond.inputs.figures import column_reader, in_time_unit
from xlbond.inputs.fixings import observe
from xlbond.inputs.sections import Section, from_terms, to_issue
from xlbond.inputs.series import SERIES
from xlbond.inputs.words import YES_NO, Vocabulary, nearest, read_event


def test_a_cell_is_read_without_invisible_characters_and_an_error_is_shown_by_its_name():
    assert cells.tidy("\ufeff1\u200b000") == "1000"
    assert cells.shown(cells.ERROR_BASE + 2042) == "#N/A"
    assert cells.as_grid([[1]]) == [[1]]


def test_the_roubles_old_codes_and_the_currencies_that_the_bank_quotes_by_tens():
    assert [read_currency(code) for code in ("sur", "RUR", "usd")] == ["RUB", "RUB", "USD"]
    assert [code for code in CURRENCIES if CURRENCIES[code].by_tens] == ["HKD", "INR", "JPY", "KZT"]


def test_each_index_is_fetched_from_the_day_of_its_first_rate():
    assert SERIES[Index.KEY_RATE].since == date(2013, 9, 17)
    assert SERIES[Index.RUONIA].since == date(2010, 1, 11)


def test_a_column_shows_its_order_of_day_and_month_only_by_a_day_over_12():
    assert column_reader(kinds.DATE, ["01/13/2025"], None)("02/03/2025") == date(2025, 2, 3)
    with refusal("ambiguous"):
        dates.date_reader(["01/12/2025"])("02/03/2025")
    with refusal("not a date"):
        dates.read_date("13/13/2025")


@pytest.mark.parametrize(
    ("cell", "is_date"), [("2025-01-06", True), ("2025.11", False), ("1.1.25", True)]
)
def test_the_shapes_of_a_date(cell, is_date):
    assert dates.looks_like_date(cell) is is_date


def test_a_time_keeps_its_part_of_a_second():
    assert dates.read_moment(time(0, 0, 0, 500_000)) == 0.5 / 86400


def test_a_number_may_have_twenty_decimals():
    assert numbers.read_number("1e-20") == D("1e-20")
    with refusal("too small"):
        numbers.read_number("1e-21")


def test_a_long_list_of_lengths_is_not_cut():
    assert in_time_unit("12;" * 30, "m") == "; ".join(["12 m"] * 30)


def test_a_length_needs_a_known_unit_and_whole_years_stay_years():
    assert kinds.LENGTH.read("3 y") == Span(3, Unit.YEARS)
    assert kinds.LENGTH.read("40000") == Span(40_000)
    for cell in ("5 metres", "40001"):
        with refusal("not a length of time"):
            kinds.LENGTH.read(cell)


@pytest.mark.parametrize(
    ("kind", "cell", "percent"),
    [
        (kinds.RATE, 0.125, "12.5"),
        (kinds.SPREAD, -2, -2),
        (kinds.SPREAD, 1, 1),
        (kinds.PREMIUM, 49, 49),
    ],
)
def test_a_bare_percent_is_read_on_its_own_scale(kind, cell, percent):
    assert column_reader(kind, [cell], None)(cell) == D(percent)


@pytest.mark.parametrize(("kind", "cell"), [(kinds.AMORTISATION, 1), (kinds.PREMIUM, 0.15)])
def test_a_bare_percent_of_doubtful_scale_is_refused(kind, cell):
    with refusal("could be 1% or 100%|would mean 15%"):
        column_reader(kind, [cell], None)


def test_a_list_is_given_in_one_cell_or_in_several():
    assert kinds.COUNTS.read(["1; 2", 3, None]) == (1, 2, 3)
    assert kinds.COUNTS.is_list


@pytest.mark.parametrize(
    ("cell", "is_unit"), [("дней", True), ("рублей", True), ("%", True), ("5", False)]
)
def test_a_cell_may_hold_only_a_unit(cell, is_unit):
    assert kinds.is_unit(cell) is is_unit


def test_a_term_has_a_label_in_each_language_and_a_coupons_dates_come_first():
    assert [TERMS.label("nominal", each) for each in ("en", "ru")] == ["nominal", "номинал"]
    columns = list(COUPONS.declared)
    assert columns.index("record_date") < columns.index("rate")


def test_a_spelling_that_ends_in_a_unit_is_matched_whole_first():
    assert Vocabulary({1: "sum", 2: "sum rub"}).get("Sum, RUB") == 2


def test_yes_and_no_are_read_in_both_languages():
    assert [YES_NO.choose(cell) for cell in ("yes", "Да", "no", "Нет")] == [
        True,
        True,
        False,
        False,
    ]


def test_a_usual_event_takes_its_english_name():
    assert (read_event("Размещение"), read_event("Собрание")) == ("placement", "собрание")


def test_a_choice_is_named_by_two_spellings_and_a_slip_by_three_names_at_most():
    assert str(Vocabulary({1: "one | один | 1"}).named(1)) == "one / один"
    assert len(nearest("series", [f"series {n}" for n in range(5)])) == 3


def test_a_label_with_a_further_word_is_not_offered_its_shorter_form():
    with refusal("its other words may make it differ from 'placement date'"):
        Vocabulary({1: "placement date"}).label("placement end date")


def terms_from(table, *rows):
    section = Section()
    for row in rows:
        section.add_row(table, row)
    return to_issue([section]).amendments[0].terms


def test_rows_are_put_in_order_and_a_day_has_one_nominal():
    first, second = ({"nominal_date": on(n), "nominal": D(1000 + n)} for n in (1, 2))
    assert [row.day for row in terms_from("nominals", second, first).nominals] == [on(1), on(2)]
    assert [c.number for c in terms_from("coupons", {"coupon": 2}, {"coupon": 1}).coupons] == [1, 2]
    with refusal("listed twice, differently"):
        terms_from("nominals", first, first | {"nominal": D(1)})


def test_a_split_coupon_takes_its_start_from_its_first_row():
    first = {"coupon": 1, "start_date": on(0), "end_date": on(50), "rate": D(5)}
    (coupon,) = terms_from("coupons", first, {"coupon": 1, "end_date": on(100)}).coupons
    assert (coupon.start_date, coupon.rate, coupon.earlier_parts) == (on(0), None, ((on(50), 5),))


def test_coupons_run_up_to_the_limit_and_rows_may_not_cover_them_without_end():
    assert terms_from("coupons", *[{"coupon": MAX_PERIODS}] * 9).coupons[0].number == MAX_PERIODS
    with refusal("at most 2400 coupons"):
        terms_from("coupons", *[{"coupon": 1, "through": MAX_PERIODS}] * 11)


def test_only_the_first_section_names_a_base_and_editions_go_by_date():
    with refusal("'based on' belongs before"):
        to_issue([Section(), Section({"based_on": "X", "edition_date": on(1)})])
    with refusal("edition"):
        to_issue([Section(), Section({"edition_date": on(2)}), Section({"edition_date": on(1)})])


def test_like_coupons_are_written_as_one_row_only_if_their_numbers_follow():
    written = from_terms(change(*(CouponTerms(number, rate=5) for number in (1, 2, 4))))
    rows = [{"coupon": 1, "through": 2, "rate": 5}, {"coupon": 4, "rate": 5}]
    assert written.tables == {"coupons": rows}


def test_a_deadline_is_written_with_its_offset():
    written = from_terms(change(deadlines=[DeadlineRule("put", "tell", Span(5))]))
    assert written.tables["deadlines"][0]["offset"] == "5 d"


DAYS = on(5), on(6), on(7)
NOTE = RangeNote(
    change(nominal=1000, k="0.1", lower=1, upper=2, observation_start=on(5), observation_end=on(7))
)


def prices(grid, as_of=None):
    return list(observe(NOTE, grid, 1, as_of).prices.values())


def under(*top, rest):
    return [*top, *([day, *rest] for day in DAYS)]


@pytest.mark.parametrize(
    ("grid", "price"),
    [
        (under(["Date", "EUR", "GBP", "USD", "CHF"], rest=(1, 2, 3, 4)), 3),
        (under([None, "USD", None, "Other"], ["Date", "PM", "AM", "AM"], rest=(1, 2, 3)), 2),
        (under(["Gold PM"], [None], ["Date", "AM"], rest=[1]), 1),
        (under(["Gold PM"], ["Illustrative"], ["Date", "AM"], rest=[1]), 1),
        (under([None, "USD", "GBP", "USD AM"], ["Date", "PM", "AM", None], rest=(1, 2, 3)), 3),
        (under([None, "GBP", "USD AM", None], ["Date", "AM", None, None], rest=(1, 2, 3)), 2),
        (under(["Date", "Close"], ["31.09.2024", 5], rest=[1]), 1),
        (under(rest=["1.504"]), D("1.5")),
        ([*under(rest=["1,504"]), [on(7), "1,5"]], D("1.5")),
        ([["Date", *DAYS], ["PM", 1, 1, 1], ["AM", 2, 2, 2]], 2),
    ],
)
def test_the_usd_am_fixing_is_told_from_its_neighbours(grid, price):
    assert prices(grid) == [price] * 3


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        (under(["Gold AM and PM"], ["Date", "PM"], rest=[1]), "found: PM"),
        (under(["Date", "Open", "Close"], rest=(1, 2)), "unclear which column"),
        ([[DAYS[0]], [1], [1], [1]], "no prices"),
        ([[DAYS[0], None], [DAYS[1], None], [on(1), 1]], "no prices"),
        ([["a"], ["b"], ["c"]], "'a' is not a number"),
    ],
)
def test_fixings_that_could_be_other_prices_are_refused(grid, words):
    with refusal(words):
        prices(grid)


def test_a_square_table_of_fixings_is_read_by_its_rows():
    assert prices([[DAYS[0], 1], [DAYS[1], 2]], DAYS[1]) == [1, 2]


@pytest.mark.parametrize(
    ("away", "is_date"), [(-3660, True), (-3661, False), (3662, True), (3663, False)]
)
def test_a_number_is_a_date_within_ten_years_of_the_fixing_days(away, is_date):
    serial = dates.to_serial(DAYS[0]) + away
    with refusal("fixing") as raised:
        prices([[serial, 1]] * 3)
    assert ("no column of dates" not in str(raised.value)) is is_date
