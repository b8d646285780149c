"""Which coupons a line means by "с 5 купона", "2-й год", "до оферты" or a date."""

from datetime import date
from itertools import groupby

from xlbond.core.basics.calendars import Span
from xlbond.core.basics.errors import BadInputError
from xlbond.inputs.cards import periods
from xlbond.inputs.cards.draft import Part, Said, contradiction
from xlbond.inputs.cards.phrase import unclear
from xlbond.inputs.cards.tokens import Token


def coupons_of(part: Part, said: Said) -> tuple[int, ...]:
    """A line may say it twice over, as in "9 купон (13.04.2028)". The two must then agree."""
    whens = [when for when in said.whens if when.tag not in ("rest", "CURRENT")]
    ways = [
        {number for when in same for number in _coupons(part, when)}
        for _, same in groupby(sorted(whens, key=_way), _way)
    ]
    if not ways or any(way != ways[0] for way in ways):
        raise contradiction()
    return tuple(sorted(ways[0]))


def _way(when: Token) -> str:
    return "COUPONS" if when.tag in ("AT_END", "LAST") else when.tag


def _coupons(part: Part, when: Token) -> list[int]:
    if when.tag == "COUPONS":
        return list(when.value)
    numbers = sorted(periods.ends(part))
    puts = part.section.values.get("put_after_coupon", ())
    match when.tag:
        case "ONWARD":
            first = _ending(part, when.value) if isinstance(when.value, date) else when.value
            found = [number for number in numbers if number >= first]
        case "BETWEEN":
            found = numbers[_ending(part, when.value[0]) - 1 : _ending(part, when.value[1])]
        case "LAST":
            found = numbers[-(when.value or 1) :]
        case "AT_END":
            found = numbers[-1:]
        case "YEARS":
            found = periods.coupons_in_years(part, when.value)
        case "YEARS_ON":
            earlier = periods.coupons_in_years(part, tuple(range(1, when.value)))
            found = numbers[len(earlier) :] if earlier else []
        case "TO_PUT" | "PAST_PUT" if len(puts) == 1:
            found = numbers[: puts[0]] if when.tag == "TO_PUT" else numbers[puts[0] :]
        case "TIMED":
            found = numbers[: _ending(part, when.value)]
        case "RANGE":
            first, last = when.value
            is_from_the_start = first in (None, part.section.values.get("placement_date"))
            found = numbers[
                0 if is_from_the_start else _ending(part, first) : last and _ending(part, last)
            ]
        case "DATE" | "AGE":
            found = [_ending(part, when.value)]
        case "DAYS":
            found = [_ending(part, day) for day in when.value]
        case _:
            found = []
    if not found:
        raise unclear(when)
    return found


def _ending(part: Part, moment: date | Span) -> int:
    """The coupon whose period ends then, or whose payment a weekend puts off until then."""
    if isinstance(moment, Span):
        number = periods.coupon_reaching(part, moment)
    else:
        ends = periods.ends(part).items()
        number = next((number for number, end in ends if periods.is_paid_on(end, moment)), None)
    if not number:
        raise BadInputError(
            "none of the card's periods ends on {day}; give the day that a period ends, or the "
            "number of its coupon",
            day=moment if isinstance(moment, date) else str(moment),
        )
    return number
