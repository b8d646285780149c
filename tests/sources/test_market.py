"""The market and the worked examples, against what the exchange and a broker published."""

import re
from decimal import Decimal

import pytest

from tests.support.examples import ROOT, SHARED, card, csv_rows, day, needs_shared, records, refused
from xlbond.catalog import Catalog
from xlbond.core import BondError
from xlbond.core.basics.errors import attempt
from xlbond.core.basics.money import half_up
from xlbond.sources import cbr
from xlbond.sources.conformance import Verdict, compare
from xlbond.sources.importing import import_all
from xlbond.sources.outcomes import Status
from xlbond.udfs import (
    BOND_COUPON,
    BOND_NKD,
    BOND_NOMINAL,
    BOND_SCHEDULE,
    BOND_SETTLEMENT,
    BOND_YIELD,
)

pytestmark = needs_shared

MOEX = SHARED / "moex"
LISTINGS = MOEX / "listings"


@pytest.fixture(scope="module")
def february(tmp_path_factory):
    """The replies, RUONIA and the listing of 2026-02-16. Each bond is loaded once for all."""
    folder = tmp_path_factory.mktemp("february")
    outcomes = import_all(Catalog(folder), [str(MOEX / "replies"), str(MOEX / "hard")])
    assert [outcome.status for outcome in outcomes] == [Status.ADDED] * 768
    cbr.import_file(Catalog(folder), SHARED / "rates" / "ruonia.xlsx")
    listings = [MOEX / "market-2026-02-16.json", LISTINGS / "2026-02-16-hard.json"]
    outcomes = import_all(Catalog(folder), list(map(str, listings)))
    assert Status.FAILED not in {outcome.status for outcome in outcomes}
    return Catalog(folder)


@pytest.fixture
def synced(february, monkeypatch):
    monkeypatch.setenv("XLBOND_HOME", str(february.folder))


def counts(comparisons):
    verdicts = [comparison.verdict for comparison in comparisons]
    unanswered = verdicts.count(Verdict.REFUSED) + verdicts.count(Verdict.NOT_COVERED)
    return verdicts.count(Verdict.EXACT), unanswered, verdicts.count(Verdict.WRONG)


def in_the_manual(figures):
    return "| {} | {} | {} |".format(*figures) in (ROOT / "docs" / "market.md").read_text("utf-8")


def test_a_listing_that_was_not_imported(february):
    accrued = compare(february, LISTINGS / "2026-02-21.json").accrued
    exact, _, wrong = counts(accrued)
    assert (exact >= 0.9 * len(accrued), wrong) == (True, 0)
    assert in_the_manual(counts(accrued))
    assert f"exact for {exact}" in re.sub(r"\s+", " ", (ROOT / "README.md").read_text("utf-8"))


def test_the_listing_of_two_years_before(february):
    result = compare(february, LISTINGS / "2024-02-15.json")
    assert in_the_manual(counts(result.accrued)) and in_the_manual(counts(result.yields))
    manual = (ROOT / "docs" / "market.md").read_text("utf-8")
    wrong = [row.secid for row in result.accrued + result.yields if row.verdict is Verdict.WRONG]
    assert [secid for secid in wrong if secid.removeprefix("RU000A") not in manual] == []


def test_the_yields_of_the_imported_listing(february):
    assert in_the_manual(counts(compare(february, MOEX / "market-2026-02-16.json").yields))


def test_a_brokers_figures_five_months_later(february):
    find, figures = february.find, [0, 0, 0]
    for row in records(csv_rows(LISTINGS / "broker-2026-07-27.csv")):
        if theirs := half_up(Decimal(row["accrued"])):
            ours = attempt(lambda name: find(name).bond().accrued(day("2026-07-27")), row["secid"])
            figures[1 if isinstance(ours, BondError) else 0 if ours == theirs else 2] += 1
    assert figures[2] == 0
    assert in_the_manual(figures)


@pytest.mark.parametrize(
    ("isin", "on", "accrued"),
    [
        ("RU000A10BV71", "17.02.2026", 0.97),
        ("RU000A107CX7", "16.02.2024", 22.67),
        ("RU000A105XA5", "25.02.2026", 50.26),
        ("RU000A101RZ3", "25.02.2026", 30.88),
        ("RU000A101DB4", "25.02.2026", 3.10),
        ("RU000A107VV1", "25.02.2026", 16.58),
        ("RU000A10AXZ7", "25.02.2026", 17.67),
        ("SU52002RMFS1", "17.02.2026", 1.51),
        ("RU000A102RC0", "25.02.2026", 0),
    ],
)
def test_accrued_under_each_convention(synced, isin, on, accrued):
    assert BOND_NKD(isin, on) == accrued


def test_the_other_worked_examples(synced):
    assert [BOND_COUPON("RU000A10CTH9", 2), BOND_COUPON("RU000A10AXK9", 11)] == [0.94, 8.55]
    assert BOND_COUPON("RU000A102QL3", 1) == 2337.33
    assert BOND_NOMINAL("SU52002RMFS1", "17.02.2026") == 1692.74
    assert refused(BOND_NKD("RU000A10CKS5", "27.07.2026"), "#N/A", "not known yet")
    assert refused(BOND_NKD("RU000A0JVM32", "25.02.2026"), "#N/A", "45.02", "45.06")
    assert refused(BOND_NKD("RU000A10A810", "31.12.2025"), "#N/A", "30/360")
    named = card(based_on="RU000A10A810", accrual="30E/360")
    assert BOND_NKD(named, "31.12.2025") == 870.83  # 200,000 × 4.75% × 33 / 360
    assert BOND_SETTLEMENT("RU000A108G88", "25.02.2026", 10) == 100
    dates = {row["end"]: row["record date"] for row in records(BOND_SCHEDULE("RU000A106JX4"))}
    assert dates[day("2027-01-08")] == day("2026-12-30")


def test_yields_at_a_doubled_put_and_at_a_price_of_90(february, synced):
    yields = compare(february, LISTINGS / "2026-02-16-hard.json").yields
    (doubled,) = (row for row in yields if row.secid == "RU000A10BJL4")
    assert (doubled.verdict, round(doubled.ours, 2)) == (Verdict.EXACT, Decimal("23.63"))
    # Bought for 905.30 and 3.64 of accrued, and put 16 days later for 900.
    at_90 = 100 * (900 / 908.94) ** (365 / 16) - 100
    assert BOND_YIELD("RU000A109TG2", "17.02.2026", 90.53) == pytest.approx(at_90)


def test_a_yield_runs_to_the_put_that_lay_ahead_then(synced):
    bought = ("RU000A0JX2F6", "16.02.2024", 100)
    assert BOND_YIELD(*bought) == BOND_YIELD(*bought, "25.06.2024")


def test_a_slice_is_merged_by_its_end_dates(cli):
    whole, part = (
        MOEX / "other" / f"SU29010RMFS4.{name}.json" for name in ("bondization", "slice")
    )
    cli("import", whole)
    before = BOND_SCHEDULE("SU29010RMFS4")
    assert cli("import", part).exit_code == 0
    assert BOND_SCHEDULE("SU29010RMFS4") == before


def test_future_zero_repayments(cli):
    cli("import", SHARED.parent / "cases" / "replies" / "future-zero-repayments")
    assert refused(BOND_NKD("RU000TEST101", "27.07.2026"), "#N/A", "not known yet")
