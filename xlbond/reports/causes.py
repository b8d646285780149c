"""The usual mistakes behind a break.

One is named only if it can happen to that bond, and gives their figure exactly.
"""

from calendar import isleap
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial

from xlbond.core import BondError, Payment, Trading
from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import from_kopecks, half_up
from xlbond.core.coupons.accrual import Thirty360, at_rate, pro_rata
from xlbond.reports.question import Question, unrounded_parts
from xlbond.reports.statement import SumKind

_Mistakes = Iterator[tuple[Text, Callable[[], Decimal | Fraction]]]
"""Each mistake, with the amount per bond that it leads to."""


def causes(question: Question, quantity: int, theirs: Decimal, rate: Decimal) -> list[Text]:
    """`rate` turns the bond's currency into theirs."""
    if theirs and half_up(question.answer * rate) == theirs and quantity > 1:
        return [Text("the amount of one bond, not of the position")]
    found: dict[str, Text] = {}
    units = Fraction(rate) * quantity
    for cause, per_bond in _mistakes(question, is_many=abs(units) != 1):
        amount = attempt(per_bond)
        if not isinstance(amount, BondError) and half_up(Fraction(amount) * units) == theirs:
            found[str(cause)] = cause
    return list(found.values())


def _mistakes(question: Question, *, is_many: bool) -> _Mistakes:
    bond, day = question.bond, question.day
    if question.paid:
        yield from _of_a_payment(question.paid, question.kind)
    if question.kind is SumKind.REPAYMENT:
        return
    settles_flat = question.is_trade and day >= (bond.terms.settles_flat_from or date.max)
    if not question.paid and (settles_flat or bond.terms.trades is Trading.FLAT):
        yield Text("accrued on a bond that settles without it"), partial(bond.earned, day)
    elif not isinstance(attempt(lambda: question.coupon.nominal), BondError):
        yield from _of_interest(question, is_many=is_many)


def _of_a_payment(paid: Payment, kind: SumKind) -> _Mistakes:
    if paid.principal and paid.interest:
        yield Text("the coupon and the repayment in one sum"), lambda: known(paid.total)
    if kind is SumKind.REPAYMENT and paid.premium:
        yield Text("the premium left out"), lambda: paid.coupon.repayment


def _of_interest(question: Question, *, is_many: bool) -> _Mistakes:
    bond, coupon = question.bond, question.coupon
    day = coupon.end if question.paid else question.day
    parts = partial(unrounded_parts, coupon, day)

    def rounded(amounts: list[Fraction], factor: Fraction = Fraction(1)) -> Fraction:
        return Fraction(sum(half_up(amount * factor) for amount in amounts))

    def on_day(other: date) -> Fraction:
        return rounded(unrounded_parts(coupon, other))

    if is_many:
        on_total = Text("rounded on the total instead of per bond")
        yield on_total, lambda: sum(parts(), Fraction())
        yield on_total, lambda: rounded(parts()[:-1]) + parts()[-1]
    for shifted, cause in (
        (day + DAY, Text("a day out: one too many")),
        (day - DAY, Text("a day out: one too few")),
    ):
        if shifted >= coupon.start:
            yield cause, partial(on_day, shifted)
        if not question.paid:
            yield cause, partial(bond.accrued, shifted)
    meets_leap_year = any(map(isleap, range(coupon.start.year, coupon.end.year + 1)))
    if meets_leap_year and not isinstance(coupon.accruals[0], Thirty360):
        leap, leap_year = Fraction(365, 366), Text("366 days in the year")
        yield leap_year, lambda: rounded(parts(), leap)
        yield leap_year, lambda: rounded(parts()[:-1]) + rounded(parts()[-1:], leap)
    for terms in question.entry.issue.editions[:-1]:
        edition = terms.edition_date or Text("original")
        old = Text("an old edition of the terms ({edition})", edition=edition)
        yield old, partial(_under, question, terms.edition_date or date.min)
    initial = bond.terms.nominal or 0
    if 0 < coupon.nominal < initial and not bond.terms.linked_nominal:
        unamortised = Fraction(initial) / Fraction(coupon.nominal)
        yield Text("amortisation missed"), lambda: rounded(parts(), unamortised)
    if not question.paid:
        yield (
            Text("the other accrual rule: a share of the coupon"),
            lambda: from_kopecks(
                pro_rata(coupon.start, coupon.end, coupon.amount).kopecks(day.toordinal())
            ),
        )
    if len(coupon.rates) == 1 and (rate := coupon.rates[0]) is not None:
        yield (
            Text("the other accrual rule: by the rate"),
            lambda: from_kopecks(
                at_rate(coupon.start, coupon.nominal, rate).kopecks(day.toordinal())
            ),
        )


def _under(question: Question, terms_date: date) -> Decimal:
    """A coupon that an edition moved is known to the old one by its number."""
    old = question.entry.bond(terms_date)
    return old.coupon(question.coupon.number).amount if question.paid else old.accrued(question.day)
