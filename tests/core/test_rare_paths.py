"""Rules of the core that few bonds meet."""

import pytest

from tests.core.building import D, bond, change, on, refusal, terms
from xlbond.core import (
    Amendment,
    BadInputError,
    Balance,
    Bond,
    BondError,
    Gap,
    Ledger,
    ListedPeriod,
    Periods,
    RateSeries,
    Span,
    Trade,
    period_income,
)
from xlbond.core.basics.calendars import WEEKDAYS
from xlbond.core.coupons.readings import Readings
from xlbond.core.editions.merge import amend
from xlbond.core.servicing.yields import Flows

UNREAD = BadInputError("a row is not read")


def test_newer_rates_replace_only_the_days_that_they_know():
    old, new = RateSeries("old", [(on(0), D(1))]), RateSeries("new", [(on(5), D(2)), (on(6), None)])
    assert [old.updated(new).get(on(n)) for n in (0, 5, 6)] == [1, 2, 1]


def test_interest_accrues_by_the_rate_and_not_as_a_share_of_the_rounded_coupon():
    # 1% for 100 days is 2.7397, paid as 2.74. Day 25 has earned 0.6849; a share would be 0.685.
    assert bond(rate=1).accrued(on(25)) == D("0.68")


def test_working_days_are_counted_back_into_january():
    friday, monday = on(30).toordinal(), on(33).toordinal()
    readings = Readings(RateSeries("none", []), WEEKDAYS)
    assert readings.working_days_before(range(monday, monday + 1), 1) == [friday]


def test_an_edition_with_a_rate_and_an_index_keeps_the_spread():
    old = terms(rate=None, index="key rate", spread=2, lookback=7)
    new = amend(old, Amendment(change(edition_date=on(100), rate=10, index="ruonia")))
    assert new.spread == 2


def test_an_accrued_before_the_first_listed_period_is_unknown_and_not_zero():
    listed = Bond(change(nominal=1000, listed_periods=[ListedPeriod(on(100), on(200), 1000, 5)]))
    period = period_income(Ledger(listed, [Trade(on(50), 1, D(5))]), on(40), on(50))
    assert isinstance(period.income, BondError)


def test_a_trade_of_no_bonds_can_neither_pay_nor_receive_accrued():
    assert period_income(Ledger(bond(), [Trade(on(50), 0)]), on(40), on(50)).income == 0
    with refusal("a trade of no bonds"):
        period_income(Ledger(bond(), [Trade(on(50), 0, D(5))]), on(40), on(50))


def test_a_position_that_is_unknown_on_the_first_day_alone_refuses_the_period():
    ledger = Ledger(bond(), [Gap(on(10), UNREAD), Balance(on(11), 1, True)])
    with refusal("is not read"):
        ledger.check(on(10), on(10))


@pytest.mark.parametrize("percent", [3, 6, 8, 14, 17, 20])
def test_a_yield_is_found_to_ten_digits(percent):
    long = bond(periods=[Periods(30, Span(365))], rate=10)
    factor = 1 + percent / 100
    price = sum(10 / factor**year for year in range(1, 31)) + 100 / factor**30
    assert Flows(long, on(0)).effective_yield(D(price)) == pytest.approx(percent, abs=1e-9)
