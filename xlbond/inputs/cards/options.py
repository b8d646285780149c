"""Each put and call, from all the lines that speak of it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from xlbond.core.basics.errors import BadInputError
from xlbond.core.contract.options import LATEST_PURCHASE, PAR
from xlbond.core.terms import OfferKind
from xlbond.inputs.cards import periods, timing
from xlbond.inputs.cards.draft import Part, Said, contradiction


def settle_kind(part: Part) -> None:
    """After "Тип оферты: call", the card's "оферта" is the issuer's right."""
    if part.all("puts_are_calls"):
        part.said["call"] = part.all("call") + part.said.pop("put", [])
        part.said["promised"] = [said for said in part.all("promised") if said.value != "put"]


def _days(said: Said) -> list[date]:
    return [when.value for when in said.whens if when.tag == "DATE"]


def _price(part: Part, said: Said, kind: str) -> Decimal | None:
    """Its own, or else the one that a line gives for all the offers of the kind."""
    general = {each.value for each in part.all(kind) if not each.whens}
    if said.value is None and len(general) > 1:
        raise BadInputError("give an offer's price with its date, in the table of offers")
    price: Decimal | None = next(iter(general), None) if said.value is None else said.value
    return price


def settle_put(part: Part, said: Said) -> None:
    """A put that follows a period is at par. Any other has only the price that the card gives."""
    values, price, days = part.section.values, _price(part, said, "put"), _days(said)
    others = tuple(when for when in said.whens if when.tag != "DATE")
    named = timing.coupons_of(part, replace(said, whens=others)) if others else ()
    dated = [day for each in part.all("put") for day in _days(each)]
    if price not in (None, PAR) and not dated:
        raise BadInputError("give an offer's price with its date, in the table of offers")
    followed = [_coupon_before(part, day) for day in days]
    if named and days and set(followed) != set(named):
        raise BadInputError("the put's date does not follow that coupon; correct one of them")
    if coupons := {*values.get("put_after_coupon", ()), *named, *filter(None, followed)}:
        values["put_after_coupon"] = tuple(sorted(coupons))
    for day, number in zip(days, followed, strict=True):
        # Of two dates after one period, the later is the purchase.
        same = [other for other in dated if number and _coupon_before(part, other) == number]
        _add_offer(part, OfferKind.PUT, max(same, default=day), price)


def _coupon_before(part: Part, day: date) -> int | None:
    ends = periods.ends(part)
    waits = {number: day - end for number, end in ends.items() if end <= day and number < max(ends)}
    return max((number for number, wait in waits.items() if wait <= LATEST_PURCHASE), default=None)


def settle_window(part: Part, said: Said) -> None:
    first, last = said.value
    rows = [row for row in part.section.tables.get("offers", []) if row["offer"] is OfferKind.PUT]
    near = [
        row for row in rows if 0 <= (row["date"] - (last or first)).days <= 2 * LATEST_PURCHASE.days
    ]
    if len(near) != 1:
        raise BadInputError("give a put's window with its date, in the table of offers")
    near[0].update(
        {name: day for name, day in (("window_start", first), ("window_end", last)) if day}
    )


def settle_call(part: Part, said: Said) -> None:
    """One call is kept as a date and a premium, and several as rows of the offers."""
    price, days = _price(part, said, "call"), _days(said)
    if len(days) < len(said.whens):
        ends, coupons = periods.ends(part), timing.coupons_of(part, said)
        if not ends.keys() >= set(coupons):
            raise BadInputError("give the date of each call, in the table of offers")
        days = [ends[number] for number in coupons if number < max(ends)]
    lines = sum(bool(each.whens) for each in part.all("call"))
    if days[1:] or lines > 1:
        for day in days:
            _add_offer(part, OfferKind.CALL, day, price)
        return
    for day in days:
        part.set("call_date", day)
    if price is not None and (days or not lines):
        part.set("call_premium", price - PAR)


def _add_offer(part: Part, kind: OfferKind, day: date, price: Decimal | None) -> None:
    """Several lines may speak of one offer."""
    rows = part.section.tables.setdefault("offers", [])
    row = next((row for row in rows if (row["offer"], row["date"]) == (kind, day)), None)
    if row is None:
        rows.append(row := {"offer": kind, "date": day})
    if price is not None and row.setdefault("price", price) != price:
        raise contradiction()
