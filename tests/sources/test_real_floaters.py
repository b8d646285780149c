"""Floaters against the exchange's replies and listings. The rules were chosen on this data."""

import json
from collections import Counter
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from functools import cache

import pytest

from tests.support.examples import SHARED, card, csv_rows, day, needs_shared, records, refused
from xlbond.catalog import Catalog
from xlbond.core import Bond, BondError, Index
from xlbond.core.basics.errors import attempt
from xlbond.core.coupons.readings import readings_of
from xlbond.exchange.conventions import terms_of
from xlbond.exchange.reading import facts_of
from xlbond.exchange.replies import add_reply, read_blocks
from xlbond.sources import cbr
from xlbond.udfs import BOND_COUPON, BOND_EXPLAIN, BOND_NKD

pytestmark = needs_shared

MOEX = SHARED / "moex"
UNFORETOLD = {
    ("RU000A109791", 11): "Restructured: the period was prolonged to 210 days, at 0.1%.",
    ("RU000A109B82", 14): "The spread fell from 5.5 to 4.5 for good, with no offer listed.",
    ("RU000A109E71", 4): "Three coupons were rounded daily, and all later ones once.",
}
"""The misses that are changes of terms, by issue and coupon."""


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rates")
    cbr.import_file(Catalog(folder), SHARED / "rates" / "ruonia.xlsx")
    return Catalog(folder).market


@pytest.fixture(scope="module")
def floaters():
    """The facts of each floater, by its SECID."""
    replies = {}
    for path in sorted([*MOEX.glob("replies/*.json"), *MOEX.glob("hard/*.json")]):
        add_reply(replies, read_blocks(path.read_bytes()), str(path))
    found = (facts_of(first) for first, *_ in replies.values())
    return {f.text("SECID"): f for f in found if getattr(attempt(terms_of, f), "index", None)}


@pytest.fixture(scope="module")
def bond_of(floaters, market):
    """A floater's formula is fitted once, for all the listings."""
    return cache(lambda secid: Bond(terms_of(floaters[secid]), market))


def described(facts, benchmark, spread):
    """The February replies name no benchmark, as later ones do."""
    stated = {"COUPON_BENCHMARK": benchmark, "COUPON_BENCHMARK_SPREAD": str(spread)}
    return replace(facts, description=facts.description | stated)


def at_the_start_of(facts, number):
    """The reply as it would have been on the first day of that coupon, but without its rate."""
    as_of = facts.coupons[number - 1].start
    rows = [replace(row, as_of=as_of) for row in facts.coupons]
    rows[number - 1 :] = [replace(row, rate=None, amount=None) for row in rows[number - 1 :]]
    return replace(facts, as_of=as_of, coupons=tuple(rows))


def coupon_of(facts, number, market):
    return attempt(lambda: Bond(terms_of(facts), market).coupon(number).amount)


def accrued_of(facts, on, market):
    return attempt(lambda: Bond(terms_of(facts), market).accrued(day(on)))


@pytest.mark.parametrize(
    ("secid", "on", "accrued"),
    [
        ("SU29028RMFS6", "2026-02-25", "14.59"),
        ("RU000A109S91", "2026-02-25", "10.29"),
        ("RU000A109QN4", "2026-02-25", "14.76"),
        ("RU000A1075J3", "2026-02-25", "13.58"),
        ("RU000A10A554", "2026-02-17", "18.41"),
    ],
)
def test_each_convention_gives_the_exchanges_figure(floaters, market, secid, on, accrued):
    assert accrued_of(floaters[secid], on, market) == Decimal(accrued)


def test_the_ruonia_index_plus_a_spread_is_described_or_stated_but_not_fitted_on_two_coupons(
    floaters, market, cli
):
    facts = floaters["RU000A10C6S0"]
    assert isinstance(accrued_of(facts, "2026-02-25", market), BondError)
    assert accrued_of(described(facts, "RUONIA_IND", 1.75), "2026-02-25", market) == Decimal(
        "13.79"
    )
    cli("rates", "import", SHARED / "rates" / "ruonia.xlsx")
    cli("import", *MOEX.glob("replies/RU000A10C6S0.*"))
    stated = card(based_on="RU000A10C6S0", index="RUONIA", spread=1.75, compounded="yes")
    assert BOND_NKD(stated, "25.02.2026") == 13.79
    assert "compounded RUONIA + 1.75%" in dict(BOND_EXPLAIN(stated, "25.02.2026"))["formula"]


