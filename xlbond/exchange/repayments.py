"""The exchange's repayments: which are facts, and which are only its forecasts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import takewhile

from xlbond.core.basics.money import KOPECK
from xlbond.exchange.facts import PAGE, Facts, RepaymentRow
from xlbond.exchange.schedule import UnsupportedError
from xlbond.inputs.numbers import read_published


@dataclass(frozen=True)
class Repayments:
    amounts: dict[date, Decimal]
    """Without the last one, which is whatever is left."""
    repaid_on: date | None = None
    known_through: date | None = None
    """Later ones are not decided yet."""
    listed_before: date = date.max
    """Later ones are cut off, or not published."""


def repayments_of(facts: Facts, nominal: Decimal) -> Repayments:
    rows = list(facts.repayments or ())
    if is_securitisation(facts) and (through := _known_through(facts, rows, nominal)):
        past = {row.day: row.amount for row in rows if row.day <= through and row.amount}
        cut = len(rows) % PAGE == 0 and rows and rows[-1].day <= through
        if cut:
            return Repayments(past, listed_before=rows[-1].day + timedelta(1))
        if sum(past.values()) < nominal:
            return Repayments(past, known_through=through)
    while rows and rows[-1].amount == 0:  # A zero may follow the full repayment.
        rows.pop()
    amounts = {row.day: row.amount for row in rows if row.amount is not None}
    if unknown := [row.day for row in rows if row.amount is None]:
        return Repayments(amounts, listed_before=unknown[0])
    if repays_all(rows, nominal):
        last, _ = amounts.popitem()  # Whatever its label, the last one is the rest.
        return Repayments(amounts, repaid_on=last)
    if not rows:
        return Repayments({})
    if sum(amounts.values()) < nominal and len(facts.repayments or ()) % PAGE == 0:
        return Repayments(amounts, listed_before=rows[-1].day + timedelta(1))
    raise UnsupportedError("the published repayments do not add up to the nominal")


def repays_all(rows: Sequence[RepaymentRow], nominal: Decimal) -> bool:
    """Each repayment is rounded, so their sum may be a kopeck out for each."""
    if any(row.amount is None for row in rows):
        return False
    shortfall = nominal - sum(row.amount or 0 for row in rows)
    return abs(shortfall) <= min(len(rows) * KOPECK, nominal / 1000)


def is_securitisation(facts: Facts) -> bool:
    """Whether it repays whatever its pool of loans has paid, which nobody knows beforehand."""
    words = " ".join(map(facts.text, ("ISSUENAME", "SECSUBTYPE"))).lower()
    amounts = [row.amount for row in facts.repayments or ()]
    # Companies that finance one project pledge claims too, but repay by a fixed schedule.
    is_project = facts.text("ISCONCESSIONAGREEMENT") == "1" or "СОПФ" in facts.text("SHORTNAME")
    if re.search(r"ипотечн\w* покрыти", words) or (
        re.search(r"денежн\w* требовани", words) and not is_project
    ):
        return True
    if 0 in amounts[:-1] and any(
        row.amount == 0 and row.day > (row.as_of or date.min) for row in facts.repayments or ()
    ):
        return True
    uneven = {amount for amount in amounts[:-1] if amount and amount % Decimal("0.5")}
    may_be_pooled = "залог" in words or not facts.text("ISSUENAME")
    return may_be_pooled and (len(uneven) > 1 or (len(uneven) == 1 and amounts.count(*uneven) == 1))


def _known_through(facts: Facts, rows: list[RepaymentRow], nominal: Decimal) -> date | None:
    dates = [row.as_of for row in rows if row.as_of] or list(filter(None, [facts.as_of]))
    if dates:
        unpublished = [row.day for row in rows if row.amount is None]
        forecasts = [row.day for row in rows if row.day > (row.as_of or max(dates))]
        return min([max(dates), *(day - timedelta(1) for day in forecasts + unpublished)])
    # A reply without a date still shows how much had been repaid when it was made.
    left, through = nominal, facts.coupons[0].start if facts.coupons else None
    listed = facts.quotes[-1].nominal if facts.quotes else None
    today = facts.value("FACEVALUE", read_published) or listed or nominal
    for row in takewhile(lambda row: row.amount is not None, rows):
        if row.amount and left - row.amount >= today:
            left, through = left - row.amount, row.day
    return through
