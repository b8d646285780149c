"""Which sums of money a table states, judged by its other columns and by the arithmetic."""

import re
from itertools import permutations
from typing import TYPE_CHECKING

from xlbond.inputs.reader.contents import number_in
from xlbond.inputs.reader.dating import day_of_settlement
from xlbond.inputs.reader.roles import MONEY, Claim, unit_in
from xlbond.inputs.reader.stems import AS_OF, COUNT, EACH, OTHER, UNDATED

if TYPE_CHECKING:
    from xlbond.inputs.reader.columns import Columns

_INCOME = re.compile("процент|interest|начислен|accr")
_PAID = "выпла|получен|платеж|зачисл|перечисл|фиксац|pay|paid|received"
_CREDITED = "зачисл|перечисл|получен|поступ|пришло|приход|received|credit"
_CASH_SIDES = f"^(?!.*(?:дата|колич|колво|шт))(?:.*(?:{_CREDITED})|кредит|дебет|debit)"
_ANY_SUM = (
    f"^(?!.*(?:{COUNT}|{EACH}|шт|№|номер|ставка|номинал|налог|комис))"
    "(?:итог|всего|total|amt|value$|paid|payment$|proceeds|income|entitle|.*(?:сумма|выплаты|дохода|средства))"
)
_STEMS = {
    "accrued": "[нп]кд|накопл|accr|^aci",
    "coupon": "купон|coupon",
    "repayment": "погаш|аморт|redemp",
    "amount": "выплат|сумм",
}


def prove_sums(part: "Columns") -> None:
    _tell_income_from_coupon(part)
    _tell_coupon_from_accrued(part)
    _take_credit(part)
    _join_parts_of_accrued(part)
    for role in _STEMS:
        _prefer_own_currency(part, role)
        _tell_total_from_each(part, role)
    _tell_gross_from_net(part)
    _drop_terms_of_issue(part)
    _date_repayments(part)


def _tell_income_from_coupon(part: "Columns") -> None:
    """A ledger's "начисленные проценты" are accrued, unless the table speaks of paying them."""
    heading = part.heading_of("coupon")
    is_dealt = part.ranked.keys() & {"price", "side"}
    is_income = _INCOME.search(heading) or ("доход" in heading and is_dealt)
    if not is_income or part.ranked.keys() & {"accrued", "tax", "net amount", "payment kind"}:
        return
    if not (part.paying_rows() if "side" in part.ranked else _speaks_of_paying(part)):
        # The income of a period is neither a coupon nor the accrued interest.
        if not re.search("за(?:месяц|период|квартал|год)", heading):
            part.take("accrued", part.ties["coupon"])
        part.take("coupon", [])


def _speaks_of_paying(part: "Columns") -> bool:
    """So do dates that are no valuation's, unless a price stands beside them."""
    heading, dated = part.heading_of("coupon"), part.heading_of("date")
    if part.titles.has(_PAID) or re.search(_PAID, f"{heading} {dated}"):
        return True
    if not dated or "price" in part.ranked:
        return False
    is_of_one_day = len(set(part.sample.cells(part.ranked["date"][0]))) < 2
    return not (is_of_one_day and ("процентн" in heading or re.search(AS_OF, dated)))


def _tell_coupon_from_accrued(part: "Columns") -> None:
    """Under "Выплаченные купоны", a broker's "НКД" is the coupon."""
    is_alone = not part.ranked.keys() & {"coupon", "side", "payment kind", "price"}
    if is_alone and part.titles.has("^\\d*(?:выпла|погашени|получен)\\w{0,8}купон"):
        part.take("coupon", part.ties.get("accrued", []))
        part.take("accrued", [])


def _take_credit(part: "Columns") -> None:
    """Of a cash account's two sides, a payment is on the one that the bonds' rows fill."""
    if not (part.ranked.keys() & {"payment kind", "side"} or part.titles.of_payments):
        return
    sums = (part.heading_of(role) for role in part.ranked.keys() & MONEY if role != "tax")
    if all(re.search(EACH, heading) for heading in sums):
        found = part.headed(_CASH_SIDES) or part.headed(_ANY_SUM)
    else:
        found = part.ties.get("amount", [])
    paid = part.paying_rows()
    if filled := [at for at in found if any(number_in(row[at]) for row in paid)]:
        part.take("amount", filled)


def _join_parts_of_accrued(part: "Columns") -> None:
    """A ledger splits the accrued into what was paid for and what has been earned since."""
    found = part.ranked.get("accrued", [])
    if len(found) > 2 and (total := part.figures.total_among(found)) is not None:
        part.take("accrued", [total])