def test_a_benchmark_that_stood_still_does_not_prove_a_daily_formula(floaters, market):
    facts = described(floaters["RU000A107DP1"], "RREFKEYR", 1.15)
    predicted = coupon_of(at_the_start_of(facts, 19), 19, market)
    assert isinstance(predicted, BondError) or predicted == Decimal("18.21")


@pytest.mark.parametrize("case", ["rate-copied-forward", "spread-past-a-put"])
def test_a_forecast_is_refused(cli, case):
    folder = SHARED.parent / "cases" / "replies" / case
    assert cli("import", folder).exit_code == 0
    (isin,) = {
        row["isin"] for row in read_blocks((folder / "bondization.json").read_bytes())["coupons"]
    }
    assert isinstance(BOND_NKD(isin, "25.02.2026"), float)
    assert refused(BOND_NKD(isin, "27.07.2026"), "#N/A")


def test_the_future_rows_of_ofz_29010_are_copies(cli):
    cli("import", MOEX / "other" / "SU29010RMFS4.bondization.json")
    assert BOND_NKD("SU29010RMFS4", "25.02.2026") == 36.71
    assert BOND_COUPON("SU29010RMFS4", 24) == 82.72
    assert refused(BOND_NKD("SU29010RMFS4", "25.02.2027"), "#N/A", "not set")


def test_the_derived_index_is_the_one_that_the_bank_of_russia_publishes(market):
    rows = csv_rows(SHARED / "rates" / "ruonia-index.csv")[1:]
    published = {datetime.strptime(row[0], "%m/%d/%y").toordinal(): float(row[1]) for row in rows}
    first, last = day("2021-01-11").toordinal(), day("2026-03-11").toordinal()
    readings = readings_of(market.series(Index.RUONIA), market.calendars.working)
    levels = readings.levels(first, last)
    ours = [level / levels[0] for level in levels]
    theirs = [published[each] / published[first] for each in range(first, last + 1)]
    assert ours == pytest.approx(theirs, rel=1e-11)


def listed(name):
    table = json.loads((MOEX / name).read_text("utf-8"), parse_float=Decimal)["securities"]
    rows = records([table["columns"], *table["data"]])
    return {(r["SECID"], r["SETTLEDATE"], r["ACCRUEDINT"]) for r in rows if r["FACEUNIT"] == "SUR"}


def brokers():
    rows = records(csv_rows(MOEX / "listings" / "broker-2026-07-27.csv"))
    return {(row["secid"], "2026-07-27", Decimal(row["accrued"])) for row in rows}


@pytest.mark.parametrize(
    ("name", "exact_at_least"),
    [("listings/2026-02-21.json", 90), ("listings/2024-02-15.json", 15), ("broker", 1)],
)
def test_no_published_accrued_of_a_floater_is_answered_wrongly(
    floaters, bond_of, name, exact_at_least
):
    def accrued(secid, on):
        return bond_of(secid).accrued(day(on))

    figures = [
        (secid, theirs, attempt(accrued, secid, on))
        for secid, on, theirs in (brokers() if name == "broker" else listed(name))
        if secid in floaters and theirs
    ]
    answered = [each for each in figures if not isinstance(each[2], BondError)]
    print(f"{name}: {len(answered)} answered, {len(figures) - len(answered)} refused")
    assert [each for each in answered if each[1] != each[2]] == []
    assert len(answered) >= exact_at_least


def test_a_paid_coupon_is_predicted_from_the_earlier_ones_or_refused(floaters, market):
    counts, wrong = Counter(), []
    for secid, facts in floaters.items():
        for number, row in enumerate(facts.coupons, start=1):
            if not row.amount or row.end > day("2026-02-20"):
                continue
            predicted = coupon_of(at_the_start_of(facts, number), number, market)
            counts["refused" if isinstance(predicted, BondError) else "answered"] += 1
            if not isinstance(predicted, BondError) and predicted != row.amount:
                wrong.append((secid, number, str(predicted), str(row.amount)))
    print(f"{len(floaters)} floaters: {dict(counts)}, wrong: {len(wrong)}", *wrong, sep="\n")
    assert counts["answered"] > 500
    unexplained = [miss for miss in wrong if miss[:2] not in UNFORETOLD]
    assert len(unexplained) < 0.005 * counts["answered"]
