"""The exchange leaves cells and whole blocks empty. Each gap stays unknown, and spoils no more."""

from dataclasses import replace
from datetime import datetime

import pytest

from tests.core.building import D, on, refusal
from tests.sources.facts import (
    ISIN,
    USUAL,
    amounts,
    exact,
    facts,
    figures,
    listed_only,
    quote,
    repaid,
    row,
    rows,
)
from tests.support.replies import listed
from xlbond.core import AccrualRule, CouponTerms, Index, Trading
from xlbond.exchange.conventions import terms_of
from xlbond.exchange.facts import OfferRow
from xlbond.exchange.listing import read_listing
from xlbond.exchange.reading import facts_of, texts_of
from xlbond.exchange.repayments import Repayments, is_securitisation, repayments_of, repays_all
from xlbond.exchange.replies import Reply, read_blocks
from xlbond.exchange.schedule import PublishedPeriod
from xlbond.exchange.updating import updated

UNSET = (None, None)
FLOATS = {"BOND_TYPE": "Флоатер"}
POOL = {"ISSUENAME": "облигации с ипотечным покрытием"}
LARGE = {"repayments": (), "INITIALFACEVALUE": 10**6}
HALF_YEARS = row(0, 181, 9, 45), row(181, 365, 9, 45)
"""On 30/360."""


def test_a_discount_bond_is_not_taken_for_one_with_unscheduled_income():
    found = terms_of(facts((), repaid({100: 1000}), ISSUEDATE=on(0)))
    assert (found.accrual, found.coupons[0].rate) == (None, 0)


def test_the_listed_rate_of_a_structured_note_does_not_accrue():
    described = {"ISSUEDATE": on(0), "MATDATE": on(100), "BOND_TYPE": "Структурная"}
    given = facts((), repaid({100: 1000}), quotes=[quote(150, 5)], **described)
    (period,) = terms_of(given).listed_periods
    assert (period.rate, period.amount) == (None, 100)


def test_a_past_repayment_of_nothing_is_no_repayment():
    given = facts(USUAL, repaid({100: 0, 400: 1000}, as_of=150))
    assert terms_of(given).coupons[0].repayment is None


def test_a_linked_bond_needs_no_block_of_repayments_and_no_other_bond_takes_listed_nominals():
    assert len(terms_of(facts(repayments=None, BOND_TYPE="Линкер")).coupons) == 4
    assert terms_of(facts(quotes=[quote(150, 50)])).nominals == ()
    assert not facts(INITIALFACEVALUE=None, FACEVALUE=1000).is_linked


@pytest.mark.parametrize(
    ("given", "puts"),
    [
        (replace(facts(), offers=None), 1),
        (facts(repayments=None), 1),
        (facts(USUAL, repaid({400: 900})), 0),
    ],
)
def test_a_listed_put_needs_a_usable_schedule_but_no_maturity_or_block_of_offers(given, puts):
    assert len(terms_of(replace(given, quotes=(quote(150, 50, put=on(300)),))).offers) == puts


@pytest.mark.parametrize(
    ("coupons", "quotes", "counts_360"),
    [
        ((row(0, 181, 9, "44.63"),), [quote(10, 1, (0, 181), 9, 45)], False),
        ((HALF_YEARS[0], row(181, 365, None, 45)), [quote(190, 1, (181, 365))], True),
        ((row(-366, 0, 9, 90),), [], False),
        ((row(0, 360, 9, 89),), [], False),
        ((row(0, 359, 9, "88.75"),), [], True),
    ],
)
def test_only_rated_periods_under_360_days_show_30_360_in_dollars(coupons, quotes, counts_360):
    found = terms_of(facts(coupons, quotes=quotes, FACEUNIT="USD"))
    assert (found.accrual is AccrualRule.THIRTY_360) is counts_360


@pytest.mark.parametrize(
    ("given", "counts_360"),
    [
        (quote(10, 1, (0, 183), 9, 45), True),
        (quote(10, 1, (0, 182), "0.3", "1.5"), False),  # 182 days of 365 give 1.496.
        (quote(10, 1, None, 9, 45), False),
        (quote(10, 1, (0, 183), 9, 45, nominal=None), False),
    ],
)
def test_a_listed_coupon_shows_30_360_only_if_a_year_of_365_days_gives_another(given, counts_360):
    found = terms_of(listed_only(given, FACEUNIT="USD"))
    assert (found.accrual is AccrualRule.THIRTY_360) is counts_360


