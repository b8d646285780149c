"""What is concluded from the exchange's listing, by the rules of docs/market.md."""

from dataclasses import astuple

import pytest

from tests.core.building import D, on, refusal
from tests.sources.facts import ISIN, USUAL, exact, facts, listed_only, quote, repaid, row, rows
from tests.support.replies import listed
from xlbond.core import Index, ListedAccrued, ListedPeriod, Trading
from xlbond.exchange.conventions import terms_of
from xlbond.exchange.facts import OfferRow, Quote
from xlbond.exchange.listing import read_listing

UNSET = (None, None)
TOKEN = rows(*[("0.1", "0.27")] * 4)
OPEN = rows(*[UNSET] * 4)


@pytest.mark.parametrize(
    ("second", "as_of", "listed_as", "taken"),
    [
        (UNSET, 149, (73, 200), (73, 200)),
        (UNSET, None, (73, 200), (73, 200)),
        (UNSET, 150, (73, 200), UNSET),
        (UNSET, 149, (73, None), UNSET),
        (UNSET, 149, (None, 200), UNSET),
        ((5, None), 149, (73, 200), (5, None)),
        ((None, 5), 149, (73, 200), (None, 5)),
    ],
)
def test_a_newer_listing_gives_a_coupon_that_the_reply_lacked(second, as_of, listed_as, taken):
    given = facts(
        rows(("36.5", 100), second, as_of=as_of), quotes=[quote(150, 1, (100, 200), *listed_as)]
    )
    coupon = terms_of(given).coupons[1]
    assert (coupon.rate, coupon.amount) == taken


@pytest.mark.parametrize(("rated", "amount"), [(2, None), (3, 200)])
def test_a_listed_coupon_is_an_estimate_unless_the_last_three_had_rates(rated, amount):
    coupons = rows((None, 100), *[("36.5", 100)] * rated, UNSET, as_of=100 * rated + 100)
    period = 100 * rated + 100, 100 * rated + 200
    given = facts(coupons, quotes=[quote(period[0] + 1, 2, period, 73, 200)])
    assert terms_of(given).coupons[-1].amount == amount


def token(day, accrued=0, **figures):
    return quote(day, accrued, **{"rate": "0.1", "amount": "0.27"} | figures)


@pytest.mark.parametrize(
    ("given", "trades"),
    [
        (facts(quotes=[quote(150, 50)]), None),
        (facts(quotes=[quote(150, 0)]), Trading.UNKNOWN),
        (facts(quotes=[quote(150, 0), quote(160, 60)]), None),
        (facts(quotes=[quote(100, 0)]), None),
        (facts(quotes=[quote(200, 0)]), None),
        (facts(quotes=[quote(150, 0, None)]), None),
        (facts(quotes=[quote(150, 0)], as_of=500, ISSUENAME="с ипотечным покрытием"), Trading.FLAT),
        (facts(TOKEN, quotes=[token(102)]), Trading.FLAT),
        (facts(TOKEN, quotes=[token(101)]), Trading.UNKNOWN),
        (facts(TOKEN, quotes=[token(101, None)]), None),
        (facts(TOKEN, quotes=[token(101), token(102, None)]), None),
        (facts(TOKEN, quotes=[token(101, rate=None)]), Trading.UNKNOWN),
        (facts(TOKEN, quotes=[token(101, amount=None)]), Trading.UNKNOWN),
        (facts(TOKEN, quotes=[token(101)], HASDEFAULT=1), None),
        (listed_only(token(150, rate=None)), Trading.FLAT),
        (listed_only(token(150, rate=None, amount="0.28")), Trading.UNKNOWN),
        (listed_only(token(150, rate="0.11")), Trading.UNKNOWN),
        (listed_only(token(102, amount=None)), Trading.FLAT),
        (listed_only(token(101, amount=None)), Trading.UNKNOWN),
        (listed_only(token(101, rate="0.1825", amount="0.5")), Trading.UNKNOWN),
        (listed_only(token(101, rate="0.1825", amount="0.49")), None),
        (facts(OPEN, quotes=[quote(150, 0, rate=None, amount=None)]), None),
        (facts(quotes=[quote(150, 0, rate=None, amount=None)]), None),
        (listed_only(quote(150, 0, rate=None, amount=None), BOND_TYPE="Структурная"), Trading.FLAT),
        (listed_only(quote(150, 0, None), MATDATE=on(400)), Trading.FLAT),
    ],
)
def test_a_listed_zero_shows_how_a_bond_trades_only_where_the_terms_give_more(given, trades):
    assert terms_of(given).trades is trades


