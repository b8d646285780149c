"""What a card must not do: say nothing, contradict itself, or take another bond's place."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from xlbond.catalog.entry import Entry
from xlbond.core import BadInputError, Bond, Issue, MissingDataError, Terms
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import ZERO, percent_of
from xlbond.core.contract.options import PAR
from xlbond.core.contract.rate_rules import RATE_TERMS
from xlbond.core.editions.items import differing, items_of
from xlbond.inputs.words import fold, hint, nearest

NAMES = frozenset({"code", "name", "aliases", "isin", "registration number"})
"""The items by which an issue is found."""
_ROUNDING = Decimal("0.5")
"""In percent: what rounded shares, such as 12 of 8.33%, may leave to the last repayment."""


def check_has_terms(card: Issue, *, is_addition: bool) -> None:
    """A further name is something to add to an issue, but names alone make none."""
    said = {item for amendment in card.amendments for item in items_of(amendment.terms)}
    said.update(item for amendment in card.amendments for item in amendment.withdrawn)
    said -= {"code", "edition date"}
    if not card.based_on:
        said -= NAMES if is_addition else NAMES | {"note", "issuer"}
    if not said:
        raise BadInputError("the card has no terms; it needs labels with their values beside them")


def check_meant(card: Terms) -> None:
    """Figures that are well formed, and are likelier a slip in their unit than a term."""
    if (card.call_premium or 0) >= PAR:
        raise BadInputError("the call's premium is what its price exceeds 100% by; correct it")
    count = sum(run.count for run in card.periods)
    repaid = {
        coupon.number: coupon.repayment or percent_of(card.nominal, coupon.amortisation or ZERO)
        for coupon in card.coupons
        if card.nominal
    }
    if card.nominal and repaid.get(count) and not card.open_ended:
        left = card.nominal - sum(repaid.values())
        if left > percent_of(card.nominal, _ROUNDING):
            raise BadInputError(
                "the repayments leave {left} after the last coupon; correct them, or their unit",
                left=left,
            )


def check_takes_effect(base: Entry, card: Issue, entry: Entry) -> None:
    """No term of an addition is passed over. `entry` is the base with the card."""
    first = card.amendments[0].terms
    withdrawn = card.amendments[0].withdrawn
    if absent := [item for item in withdrawn if item not in items_of(base.terms)]:
        raise BadInputError(
            "there is no '{item}' to withdraw{hint}; name the label that states it",
            item=absent[0],
            hint=hint(nearest(absent[0], items_of(base.terms))),
        )
    if first.edition_date:
        _check_not_overruled(base.issue, first, first.edition_date)
    if (
        first.rate is None
        or first.edition_date
        or not isinstance(bond := attempt(entry.bond), Bond)
    ):
        return
    own = [c for c in entry.terms.coupons if (c.rate, c.amount) != (None, None)]
    if len(own) == len(bond.schedule.periods) and all(c.rate != first.rate for c in own):
        raise BadInputError(
            "the rate {rate} would change nothing, since every coupon has its own; name the "
            "coupons in the table, or give the 'edition date' from which it holds",
            rate=first.rate,
        )


def _check_not_overruled(issue: Issue, edition: Terms, day: date) -> None:
    """A correction of a later edition holds for the whole life, and would undo an earlier one."""
    for amendment, terms in issue.steps:
        if amendment.day is None and (terms.edition_date or date.min) > day:
            stated = (name for name in RATE_TERMS if getattr(amendment.terms, name) is not None)
            if any(stated) and any(getattr(edition, name) is not None for name in RATE_TERMS):
                raise BadInputError(
                    "the rate was corrected for the whole life after the edition of {later}, "
                    "which would undo this one; name the coupons in the table instead",
                    later=terms.edition_date,
                )


def check_consistent(entry: Entry) -> None:
    """Terms may be left open, but may not contradict each other."""
    since, bond = entry.terms.edition_date, attempt(entry.bond)
    if since and isinstance(bond, Bond) and bond.is_complete and since > bond.end:
        raise BadInputError("the edition of {day} is later than the bond's end", day=since)
    for check in (lambda: entry.bond().options, entry.range_note):
        outcome = attempt(check)
        if not isinstance(outcome, MissingDataError):
            known(outcome)


def check_same_bond(saved: Entry, card: Terms) -> None:
    for label, old, new in (
        ("isin", saved.terms.isin, card.isin),
        ("registration number", saved.terms.registration_number, card.registration_number),
        # Many issuers have a БО-01, so a card known only by its name must agree in more.
        (
            "placement date",
            saved.terms.placement_date,
            card.nominal and not card.code and card.placement_date,
        ),
    ):
        if old and new and fold(str(old)) != fold(str(new)):
            raise BadInputError(
                "{issue} is another bond: its {label} is {old}, and the card's is {new}; give the "
                "card a 'code' of its own or, to correct a mistake, open {issue} as a card",
                issue=saved.name,
                label=Text.of(f"'{label}'"),
                old=old,
                new=new,
            )


def check_opened_card(saved: Entry, old: Terms, new: Terms) -> None:
    """An opened card may correct an ISIN. With other changes too, it is another bond's copy."""
    if set(differing(items_of(old), items_of(new))) - NAMES:
        check_same_bond(saved, replace(new, nominal=None))


def check_keeps_editions(saved: Entry, card: Terms) -> None:
    first = saved.issue.editions[0].edition_date or date.min
    if card.edition_date and card.edition_date > first and card.nominal:
        raise BadInputError(
            "a whole card dated {day} would replace the earlier terms of {issue}, paid coupons "
            "included; put the changes under 'next edition', or in a card 'based on' {issue}",
            day=card.edition_date,
            issue=saved.name,
        )
