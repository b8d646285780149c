"""The lines about an issue's names, nominal, size, currency, start, maturity and day count."""

import re
from collections.abc import Callable
from datetime import date

from xlbond.core.basics.calendars import Unit
from xlbond.core.terms import AccrualRule
from xlbond.inputs import kinds
from xlbond.inputs.cards.statement import Statement
from xlbond.inputs.cells import shown
from xlbond.inputs.units import Measure

_LARGEST_USUAL_NOMINAL = 1_000_000


def _nominal(said: Statement) -> None:
    """The nominal "of the issue" may be its volume."""
    said.refuse("unknown CURRENCY", "MONEY|NUMBER unknown")
    said.type_numbers("MONEY", kinds.MONEY)
    heading = str(said.line.filled[0]).lower()
    is_of_all = re.search("выпуск|эмисси|займ|всех|issue", heading) and not re.search(
        "обл|бумаг|bond", heading
    )
    is_left = said.label.take("current remainder") or said.whens
    currencies = [said.unit.currency if said.unit else None, *said.take("CURRENCY")]
    for amount, currency in said.take("MONEY"):
        currencies.append(currency)
        if is_of_all and amount > _LARGEST_USUAL_NOMINAL:
            said.say("money_volume", amount)
        elif is_left:
            said.say("nominal_now", amount, said.whens)
        else:
            said.set("nominal", amount)
    for count in said.take("PIECES"):
        said.say("size", kinds.COUNT.read(count))
    for currency in filter(None, currencies):
        said.is_paid_in(currency)
        if currency != "RUB":
            said.set("currency", currency)
    said.label.take("at_par after" if is_left else "at_par")
    said.whens = []


def _size(said: Statement) -> None:
    """ "Объём выпуска" is as often money as a number of bonds."""
    if said.is_in(Measure.MONEY) or (
        said.label.has("sum nominal at_par") and not said.label.has("count")
    ):
        said.type_numbers("MONEY", kinds.MONEY)
    elif said.is_in(Measure.PIECES) or not said.label.has("volume size"):
        said.type_numbers("PIECES", kinds.COUNT)
    for number in said.take("NUMBER"):
        is_money = re.search(r"[.,]00$|млрд|bn|\d{3} ?млн", str(number))
        said.say("money_volume" if is_money else "volume", said.number(number, kinds.COUNT))
    said.take("at_par")
    is_outstanding = said.label.has("circulation") or said.label.take("current remainder")
    for name, values in (("size", said.take("PIECES")), ("money_volume", said.take("MONEY"))):
        for value in values:
            figure = kinds.COUNT.read(value) if name == "size" else said.money(value)
            said.say(f"outstanding_{name}" if is_outstanding else name, figure)


def _currency(said: Statement) -> None:
    is_of_payments = said.has("payment accrual") and not said.label.has("nominal")
    said.take("or current")
    said.refuse("unknown CURRENCY")
    named = said.take("CURRENCY")
    if not named and not is_of_payments:
        named = [kinds.CURRENCY.read(said.line.filled[1])]
    for currency in named:
        if currency == "RUB" and (is_of_payments or named[0] != "RUB"):
            said.say("paid_in_roubles", said.has("exchange"))
        elif is_of_payments:
            said.is_paid_in(currency)
        else:
            said.set("currency", currency)


def _start(said: Statement) -> None:
    """Trading may start after the placement, and a settlement may be that of a later purchase."""
    is_accrual = said.label.has("start from") and not said.label.has("circulation trading")
    name = "placement_date" if said.has("placement") or is_accrual else "other_start"
    said.whens = [when for when in said.whens if when.value != (1,)]
    for day in [*said.take("DATE"), *(first for first, _ in said.take("RANGE"))]:
        said.say(name, day)


def _maturity(said: Statement) -> None:
    is_time_left = said.label.has("for_life") or said.label.take("until remainder")
    if is_time_left and said.time is Unit.YEARS:
        said.take("NUMBER")  # A bond's page gives it as 1,8.
    said.refuse("partial")
    said.type_numbers("AGE")
    for start, end in said.take("RANGE"):
        said.say("other_start", start)
        said.say("maturity", end)
    moments = [*said.take("DATE AGE SPAN"), *(day for days in said.take("DAYS") for day in days)]
    is_the_first = said.label.has("start") and not said.label.has("end")  # Of several repayments.
    for moment in moments:
        if isinstance(moment, date):
            said.say("payday" if is_the_first else "maturity", moment)
        else:
            said.say("time_left" if is_time_left else "maturity", moment)
    for numbers in [
        *said.take("COUPONS"),
        *(when.value for when in said.whens if when.tag == "COUPONS"),
    ]:
        if numbers[1:]:
            raise said.not_understood()  # The nominal is then repaid in parts.
        said.say("count", numbers[0])
    if said.take("bullet AT_END"):
        said.say("absent", "repayments")
    if any(share != 100 for share in said.take("PERCENT")):
        raise said.not_understood([])
    said.take("at_par LAST remainder day or until")
    said.whens = [when for when in said.whens if when.tag not in ("LAST", "AT_END", "COUPONS")]


def _basis(said: Statement) -> None:
    """Interest accrues by the rate over 365 days, unless the card names another rule."""
    said.take("day year daily")
    if not said.has("BASIS"):
        said.refuse("unknown", "sum|size")
    rules, numbers = (
        said.take("BASIS"),
        [*said.take("NUMBER"), *(span.count for span in said.take("SPAN"))],
    )
    said.take("TIMES" if rules else "")
    for text in rules or map(shown, numbers):
        if "365" not in text:
            said.set("accrual", kinds.ACCRUAL.read(text.replace(" ", "")))
        elif said.has("accrued day_count"):
            said.set("accrual", AccrualRule.RATE)


def _accrued(said: Statement) -> None:
    """A bond's page gives the accrued interest of some day."""
    said.take("current MONEY NUMBER DATE daily")
    said.whens = []


def _quote(said: Statement) -> None:
    is_of_the_market, said.whens = said.whens or said.label.take("current last"), []
    if not is_of_the_market and not said.label.has("unknown"):
        said.say("quote")
    if not said.take("PERCENT NUMBER MONEY"):
        raise said.not_understood()


READERS: dict[str, Callable[[Statement], None]] = {
    "nominal": _nominal,
    "size": _size,
    "currency": _currency,
    "start": _start,
    "maturity": _maturity,
    "basis": _basis,
    "accrued": _accrued,
    "quote": _quote,
}
