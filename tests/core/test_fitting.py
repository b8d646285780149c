"""Which formulas the paid coupons prove, by the rules of docs/floaters.md."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.core.building import D, on, refusal
from tests.core.floating import (
    KEY,
    KNOWN,
    NOMINAL,
    RUONIA,
    Way,
    described,
    floater,
    market,
    paid,
    rounded,
)
from xlbond.core import Span, Unit
from xlbond.core.coupons.fitted_formulas import allowed_formulas

ODD = 12_345
"""A coupon that no formula gives."""
USUAL, RARE, AHEAD = Way(), Way(3), Way(5, ahead=True)
MID_PERIOD = {on(n): KEY[on(n)] if n % 30 == 10 else D(10) for n in KNOWN}
"""It moves only in the middle of each period, so every look-back gives the same coupons."""


def formulas(issue):
    periods = issue.schedule.periods
    known = [period for period in periods if period.amount is not None]
    return allowed_formulas(periods[0].rule, known, issue.market)


def lookbacks(issue, **way):
    plain = {"daily_rounding": False, "compounded": False, "set_ahead": False}
    return {
        f"{f.lookback}{'w' * f.in_working_days}"
        for f in formulas(issue)
        if all(getattr(f, name) == value for name, value in (plain | way).items())
    }


def test_the_conventions_that_are_tried():
    key, ruonia = described(), described(index="ruonia")
    assert lookbacks(key) == {*map(str, range(11)), *(f"{n}w" for n in range(1, 8))}
    assert lookbacks(key, daily_rounding=True) == {"7", "5", "5w"}
    assert lookbacks(ruonia, compounded=True) == {"7", "5"}
    assert lookbacks(key, compounded=True) == lookbacks(ruonia, set_ahead=True) == set()
    ahead = {*map(str, range(16)), "20", "30", *(f"{n}w" for n in range(1, 11)), "15w"}
    assert lookbacks(key, set_ahead=True) == ahead


def test_what_the_terms_state_of_the_convention_is_not_tried_otherwise():
    assert {(f.lookback, f.set_ahead) for f in formulas(described(lookback=12))} == {(12, False)}
    assert {f.compounded for f in formulas(described(index="ruonia", compounded=True))} == {True}
    assert {f.daily_rounding for f in formulas(described(daily_rounding=False))} == {False}


@pytest.mark.parametrize(
    "ways",
    [
        [USUAL] * 3,
        [Way(5, rates=RUONIA, spread="-0.37")] * 3,
        [RARE] * 3,
        [Way(5, working=True, daily=True)] * 3,
        [ODD, *[USUAL] * 3],
        [ODD, *[RARE] * 6],
        [AHEAD] * 6,
    ],
)
def test_a_proved_formula_gives_the_next_coupon(ways):
    number = len(ways) + 1
    assert floater(*paid(*ways)).coupon(number).amount == ways[-1].accrued(number)


@pytest.mark.parametrize(
    "ways",
    [
        [USUAL] * 2,
        [USUAL, ODD, USUAL, USUAL],
        [*[USUAL] * 3, ODD],
        [ODD, *[RARE] * 5],
        [ODD, *[Way(daily=True)] * 3],
        [ODD, *[Way(spread="2.01")] * 3],
        [AHEAD] * 5,
        [ODD, *[AHEAD] * 6],
        [ODD, AHEAD, AHEAD],
    ],
)
def test_too_little_proof_gives_no_formula(ways):
    with refusal("no formula is proved"):
        floater(*paid(*ways)).accrued(on(30 * len(ways) + 1))


@pytest.mark.parametrize(
    "first", [rounded(Fraction(NOMINAL * 2125 * 30, 3_650_000)), Way(0, ahead=True)]
)
def test_a_first_coupon_set_at_placement_does_not_count_against_a_rate_set_ahead(first):
    assert floater(*paid(first, *[AHEAD] * 6)).coupon(8).amount == AHEAD.accrued(8)


@pytest.mark.parametrize(("rate", "before"), [("21.2", 0), ("21.025", 0), ("21.25", 1)])
def test_only_the_first_coupon_is_excused_and_only_at_a_quarter_of_a_percent(rate, before):
    odd = rounded(NOMINAL * Fraction(rate) * 30 / 36500)
    assert formulas(floater(*paid(*[AHEAD] * before, odd, *[AHEAD] * 6))) == []


def test_a_daily_formula_is_not_excused_its_first_coupon():
    first = rounded(Fraction(NOMINAL * 21 * 30, 36500))
    assert formulas(floater(*paid(first, *[RARE] * 3))) == []


def test_a_rate_set_ahead_is_fitted_for_the_next_coupon_alone():
    with refusal("rate of coupon 8 is not set"):
        floater(*paid(*[AHEAD] * 6)).accrued(on(211))


def test_a_coupon_that_the_rates_do_not_reach_neither_proves_nor_disproves():
    short = market(through=112)
    assert floater(*paid(*[USUAL] * 3, ODD), market=short).accrued(on(95)) == USUAL.accrued(4, 5)
    assert described(*paid(*[USUAL] * 3, ODD), market=short).accrued(on(95)) == USUAL.accrued(4, 5)
    assert formulas(floater(*paid(*[USUAL] * 3), market=market(through=82))) == []


def test_one_coupon_chooses_the_convention_of_a_described_formula():
    (formula,) = formulas(described(*paid(ODD, RARE)))
    assert (formula.lookback, formula.fitted) == (3, False)


def test_a_description_that_the_coupons_contradict_is_fitted_anew_on_its_own_index():
    other = Way(spread="3")
    assert described(*paid(*[other] * 3)).coupon(4).amount == other.accrued(4)
    with refusal("contradict the stated one"):
        described(*paid(*[Way(rates=RUONIA)] * 3)).accrued(on(91))


def test_every_spread_that_gives_the_coupons_is_kept_with_a_round_one_first():
    # On a nominal of 100, a step of 0.01% is a twelfth of a kopeck.
    way = Way(nominal=100)
    rows = paid(*[way] * 4)
    spreads = [D(n) / 100 for n in range(180, 220)]
    fitting = {s for s in spreads if paid(*[replace(way, spread=s)] * 4) == rows}
    found = formulas(described(*rows, nominal=100, spread=9, lookback=7))
    assert {f.spread for f in found if not f.daily_rounding} == fitting
    assert len(fitting) > 1
    assert found[0].spread % D("0.05") == 0


@pytest.mark.parametrize("spread", ["40", "-9"])
def test_a_wide_spread_is_found_over_a_leap_year(spread):
    # Read 60 days back, the first two coupons earn on days of 2024.
    way = Way(60, spread, leap=True)
    rows = paid(way, way, way)
    stated = {"index": "key rate", "spread": 1, "lookback": 60, "leap_years": True}
    assert described(*rows, **stated).coupon(4).amount == way.accrued(4)


def still(until):
    """A key rate that stands at 10% and then jumps about."""
    return {on(n): D(10) if n < until else KEY[on(n)] for n in KNOWN}


def test_a_rate_that_never_moved_names_no_index():
    rates = still(95)
    assert floater(*paid(*[Way(rates=rates)] * 3), market=market(rates)).formula is None


def test_a_described_formula_needs_no_move_of_its_index():
    way = Way(rates=still(200))
    issue = described(*paid(way, way), market=market(way.rates), daily_rounding=False)
    assert issue.coupon(5).amount == way.accrued(5)


def test_a_rate_that_stays_while_its_index_moves_outranks_the_description():
    rates = {on(n): KEY[on(n)] if n < 20 else D(10) for n in KNOWN} | {on(95): D(30)}
    flat = rounded(Fraction(NOMINAL * 12 * 30, 36500))
    issue = described(*paid(*[flat] * 3), market=market(rates), lookback=7, daily_rounding=False)
    assert issue.coupon(4).amount == flat


@pytest.mark.parametrize("back", [7, 5])
def test_without_a_lookback_the_latest_paid_coupons_choose_7_or_5_days(back):
    way, other = Way(back), Way(12 - back)
    issue = floater(*paid(other, other, way), index="key rate", spread=2)
    assert issue.coupon(4).amount == way.accrued(4)


def test_a_card_whose_formula_misses_the_latest_coupon_gives_no_figure():
    with refusal("contradict the stated one"):
        floater(*paid(USUAL, ODD), index="key rate", spread=2).accrued(on(61))


def test_a_coupon_has_a_say_in_the_lookback_once_the_rates_reach_5_days_before_its_end():
    def lookback(through):
        rows = paid(USUAL, Way(5))
        return floater(*rows, index="key rate", spread=2, market=market(through=through)).formula

    assert (lookback(54).lookback, lookback(55).lookback) == (7, 5)


def test_a_lookback_on_a_card_holds_whatever_was_paid():
    way = Way(2, working=True)
    issue = floater(*paid(ODD), index="key rate", spread=2, lookback=Span(2, Unit.WORKING_DAYS))
    assert issue.coupon(2).amount == way.accrued(2)
    with refusal("no formula holds for coupon 1"):
        issue.accrued(on(1))


def test_two_conventions_that_each_explain_a_coupon_of_their_own_both_stand():
    rates = {on(n): KEY[on(n)] if n < 50 else D(10) for n in KNOWN}
    rows = paid(Way(3, rates=rates), Way(4, rates=rates), Way(rates=rates))
    assert lookbacks(described(*rows, market=market(rates))) == {"3", "4"}


def test_a_rare_lookback_on_the_spread_of_a_usual_one_stays_a_rival():
    issue = floater(*paid(*[Way(rates=MID_PERIOD)] * 3), market=market(MID_PERIOD))
    assert lookbacks(issue) >= set(map(str, range(11)))


def test_one_usual_spread_among_those_that_fit_is_proof_enough():
    way = Way(nominal=100)
    found = formulas(floater(*paid(ODD, way, way, way), nominal=100))
    assert {f.spread for f in found if f.lookback == 7} > {D(2)}


def test_a_formula_that_never_missed_is_not_doubted_for_a_flat_rate():
    rates = {on(n): D(10) for n in KNOWN} | {on(-10): D(30), on(70): D(30)}
    way = Way(rates=rates)
    found = formulas(described(*paid(way, way), market=market(rates)))
    assert {str(f.series.name) for f in found} == {"key rate"}


@pytest.mark.parametrize("through", [10, 22])
def test_a_coupon_whose_last_rates_are_missing_leaves_the_description_standing(through):
    issue = described(
        *paid(USUAL), lookback=7, daily_rounding=False, market=market(through=through)
    )
    assert issue.accrued(on(10)) == USUAL.accrued(1, 10)


def test_one_proved_convention_is_enough_and_its_unproved_rivals_stay():
    issue = floater(*paid(ODD, *[Way(rates=MID_PERIOD)] * 3), market=market(MID_PERIOD))
    assert lookbacks(issue) >= {"3", "7"}


def test_a_convention_that_the_rates_test_on_only_two_coupons_is_no_rival():
    short = market(MID_PERIOD, through=83)
    found = lookbacks(floater(*paid(*[Way(rates=MID_PERIOD)] * 3), market=short))
    assert found & set(map(str, range(11))) == {"7", "8", "9", "10"}


def test_a_flat_rate_is_no_rival_while_one_described_convention_has_not_missed():
    # The rates begin too late to test the first coupon on a look-back of 7 days.
    rates = {on(n): D(10) for n in KNOWN if n >= -5}
    found = formulas(described(*paid(ODD, *[Way(rates=rates)] * 3), market=market(rates)))
    assert {str(f.series.name) for f in found} == {"key rate"}


def test_a_rate_set_7_days_ahead_is_not_usual_and_leaves_a_rare_lookback_standing():
    # Day 27 of each period makes its average, read 3 days back, 1% more than its fixing.
    rates = {on(n): KEY[on(n)] if n % 30 == 23 else D(10) for n in KNOWN}
    for start in range(0, 300, 30):
        rates[on(start + 27)] = 30 * (rates[on(start - 7)] + 1) - 280 - rates[on(start + 23)]
    issue = floater(*paid(*[Way(ahead=True, rates=rates)] * 6), market=market(rates))
    found = {(f.lookback, f.spread, f.set_ahead) for f in formulas(issue)}
    assert found >= {(7, 2, True), (3, 1, False)}


def test_a_first_coupon_is_excused_if_any_spread_left_gives_it_at_the_index_of_its_day():
    # On a nominal of 100 several spreads give the later coupons, and 2% is only one of them.
    rates = {on(n): D(12) for n in KNOWN} | {on(0): D("13.03")}
    way = Way(5, ahead=True, rates=rates, nominal=100)
    rows = paid(replace(way, back=0), *[way] * 6)
    assert 5 in {f.lookback for f in formulas(floater(*rows, market=market(rates), nominal=100))}


def test_on_a_small_nominal_no_spread_that_gives_the_coupons_is_passed_over():
    # At 10% plus a spread, 100 roubles earn 0.99 in 30 days from 11.985% to 12.106%.
    way = Way(rates=still(400), nominal=100)
    stated = {"nominal": 100, "spread": 9, "lookback": 7, "daily_rounding": False}
    found = formulas(described(*paid(way, way, way), market=market(way.rates), **stated))
    assert {f.spread * 100 for f in found if not f.set_ahead} == set(range(199, 211))


def test_two_conventions_that_both_stand_give_no_figure_where_they_disagree():
    rates = {on(n): D(10) if 50 <= n < 95 else KEY[on(n)] for n in KNOWN}
    rows = paid(Way(3, rates=rates), Way(4, rates=rates), Way(rates=rates))
    with refusal("formulas that disagree"):
        described(*rows, market=market(rates)).accrued(on(110))