def test_a_zero_is_held_against_us_only_if_the_bond_is_not_flat_or_in_default():
    def kept(*quotes, coupons=USUAL, **described):
        found = terms_of(facts(coupons, quotes=quotes, **described))
        return [each.accrued for each in found.listed_accrued]

    assert kept(quote(100, 0), quote(150, 0), quote(160, 60)) == [None, 0, 60]
    assert kept(token(150), coupons=TOKEN) == [None]
    assert kept(quote(150, 0), quote(160, 60), HASDEFAULT=1) == [None, 60]
    assert kept(quote(150, 0), HASTECHNICALDEFAULT=1) == [None]


@pytest.mark.parametrize(
    ("last", "described", "in_default", "flat_from"),
    [
        ({}, {}, None, None),
        ({"in_default": True}, {}, True, on(140)),
        ({}, {"HASDEFAULT": 1}, True, on(140)),
        ({}, {"HASTECHNICALDEFAULT": 1}, None, on(140)),
    ],
)
def test_in_default_trades_settle_flat_from_the_first_of_the_last_zeros(
    last, described, in_default, flat_from
):
    first = [quote(110, 10), quote(120, 0), quote(130, 30), quote(140, 0, in_default=True)]
    found = terms_of(facts(quotes=[*first, quote(150, 0, **last)], **described))
    assert (found.in_default, found.settles_flat_from) == (in_default, flat_from)


@pytest.mark.parametrize(
    ("day", "as_of", "maturity", "more"),
    [
        (150, 149, 500, (on(200), 100, on(500))),
        (150, None, 400, (on(200), 100, None)),
        (150, 150, 500, ()),
        (200, 149, 500, ()),
    ],
)
def test_only_a_newer_listing_is_held_against_the_dates_and_the_coupon(day, as_of, maturity, more):
    given = facts(quotes=[quote(day, 5, maturity=on(maturity))], as_of=as_of, MATDATE=on(400))
    assert terms_of(given).listed_accrued == (ListedAccrued(on(day), 5, 1000, *more),)


@pytest.mark.parametrize(
    ("put", "given", "is_taken"),
    [
        (150, {}, True),
        (149, {}, False),
        (400, {}, False),
        (300, {"as_of": 150}, False),
        (300, {"offers": [OfferRow(on(279), "отменено")]}, False),
        (300, {"offers": [OfferRow(on(9), "отменено"), OfferRow(on(321), "отменено")]}, False),
        (300, {"offers": [OfferRow(on(278), "отменено")]}, True),
    ],
)
def test_the_latest_listing_gives_a_put_that_the_reply_did_not_have(put, given, is_taken):
    older = [quote(day, 1, put=on(250)) for day in (101, 102)]
    found = terms_of(facts(quotes=[*older, quote(150, 50, put=on(put), put_price=D(99))], **given))
    assert [(each.day, each.price) for each in found.offers] == [(on(put), 99)] * is_taken


def test_only_a_linked_bond_takes_each_days_nominal_and_never_the_listed_coupon():
    quotes = quote(110, 1, nominal=None), quote(150, 1, nominal=1100)
    found = terms_of(listed_only(*quotes, BOND_TYPE="Линкер"))
    assert [astuple(each) for each in found.nominals] == [(on(150), 1100)]
    assert found.listed_periods == (ListedPeriod(on(100), on(200), 1100, "36.5"),)


def periods(given):
    found = terms_of(given).listed_periods
    return [((each.day - on(0)).days, (each.end_date - on(0)).days) for each in found]


def test_the_listing_gives_the_periods_past_the_schedule_each_by_its_latest_row():
    spans = {350: (300, 400), 400: (400, 500), 510: (500, 600), 520: (500, 610), 700: (610, 700)}
    quotes = [quote(day, 1, period) for day, period in spans.items()]
    assert periods(facts(repayments=None, quotes=quotes)) == [(400, 500), (500, 610)]


def test_the_listing_gives_the_periods_past_a_pools_last_known_repayment():
    pool = repaid({100: 100, 200: 100, 400: 800}, as_of=150)
    given = facts(
        USUAL, pool, quotes=[quote(250, 1, (200, 300))], ISSUENAME="с ипотечным покрытием"
    )
    assert periods(given) == [(200, 300)]


def test_a_bond_listed_without_a_coupon_has_one_period_to_its_maturity():
    quotes = [quote(5, 0, None, nominal=None), quote(10, 0, None), quote(20, 0, None)]
    assert periods(listed_only(*quotes, MATDATE=on(90))) == [(10, 90)]
    assert periods(listed_only(*quotes, MATDATE=on(10))) == periods(listed_only(*quotes)) == []
    assert periods(facts(quotes=quotes)) == []