def test_a_figure_on_a_periods_first_day_has_no_say_in_the_variant_of_30_360():
    quotes = [quote(58, 45), quote(73, "3.75")]
    assert terms_of(facts((row(58, 239, 9, 45),), quotes=quotes)).accrual == "30/360 US"


def test_a_listed_30_360_period_between_like_dates_keeps_its_start():
    # 70 months from 1 January 2026 are 71 times 30 days.
    given = facts(HALF_YEARS, None, quotes=[quote(400, 1, (365, 365 + 2130))])
    assert terms_of(given).listed_periods[0].day == on(365)


def test_an_amount_within_a_fifth_of_a_cent_of_a_quarters_interest_is_that_interest():
    assert amounts(facts((row(0, 91, "36.5", "91.2519"), row(91, 191), row(191, 291))))[0] == 91.25


@pytest.mark.parametrize(("paid", "is_explained"), [("100.0051", True), ("100.0052", False)])
def test_a_rate_explains_an_amount_to_half_a_kopeck(paid, is_explained):
    coupon = CouponTerms(1, end_date=on(100), rate="36.5", amount=paid)
    assert PublishedPeriod(on(0), D(1000), coupon).is_explained() is is_explained


@pytest.mark.parametrize(
    "given",
    [
        facts((row(100, 181, None, 45), row(181, 365, 9, "45.37"), row(365, 546, *UNSET))),
        facts(rows((None, 100_000), (None, 100_136), UNSET), **LARGE),  # Both are 36.5%.
    ],
)
def test_amounts_that_a_fixed_rate_explains_make_no_floater(given):
    assert terms_of(given).index is not Index.UNKNOWN


def test_a_published_amount_is_not_replaced_by_the_listings():
    given = facts(rows((None, 5), *[("36.5", 100)] * 3), quotes=[quote(50, 1, (0, 100))])
    assert figures(given)[0] == (None, 5)


def test_a_floaters_coupon_from_the_listing_is_no_forecast_of_the_older_reply():
    given = facts(rows((73, 200), UNSET, as_of=50), quotes=[quote(150, 50)], **FLOATS)
    assert figures(given)[1] == (D("36.5"), 100)


@pytest.mark.parametrize(("start", "amount"), [(105, None), (None, 100)])
def test_a_repeated_rate_is_a_forecast_until_its_period_starts(start, amount):
    given = facts((row(0, 100, as_of=102), row(start, 200, as_of=102)), **FLOATS)
    assert amounts(given)[1] == amount


def test_a_last_rate_without_an_amount_may_be_a_copy_and_a_last_amount_ends_the_copies():
    assert figures(facts(rows((73, 200), (73, None)), **FLOATS))[1] == UNSET
    assert amounts(facts(rows((73, 200), (73, 200), (None, 150)), **FLOATS)) == [200, 200, 150]


@pytest.mark.parametrize(
    ("second", "listed_as", "kept"),
    [
        (("0.1", "0.27"), {}, None),
        (UNSET, {"rate": "0.1"}, None),
        (UNSET, {"amount": "0.27"}, None),
        (UNSET, {"nominal": None}, 0),
        (UNSET, {"nominal": None, "rate": None}, 0),
        (UNSET, {"nominal": None, "amount": None}, None),
    ],
)
def test_a_zero_counts_only_if_every_figure_of_its_own_period_gives_more(second, listed_as, kept):
    coupons = rows(("36.5", 100), second, ("36.5", 100), as_of=150)
    given = facts(coupons, quotes=[quote(101, 0, **listed_as)])
    assert terms_of(given).listed_accrued[0].accrued == kept


@pytest.mark.parametrize(
    ("given", "described", "trades"),
    [
        (quote(150, 0, rate=None, amount=None), POOL, Trading.FLAT),
        (quote(100, 0, rate=None, amount=None), POOL, None),
        (quote(150, 0, rate=None, amount=1), {}, Trading.UNKNOWN),
        (quote(150, 0, rate=None, amount="0.1", nominal=365), {}, Trading.FLAT),
        (quote(150, 0, rate=None, amount="273.97", nominal=10**6), {}, Trading.FLAT),  # 0.099999%
    ],
)
def test_a_pool_and_a_note_at_a_token_rate_are_flat_after_a_zero(given, described, trades):
    assert terms_of(listed_only(given, **described)).trades is trades


def test_a_zero_that_the_listed_rate_gives_too_does_not_prove_a_note_flat():
    given = facts(rows(UNSET, UNSET, as_of=150), quotes=[quote(101, 0, rate="0.1")])
    assert terms_of(given).trades is Trading.UNKNOWN


