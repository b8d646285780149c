from datetime import date

import pytest

from tests.support.examples import NA, SHARED, card, csv_rows, needs_shared, refused
from xlbond.core.basics.calendars import GOLD_FIXING
from xlbond.udfs import RANGE_DETAILS, RANGE_INCOME, RANGE_INCOME_PCT

DAYS = GOLD_FIXING.open_days(date(2020, 10, 7), date(2021, 10, 4))
PRICES = [1900.0] * 42 + [1800.0] * 209
DATED = [list(pair) for pair in zip(DAYS, PRICES, strict=True)]


def with_first(price):
    return [[DAYS[0], price], *DATED[1:]]


def sister(**terms):
    return card(based_on="GPB-002P-17", **terms)


@needs_shared
@pytest.mark.parametrize(
    ("name", "start", "expected"),
    [
        *(
            (name, 1900, [1881, 2071, 42, 251, 0, 1.67331, 16.73])
            for name in ("am-pm", "oldest-first", "resaved-in-excel")
        ),
        ("am-pm", "1 913,88", [1894.74, 2086.13, 25, 251, 0, 0.99602, 9.96]),
        ("am-pm", 1915, [1895.85, 2087.35, 24, 251, 0, 0.95618, 9.56]),
    ],
)
def test_the_real_fixings(name, start, expected):
    details = RANGE_DETAILS(csv_rows(SHARED / "gold" / f"lbma-{name}.csv"), start)
    assert [value for _, value in details[2:]] == expected


@needs_shared
def test_the_real_damaged_files_are_refused():
    short, mixed = (
        csv_rows(SHARED / "gold" / f"{name}.csv")
        for name in ("lbma-ends-2021-04", "fred-mixed-dates-2020")
    )
    assert refused(RANGE_INCOME(short, 1900), "#N/A", "2021-04-23", "2021-10-04")
    assert refused(RANGE_INCOME(mixed, 1900), "#VALUE!", "inconsistent", "12/31/2019")


@pytest.mark.parametrize(
    "fixings",
    [
        DATED[::-1],
        [["Gold"], [], ["Дата", "Цена"], *DATED[:9], [None, None], *DATED[9:], ["Источник: LBMA"]],
        [[f"{d:%d.%m.%Y}", f"{p:,.2f}".replace(",", " ").replace(".", ",")] for d, p in DATED],
        [[f"{d:%m/%d/%Y}", p] for d, p in DATED],
        [[p, float(d.toordinal() - 693594)] for d, p in DATED],
        [
            ["№", "Date", "USD (PM)", "GBP (AM)", "USD (AM)"],
            *([n, d, 1, 2, p] for n, (d, p) in enumerate(DATED)),
        ],
        [
            [None, "GBP", None, "USD", None],
            ["Date", "AM", "PM", "AM", "PM"],
            *([d, 1, 2, p, 3] for d, p in DATED),
        ],
        [
            *DATED,
            DATED[0],
            [date(2020, 10, 10), NA],
            [date(2020, 12, 25), "junk"],
            [date(2019, 1, 2), -1],
        ],
        [DAYS, PRICES],
        [PRICES],
        [["USD AM"], *([p] for p in PRICES), [None]],
    ],
)
def test_any_layout_gives_the_same_income(fixings):
    assert (RANGE_INCOME(fixings, 1900), RANGE_INCOME_PCT(fixings, 1900)) == (16.73, 1.67331)


@pytest.mark.parametrize("price", [None, "", ".", "-", "н/д"])
def test_an_undetermined_day_leaves_d_and_stays_in_the_total(price):
    assert RANGE_INCOME_PCT(with_first(price), 1900) == 1.63347  # 41 of 251
    assert RANGE_INCOME(with_first(price), 1900, sister(undetermined_voids="yes")) == 0
    assert RANGE_INCOME(with_first(price), 3000) == 0


@pytest.mark.parametrize(
    ("fixings", "expected"),
    [
        (DATED[1:], ["#N/A", "2020-10-07", "add their rows"]),
        (with_first(NA), ["#N/A", "2020-10-07", "error"]),
        (with_first("#Н/Д"), ["#N/A", "2020-10-07"]),
        (with_first(0), ["#VALUE!", "2020-10-07", "above zero"]),
        (with_first("soon"), ["#VALUE!", "2020-10-07", "not a number"]),
        ([*DATED, [DAYS[0], 1901]], ["#VALUE!", "2020-10-07", "two different"]),
        ([["Date", "USD (PM)"], *DATED], ["#VALUE!", "USD AM", "USD (PM)"]),
        ([["LBMA Gold PM"], ["Date", "Price"], *DATED], ["#VALUE!", "USD AM"]),
        ([["Date", "Bid", "Ask"], *([d, p, p] for d, p in DATED)], ["#VALUE!", "Bid, Ask"]),
        ([[p] for p in PRICES[1:]], ["#N/A", "250", "251"]),
        ([[p] for p in [*PRICES[:100], *[None] * 151]], ["#N/A", "100", "251"]),
        ([[d] for d in DAYS], ["#VALUE!", "no prices"]),
        (
            [[d, None] for d in DAYS[:200]] + [[DAYS[0] - (DAYS[1] - DAYS[0]), 1]],
            ["#VALUE!", "no prices"],
        ),
        *(
            ([["Date", name], *DATED], ["#VALUE!", name])
            for name in ("Цена (ПМ)", "USD РМ", "PricePM", "CHF AM")
        ),
        ([[None]], ["#N/A", "empty"]),
    ],
)
def test_missing_data_never_passes_for_an_undetermined_fixing(fixings, expected):
    assert refused(RANGE_INCOME(fixings, 1900), *expected)


def test_bounds_and_fixings_are_rounded_half_up_and_the_bounds_count():
    prices = [1782.495, 1782.494, 1962.554, 1962.555, *[1.0] * 247]
    details = dict(RANGE_DETAILS(prices, 1800.495))
    assert [details[name] for name in ("low", "high", "d (days in range)")] == [1782.5, 1962.55, 2]


def test_roubles_come_from_the_rounded_percent():
    note = sister(observation_end=DAYS[240])
    assert RANGE_INCOME([1900] * 161 + [1] * 80, 1900, note) == 66.81


def test_a_sister_note_is_a_card():
    note = card(
        nominal=500,
        observation_start="01.01.2024",
        observation_end="12.01.2024",
        k=0.2,
        lower=0.5,
        upper=1,
        calendar="russia",
    )
    assert RANGE_INCOME([100, 50, 101, 49], 100, note) == 50  # 2 of 4 working days


def test_an_early_redemption_pays_nothing():
    assert RANGE_INCOME(DATED, 1900, None, [True, False, "да", 44200.0]) == [[0, 16.73, 0, 0]]
    assert RANGE_INCOME(DATED[:5], 1900, sister(redeemed_on="01.02.2021")) == 0


def test_mid_period_gives_the_income_so_far_and_the_most_still_possible():
    details = dict(RANGE_DETAILS(DATED[:100], 1900, None, DAYS[99]))
    assert details["income so far per bond"] == 16.73
    assert details["most still possible, %"] == 7.68924  # 42 + 151 of 251