@pytest.mark.parametrize(
    ("accrued", "figures", "described", "taken"),
    [
        (5, ("36.5", 90), {}, ("36.5", 90)),
        (5, ("36.5", None), {}, UNSET),
        (None, ("36.5", 100), {}, ("36.5", 100)),
        (None, ("36.5", 90), {}, UNSET),
        (None, (None, 90), {}, UNSET),
        (5, ("36.5", 100), {"BOND_TYPE": "Флоатер"}, UNSET),
        (5, ("36.5", 100), {"SECID": "SU29006"}, UNSET),
    ],
)
def test_a_listed_period_has_a_coupon_only_if_something_proves_it(
    accrued, figures, described, taken
):
    found = terms_of(listed_only(quote(150, accrued, (100, 200), *figures), **described))
    assert astuple(found.listed_periods[0])[3:] == tuple(map(exact, taken))
    assert found.index is (Index.UNKNOWN if described else None)


def test_a_floater_whose_rates_are_set_ahead_takes_the_listed_coupon():
    given = facts((row(0, 100),), None, quotes=[quote(150, 50)], BOND_TYPE="Флоатер")
    assert terms_of(given).listed_periods[0].amount == 100


@pytest.mark.parametrize(("start", "taken"), [(1, 0), (0, 0), (2, 2)])
def test_a_30_360_period_listed_as_180_days_is_six_months(start, taken):
    given = listed_only(quote(10, 1, (start, 181), 9, 45), FACEUNIT="USD")
    assert periods(given) == [(taken, 181)]


def read(*given):
    return read_listing({"securities": [{k.lower(): v for k, v in each.items()} for each in given]})


def entry(accrued=10, day=110, **columns):
    return listed(str(on(day)), accrued, (str(on(200)), 100), **{"coupon": 100} | columns)


def first_quote(*given):
    return read(*given).bonds[ISIN].quotes[0]


def test_a_row_of_the_listing_is_read_whole_and_its_zeros_are_not_known():
    more = {"MATDATE": str(on(400)), "PUTOPTIONDATE": str(on(300)), "BUYBACKPRICE": 99}
    assert first_quote(entry(**more, BOARDID="TQRD")) == Quote(
        on(110), 10, 1000, on(100), on(200), 10, 100, True, on(400), on(300), 99
    )
    zeros = entry(0, rate=0, coupon=0, nominal=0, BUYBACKPRICE=0, COUPONPERIOD=0)
    assert first_quote(zeros) == Quote(on(110), 0)


@pytest.mark.parametrize(
    ("days", "start"), [(1, 199), (39_999, -39_799), (40_000, None), (-1, None)]
)
def test_a_period_of_no_possible_length_is_not_known(days, start):
    assert first_quote(entry(COUPONPERIOD=days)).start == (start and on(start))


@pytest.mark.parametrize(
    ("day", "own", "nominal"), [(199, None, 900), (200, None, None), (199, 800, 800)]
)
def test_the_trade_days_nominal_stands_in_only_until_the_next_coupon(day, own, nominal):
    assert first_quote(entry(day=day, nominal=own, FACEVALUE=900)).nominal == nominal


def test_the_main_board_speaks_first_and_another_may_fill_in_its_accrued():
    assert first_quote(entry(11, BOARDID="PSOB"), entry("10.004")).accrued == 10
    assert first_quote(entry(None), entry(11, BOARDID="PSOB")).accrued == 11
    assert first_quote(entry(), entry(None, BOARDID="TQOD"), entry(BOARDID="TQOB")).accrued == 10
    with refusal("two figures of accrued"):
        read(entry(), entry(11, BOARDID="TQOB"))


def test_the_day_of_a_listing_is_that_of_most_of_its_bonds_and_bad_rows_fail_alone():
    good = [entry(day=day, isin=f"RU000TEST02{n}") for n, day in enumerate((111, 110, 110))]
    found = read(entry(isin=""), *good, entry(SETTLEDATE=None))
    assert (found.day, len(found.bonds), set(found.unreadable)) == (on(110), 3, {"#1", ISIN})


def dollars(cents, rate="77.1269", **columns):
    """The coupon suggests 1000 cents."""
    return entry(D(cents) / 100 * D(rate), **{"FACEUNIT": "USD"} | columns)


def others(*cents, **columns):
    return [dollars(each, isin=f"RU000TEST{each}", **columns) for each in cents]


@pytest.mark.parametrize(
    ("cents", "columns"),
    [
        (1000, {}),
        (1000, {"nominal": None}),
        (1000, {"COUPONPERCENT": None}),
        (1009, {"COUPONPERCENT": D("36.83")}),  # 10 days of 365.
        (1023, {"COUPONPERCENT": D("36.83")}),  # 10 days of 360.
        (100_900, {"COUPONPERCENT": D("36.8285"), "nominal": 10**5, "coupon": 10**4}),
        (102_301, {"COUPONPERCENT": D("36.8285"), "nominal": 10**5, "coupon": 10**4}),
    ],
)
def test_a_lone_accrued_in_roubles_is_turned_back_if_it_is_what_its_terms_give(cents, columns):
    assert first_quote(dollars(cents, **columns)).accrued * 100 == cents