def test_a_listed_coupon_on_an_unknown_nominal_is_not_taken_for_a_token():
    given = facts(quotes=[quote(150, 0, rate=None, nominal=None)])
    assert terms_of(given).trades is Trading.UNKNOWN


def test_a_listed_coupon_is_proved_by_its_rate_on_exactly_365_days():
    given = listed_only(quote(150, None, amount=100_000, nominal=10**6))
    assert terms_of(given).listed_periods[0].amount == 100_000


@pytest.mark.parametrize("columns", [{"nextcoupon": None}, {"couponperiod": None}])
def test_a_listed_row_with_half_a_period_has_none(columns):
    whole = {k.lower(): v for k, v in listed(str(on(110)), 10, (str(on(200)), 100)).items()}
    found = read_listing({"securities": [whole | columns | {"secid": None}]}).bonds[ISIN]
    assert (found.secid, found.quotes[0].start, found.quotes[0].end) == (ISIN, None, None)


def test_a_reply_is_read_past_an_empty_block_and_an_offer_is_dated_by_its_window():
    offer = {"name": "Example", "offerdateend": str(on(90))}
    found = facts_of(Reply(ISIN, blocks={"amortizations": [], "offers": [offer]}))
    assert (found.text("NAME"), found.offers[0].day) == ("Example", on(90))


def test_the_dates_and_numbers_of_a_description_are_kept_in_their_plain_forms():
    found = texts_of({"matdate": datetime(2025, 1, 1), "facevalue": D("1E+3")})
    assert found == {"MATDATE": "2025-01-01", "FACEVALUE": "1000"}


def test_a_short_row_of_json_is_refused_and_a_total_in_csv_is_no_row():
    with refusal("no bond's schedule"):
        read_blocks(b'{"coupons": {"columns": ["isin", "value"], "data": [["RU000TEST011"]]}}')
    text = "isin;amortdate;value\nRU000TEST011;2025-04-11;5\nИтого;2025-04-11;5\n"
    assert len(read_blocks(text.encode())["amortizations"]) == 1


@pytest.mark.parametrize(("as_of", "through"), [(350, 199), (None, 100)])
def test_a_pools_past_repayment_with_no_amount_is_not_taken_for_zero(as_of, through):
    pool = repaid({100: 100, 200: None, 300: 100, 400: 700}, as_of)
    found = repayments_of(facts(USUAL, pool, FACEVALUE=700, **POOL), D(1000))
    assert found == Repayments({on(100): 100}, known_through=on(through))


def test_an_undated_row_of_a_pool_is_as_new_as_its_newest_dated_one():
    pool = (*repaid({100: 100}, 150), *repaid({200: 100}), *repaid({400: 800}, 250))
    assert repayments_of(facts(USUAL, pool, **POOL), D(1000)).known_through == on(250)


def test_the_latest_listed_nominal_shows_how_much_an_undated_pool_has_repaid():
    quotes = [quote(50), quote(60), quote(250, nominal=900)]
    given = facts((), repaid({100: 100, 200: 0, 400: 900}), quotes=quotes)
    assert is_securitisation(given)
    assert repayments_of(given, D(1000)) == Repayments({on(100): 100}, known_through=on(100))


@pytest.mark.parametrize(
    ("given", "nominal", "is_all"),
    [({1: 1000, 2: None}, 1000, False), ({1: 1000, 2: 0}, 1000, True), ({1: "0.99"}, 1, False)],
)
def test_repayments_are_whole_only_if_all_are_known_and_within_a_thousandth(given, nominal, is_all):
    assert repays_all(repaid(given), exact(nominal)) is is_all


def test_a_schedule_joins_a_bond_that_only_the_listing_knew():
    page = repaid({100: 100})
    found = updated(listed_only(quote(150)), facts(USUAL, page))
    assert (found.coupons, found.repayments) == (USUAL, page)


def test_an_unpublished_repayment_adds_nothing_to_the_sum_that_outdates_older_rows():
    old, new = facts(USUAL, repaid({400: 901})), facts((), repaid({100: 100, 200: None}))
    assert [each.day for each in updated(old, new).repayments] == [on(100), on(200), on(400)]


def test_a_full_page_of_offers_speaks_for_the_days_through_its_last():
    old = facts(offers=[OfferRow(on(195)), OfferRow(on(205))])
    page = [OfferRow(on(day)) for day in range(10, 201, 10)]
    assert updated(old, facts(offers=page)).offers == (*page, OfferRow(on(205)))