def _prefer_own_currency(part: "Columns", role: str) -> None:
    """Beside a column of currencies, a sum that is also given in roubles is given in that first."""
    tied = part.ties.get(role, []) if "currency" in part.ranked else []
    own = [at for at in tied if not unit_in(part.block.heading(at))]
    if own and own != tied:
        part.ties[role] = own
        part.ranked[role] = list(dict.fromkeys([*own, *part.ranked[role]]))


def _tell_total_from_each(part: "Columns", role: str) -> None:
    """Where one column times the quantity gives another, the other is the position's."""
    counts = part.chosen.get("quantity") or part.ranked.get("quantity")
    is_schedule = role == "coupon" and "date" in part.ranked and "accrued" not in part.ranked
    of_one = part.ranked.get("accrued per bond", []) if role == "accrued" else []
    if not counts or role in part.chosen or not (role in part.ranked or is_schedule or of_one):
        return
    taken = {at for found in part.chosen.values() for at in found}
    roles = {at: c.role if c else None for at, c in part.claims.items() if at not in taken}
    gross = ("amount",) if "tax" in part.ranked else ("amount", "net amount")
    plain = gross if role in ("coupon", "repayment") else ()
    named = part.headed(_STEMS[role])
    totals = [at for at in roles if roles[at] in (None, role, *plain)]
    totals += [at for at in named if roles.get(at) == OTHER]
    for each in part.ranked.get(role, of_one or named):
        for total in totals:
            if part.figures.multiplies(counts[0], each, total):
                for other in plain:
                    if part.ranked.get(other) == [total]:
                        part.take(other, [])
                part.take(role, [total])
                if role == "accrued" and not of_one:
                    part.take("accrued per bond", [each])
                return


def _tell_gross_from_net(part: "Columns") -> None:
    """Beside a tax, the lesser of two sums is what was left, and so is a sum that "arrived"."""
    if "tax" not in part.ranked or "amount" not in part.ranked:
        return
    for gross, net in permutations(part.ranked["amount"], 2):
        if part.figures.subtracts(gross, part.ranked["tax"][0], net):
            part.take("amount", [gross])
            part.take("net amount", [net])
            return
    if "net amount" not in part.ranked and re.search(_CREDITED, part.heading_of("amount")):
        part.take("net amount", part.ties["amount"])
        part.take("amount", [])


def _drop_terms_of_issue(part: "Columns") -> None:
    """Nothing has accrued on a coupon's day, so a coupon beside the accrued describes the issue."""
    ranked = part.ranked | {role: found for role, found in part.chosen.items() if found}
    accrued = ranked.get("accrued") or ranked.get("accrued per bond")
    if not accrued or "quantity" not in ranked or ranked.keys() & {"payment kind", "tax"}:
        return
    if re.search("купон|период|coupon", part.heading_of("date")):
        part.take("date", [])
    for role in ranked.keys() & {"coupon", "repayment"} - part.chosen.keys():
        places = ranked["quantity"][0], ranked[role][0], accrued[0]
        is_of_one = re.search(EACH, part.heading_of(role)) or part.figures.is_coupon_of_one_bond(
            *places
        )
        is_dated = part.chosen.get("date") or "date" in part.ranked
        if (is_of_one or not is_dated) and part.figures.go_together(*places[1:]):
            part.take(role, [])
            if re.search("выплат|pay", part.heading_of("date")):
                part.take("date", [])


def _date_repayments(part: "Columns") -> None:
    """Beside a sum repaid, "Дата погашения" is that payment's day, and no term of the issue."""
    dated = part.headed("дата.*(?:погашен|аморт)|(?:redemption|repayment)date")[:1]
    is_paid = part.ranked.keys() & {"repayment", "payment kind", "coupon"}
    if (
        is_paid
        and dated
        and not (part.ranked.keys() & {"date", "accrued"} or day_of_settlement(part.block.preamble))
    ):
        part.take("date", dated)
        part.claims[dated[0]] = Claim("date", (UNDATED,))


def join_halves(part: "Columns") -> None:
    """The accrued that was paid and the accrued that was received may each have a column.

    A lot has both, and that of its purchase is taken.
    """
    rows = [part.block.rows[number] for number in part.block.body]
    for role in ("accrued", "accrued per bond"):
        if len(tied := part.ties.get(role, [])) == 2:
            overlap = any(part.is_named(r) and all(number_in(r[at]) for at in tied) for r in rows)
            if "purchase date" in part.positions or not overlap:
                part.ties[role] = tied[:1]
            if "purchase date" not in part.positions and not overlap:
                part.block.fold(*tied)