@pytest.mark.parametrize(
    ("low", "high", "is_proved"), [(700, 1301, 1), (699, 1301, 0), (700, 1302, 0)]
)
def test_the_rate_is_the_one_that_most_rows_allow_within_three_days_of_their_coupons(
    low, high, is_proved
):
    found = first_quote(dollars(2003), *others(low, high))
    assert found.accrued == (D("20.03") if is_proved else None)


def test_a_row_that_allows_no_rate_does_not_outvote_those_that_do():
    silent = [*others(1009, coupon=0), entry(None, FACEUNIT="USD", isin="RU000TEST021")]
    assert first_quote(dollars(1000), *silent).accrued == 10


def test_figures_of_a_few_cents_on_the_first_day_prove_a_rate_together():
    assert first_quote(dollars(1, day=101), *others(1009)).accrued == D("0.01")


@pytest.mark.parametrize(
    "given",
    [
        [dollars(1009)],
        [dollars(1009), dollars(1009, BOARDID="PSOB")],
        [dollars(997, coupon=D("99.7"))],
        [dollars(1000, "77.1237")],  # It is also 900 cents at 85.6930.
        [dollars(1000), *others(1009, rate="80.0011")],
        [*others(1013, 1019, rate="80.0011"), dollars(1009), *others(1021)],
        [
            dollars(1009),
            *others(1013),
            *others(1019, rate="80.0011"),
            *others(1021, rate="70.0001"),
        ],
        [dollars(1009, "77.12690001"), *others(1013)],
        [dollars(1000, "77.1237"), *others(1100, rate="77.1237")],
        [dollars(1000, coupon=0)],
        [dollars(1000, COUPONPERIOD=0)],
        [dollars(1, day=100), *others(1009)],
        [dollars(10**8, coupon=10**7)],
        [dollars(1000, CURRENCYID=None)],
        [dollars(1000, CURRENCYID="CNY"), *others(1000)],
    ],
)
def test_an_accrued_in_another_currency_is_unknown_without_one_sure_rate(given):
    assert first_quote(*given).accrued is None


def test_an_accrued_with_no_currency_is_in_roubles_only_on_a_rouble_bond():
    assert first_quote(entry(FACEUNIT=None, CURRENCYID=None)).accrued == 10
    assert first_quote(dollars(0)).accrued == 0


@pytest.mark.parametrize(
    ("figures", "kept"), [(("0.1", None), None), ((None, "0.27"), None), (UNSET, 0)]
)
def test_a_zero_on_the_first_days_proves_nothing_if_the_schedule_rounds_to_zero_too(figures, kept):
    given = facts(rows(figures, figures), quotes=[quote(101, 0)])
    (listed_row,) = terms_of(given).listed_accrued
    assert listed_row.accrued == kept


def test_a_history_gives_each_days_nominal_and_its_quotes_come_in_order():
    days = [{"secid": ISIN, "tradedate": on(n), "facevalue": 900, "accint": n} for n in (2, 1)]
    partial = [{"secid": ISIN, "tradedate": on(3)}, {"secid": ISIN, "facevalue": 900}]
    found = read_listing({"history": days + partial, "securities": [{"secid": ISIN}]})
    assert found.bonds[ISIN].facts.quotes == (Quote(on(1), 1, 900), Quote(on(2), 2, 900))
    with refusal("no block 'securities'"):
        read_listing({"history": partial})


def test_a_listed_bond_keeps_its_own_secid_and_currency():
    found = read(dollars(1000, SECID="XS0000TEST", CURRENCYID="CNY")).bonds[ISIN]
    assert (found.secid, found.currency) == ("XS0000TEST", "USD")


def test_a_row_that_cannot_be_read_has_no_say_in_the_rate():
    bad = [
        dollars(1, isin="RU000TEST021", SETTLEDATE=None),
        dollars(1, isin="RU000TEST022", CURRENCYID="?"),
    ]
    assert first_quote(*bad, dollars(1000)).accrued == 10


def test_a_listed_period_of_an_ofz_keeps_its_days_and_a_floaters_estimate_is_not_taken():
    assert periods(listed_only(quote(10, 1, (1, 181)), SECID="SU26238")) == [(1, 181)]
    given = facts((row(0, 100, None),), None, quotes=[quote(150, 50)], BOND_TYPE="Флоатер")
    assert terms_of(given).listed_periods[0].amount is None
