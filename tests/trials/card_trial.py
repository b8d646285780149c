"""Holds a card against the bond that its answer describes, which is worked out here.

    start=15.01.2026 periods=1x120,11x91 rates=1-4:16.5,5-8:15 repaid=9-12:25 puts=8@18.01.2028

A coupon that `rates` leaves out must have no amount, or follow the `formula`, such as `key+2.5`
with its `lag=7` or `fixing=5wd`. A put or a call is `COUPON@DATE:PRICE`, with the parts that the
card gives. `nominal` is 1000 and `currency` RUB unless they are given; `size` and `basis=30/360`
are optional.
"""

import re
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

from dateutil.relativedelta import relativedelta

from tests.trials.cases import Outcome, day, grid
from xlbond.catalog import open_catalog, read_card
from xlbond.core import BondError
from xlbond.core.terms import required


def ends_of(answer):
    """The start, and then the end of each period."""
    ends = [day(answer["start"])]
    for run in answer["periods"].split(","):
        count, length = run.split("x")
        step = relativedelta(months=int(length[:-1])) if "m" in length else timedelta(int(length))
        ends += [ends[-1] + step * number for number in range(1, int(count) + 1)]
    return ends


def by_coupon(text, count):
    figures = {}
    for run in filter(None, text.split(",")):
        numbers, _, figure = run.rpartition(":")
        bounds = [int(number) for number in (numbers or f"1-{count}").split("-")]
        figures |= dict.fromkeys(range(bounds[0], bounds[-1] + 1), Decimal(figure))
    return figures


def coupons_of(answer):
    """The end, the nominal and the amount of each. The amount is None where no rate is set."""
    ends = ends_of(answer)
    rates, repaid = (by_coupon(answer.get(key, ""), len(ends) - 1) for key in ("rates", "repaid"))
    nominal = left = Decimal(answer.get("nominal", 1000))
    for number, (start, end) in enumerate(pairwise(ends), start=1):
        days, year = (end - start).days, 365
        if "basis" in answer:
            days, year = 360 * (end.year - start.year) + 30 * (end.month - start.month), 360
        amount = left * rates[number] * days / year / 100 if number in rates else None
        yield end, left, amount and amount.quantize(Decimal("0.01"), ROUND_HALF_UP)
        left -= nominal * repaid.get(number, 0) / 100


def _amount(coupon):
    try:
        return coupon.amount
    except BondError:
        return None


def _schedule_faults(bond, answer):
    expected = list(coupons_of(answer))
    if (bond.coupons[0].start, len(bond.coupons)) != (day(answer["start"]), len(expected)):
        yield f"{len(bond.coupons)} coupons from {bond.coupons[0].start}"
    for coupon, (end, nominal, amount) in zip(bond.coupons, expected, strict=False):
        is_floating = amount is None and "formula" in answer
        stated = coupon.amount if amount else _amount(coupon)
        found = coupon.end, coupon.nominal, None if is_floating else stated
        if found != (end, nominal, amount):
            yield f"coupon {coupon.number}: {found}, not {end, nominal, amount}"


def _term_faults(terms, answer):
    formula = terms.index and f"{terms.index.value.split()[0]}{terms.spread.normalize():+f}"
    found = {
        "currency": terms.currency or "RUB",
        "size": str(required(terms.size, "size")) if "size" in answer else None,
        "formula": formula,
        "lag": terms.lookback and str(terms.lookback).replace(" ", ""),
        "fixing": terms.index_fixing and str(terms.index_fixing).replace(" ", ""),
    }
    expected = {"currency": "RUB"} | answer
    yield from (f"{key} is {value}" for key, value in found.items() if value != expected.get(key))


def _option_faults(bond, answer, kind):
    found = sorted(
        (option for option in bond.options if option.kind.value == kind),
        key=lambda option: option.day or bond.coupon(option.after_coupon).end,
    )
    expected = re.findall(r"(?=[\d@])(\d*)(?:@([\d.]+))?(?::([\d.]+))?", answer.get(f"{kind}s", ""))
    if len(found) != len(expected):
        yield f"{len(found)} {kind}s"
    for option, (number, date, price) in zip(found, expected, strict=False):
        if kind == "call":
            is_timed = option.day == (day(date) if date else ends_of(answer)[int(number)])
        else:
            is_timed = option.day == day(date) if date else option.after_coupon == int(number)
        if not is_timed or option.price not in ([Decimal(price)] if price else [None, 100]):
            yield f"{kind} after {option.after_coupon} on {option.day} at {option.price}"


def judge(case):
    """The outcome, and what was said or what differs."""
    try:
        bond = open_catalog().adopt(read_card(grid(case.lines))).bond()
        faults = [
            *_schedule_faults(bond, case.answer),
            *_term_faults(bond.terms, case.answer),
            *_option_faults(bond, case.answer, "put"),
            *_option_faults(bond, case.answer, "call"),
        ]
    except BondError as error:
        return Outcome.REFUSED, str(error)
    return Outcome.MISREAD if faults else Outcome.READ, "; ".join(faults[:3])
