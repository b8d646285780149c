"""Letters to an issuer: the notice of a put, and the claim after a default."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from xlbond.catalog import Entry
from xlbond.core import Bond, BondError, Index, LateRun, MissingDataError, OutOfRangeError
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.core.basics.money import Amount, times, total
from xlbond.core.contract.options import PAR
from xlbond.core.servicing.default import PaymentKind, Standing, standing, statutory_interest
from xlbond.core.servicing.events import payment
from xlbond.core.servicing.offers import Offer, offers
from xlbond.core.terms import OfferKind, not_given
from xlbond.core.terms.letters import fill_wording
from xlbond.reports.footer import Footer
from xlbond.reports.in_words import quantity_in_words, sum_in_words
from xlbond.reports.model import BLANK, Field, Heading, Letter, Report, in_figures
from xlbond.texts import language

Line = Heading | Text | Field


def put_notice(entry: Entry, quantity: int, day: date) -> Report:
    """For the first put whose window has not closed by `day`."""
    bond = entry.bond()
    puts = (offer for offer in offers(bond) if offer.kind is OfferKind.PUT)
    still_open = [put for put in puts if _last_day(bond, put) >= day]
    if not still_open:
        raise OutOfRangeError("no put window is open on {day} or later", day=day)
    put = min(still_open, key=lambda put: _last_day(bond, put))
    amount, wording = times(put.amount, quantity), entry.terms.notice_wording
    ours = Text(
        "The holder gives notice that it will sell these bonds to the issuer under the "
        "owners' put, on the terms of the issue decision and the prospectus."
    )
    letter = Letter(
        Text("Notice"),
        Text("Notice of intention to sell bonds to the issuer"),
        [
            _worded(wording, entry, quantity, amount, put.day) if wording else ours,
            Heading(Text("Parties")),
            (Text("Full name of the holder (the trading member)"), None),
            (Text("Full name of the owner of the bonds"), None),
            *_bonds(entry, quantity),
            Heading(Text("Sale")),
            (Text("Notices are accepted from"), put.window_start),
            (Text("Notices are accepted through"), put.window_end),
            (Text("Purchase date"), put.day),
            (Text("Price per bond, accrued interest included"), put.amount),
            *_sum(Text("Amount"), amount, entry),
            *_signatures(),
        ],
        addressee=[(Text("To the issuer's purchase agent"), None), (Text("Address"), None)],
        remarks=[
            *([] if wording else [_check_clause(put.clause, "notice wording")]),
            Text("Print on the letterhead of the holder."),
        ],
    )
    computed = [put.window_start, put.window_end, put.day, amount]
    return _report(letter, entry, _last_day(bond, put), computed)


def _last_day(bond: Bond, put: Offer) -> date:
    """The end of its window, or else its purchase, or else the end of the period before it."""
    for day in (put.window_end, put.day):
        if isinstance(day, date):
            return day
    return bond.coupon(put.after_coupon or 1).end


def default_claim(
    entry: Entry, quantity: int, number: int, paid: date | None, today: date
) -> Report:
    """For the payment with coupon `number`, which was `paid` late or is still unpaid `today`."""
    bond, day = entry.bond(), paid or today
    due = payment(bond, bond.coupon(number))
    coupon, principal = times(due.interest, quantity), times(due.principal, quantity)
    owed = {PaymentKind.COUPON: coupon, PaymentKind.PRINCIPAL: principal}
    verdicts = {
        kind: attempt(standing, bond.deadlines, kind, due.day, day, bond.calendars.working)
        for kind, amount in owed.items()
        if amount
    }
    if not verdicts or day <= due.day:
        raise OutOfRangeError(
            "nothing is overdue on {day}: the payment date is {due}", day=day, due=due.day
        )
    overdue = total(coupon, principal)
    runs = attempt(_late_runs, entry, overdue, due.day, day)
    interest = runs if isinstance(runs, BondError) else total(*(run.interest for run in runs))
    demanded = interest if paid else total(overdue, interest)
    event, wording = attempt(_event, verdicts), entry.terms.claim_wording
    is_technical = all(verdict is Standing.TECHNICAL_DEFAULT for verdict in verdicts.values())
    option = [] if is_technical else _nominal_option(entry, bond, quantity, day)
    ours = Text("The issuer did not make the payment below on time. We demand the sum stated here.")
    remarks = [] if wording else [_check_clause(None, "claim wording")]
    if option:
        remarks.append(
            Text("Before you tick the box, check that the terms let you demand the nominal.")
        )
    if is_technical and not paid:
        remarks.append(
            Text("In a technical default, the terms may allow a claim for the interest alone.")
        )
    letter = Letter(
        Text("Claim"),
        Text("Claim (Претензия)"),
        [
            _worded(wording, entry, quantity, demanded, due.day) if wording else ours,
            *_bonds(entry, quantity),
            (
                Text("Date of admission to trading"),
                entry.terms.admission_date or not_given("admission date"),
            ),
            Heading(Text("Grounds and demand")),
            (Text("Event"), event),
            (Text("Coupon no."), number),
            (Text("Payment was due on"), due.day),
            (Text("Paid late on") if paid else Text("Still unpaid on"), day),
            (Text("Overdue coupon"), coupon),
            (Text("Overdue principal"), principal),
            (Text("Interest under article 395 of the Civil Code to that day"), interest),
            *_sum(Text("We demand payment of"), demanded, entry),
            *([] if isinstance(runs, BondError) else _workings(known(overdue), runs)),
            *option,
            *_claimant(),
            Text(
                "Enclosed: a copy of the owner's depo account statement; proof of the signatory's "
                "authority; for a non-resident, the documents for the tax rate."
            ),
            *_signatures(),
        ],
        addressee=[(Text("To the issuer"), entry.terms.issuer), (Text("Address"), None)],
        remarks=remarks,
    )
    return _report(letter, entry, day, [event, demanded])


def _late_runs(entry: Entry, overdue: Amount, due: date, day: date) -> list[LateRun]:
    if (currency := entry.bond().currency) != "RUB":
        raise MissingDataError(
            "the key rate is for roubles only; work out the interest in {currency} yourself",
            currency=currency,
        )
    return statutory_interest(known(overdue), due, day, entry.market.series(Index.KEY_RATE))


def _event(verdicts: dict[PaymentKind, Standing | BondError]) -> Text:
    events = [
        Text("{standing} on the {payment}", standing=Text.of(known(verdict)), payment=Text.of(kind))
        for kind, verdict in verdicts.items()
    ]
    return Text("{items}", items=events)


def _workings(overdue: Decimal, runs: list[LateRun]) -> list[Line]:
    lines: list[Line] = [Heading(Text("The interest: sum × key rate × days / days in the year"))]
    for run in runs:
        label = Text(
            "{first} – {last}:\n{amount} × {rate}% × {days} / {year}",
            first=in_figures(run.first, language()),
            last=in_figures(run.last, language()),
            amount=in_figures(overdue, language()),
            rate=in_figures(run.rate, language()),
            days=run.days,
            year=run.year,
        )
        lines.append((label, run.interest))
    return lines


def _nominal_option(entry: Entry, bond: Bond, quantity: int, day: date) -> list[Line]:
    """After a default, the nominal that is not yet due may be demanded too (MTS 9.7.2)."""
    if bond.is_complete and day >= bond.end:
        return []
    nominal = times(attempt(bond.clean_price, day, PAR), quantity)
    return [
        Heading(Text("The nominal (tick the box to demand it)")),
        Text(
            "☐ Besides the sum above, we demand the nominal that is not yet due, with the interest "
            "accrued on it to the day of payment."
        ),
        (Text("Nominal not yet due"), nominal),
        (Text("Nominal in words"), _spelled(nominal, entry)),
    ]


def _bonds(entry: Entry, quantity: int) -> list[Line]:
    terms = entry.terms
    if terms.size and quantity > terms.size:
        raise OutOfRangeError("the whole issue is only {size} bonds", size=terms.size)
    return [
        Heading(Text("Bonds")),
        (Text("Issuer"), terms.issuer or not_given("issuer")),
        (Text("Issue"), terms.name or entry.name),
        (Text("ISIN"), terms.isin or not_given("isin")),
        (
            Text("Identification number of the issue"),
            terms.registration_number or not_given("registration number"),
        ),
        (Text("Currency"), entry.bond().currency),
        (Text("Quantity in figures"), quantity),
        (Text("Quantity in words"), quantity_in_words(quantity)),
    ]


def _sum(label: Text, amount: Amount, entry: Entry) -> list[Field]:
    return [(label, amount), (Text("Sum in words"), _spelled(amount, entry))]


def _spelled(amount: Amount, entry: Entry) -> str | BondError | None:
    """An unknown sum has its reason beside the figures already."""
    if isinstance(amount, BondError):
        return None
    return attempt(sum_in_words, amount, entry.bond().currency)


def _worded(wording: str, entry: Entry, quantity: int, amount: Amount, day: object) -> Text:
    terms = entry.terms
    values = {
        "holder": None,
        "owner": None,
        "issuer": terms.issuer,
        "issue": terms.name or entry.name,
        "isin": terms.isin,
        "registration number": terms.registration_number,
        "currency": entry.bond().currency,
        "quantity": quantity,
        "quantity in words": quantity_in_words(quantity),
        "amount": amount,
        "amount in words": _spelled(amount, entry),
        "date": day,
    }

    def value_of(name: str) -> str:
        value = values[name]
        return (
            BLANK if value is None or isinstance(value, BondError) else str(in_figures(value, "ru"))
        )

    return Text.joined([fill_wording(wording, value_of)], "")


def _check_clause(clause: str | None, label: str) -> Text:
    return Text(
        "Check {where}: if it prescribes the words, the issuer may ignore any others. To use them "
        "here, keep them on the issue's card as {label}.",
        where=Text("clause {clause}", clause=clause)
        if clause
        else Text("the clause of the issue decision"),
        label=Text.of(f"'{label}'"),
    )


def _claimant() -> list[Heading | Field]:
    parties = [
        Text("Full name of the owner of the bonds"),
        Text("Full name of the payee, who is authorised to receive payments"),
        Text("Location and postal address of the sender"),
        Text("Bank account details"),
        Text("Payee's taxpayer number (INN)"),
        Text("Payee's tax status"),
        Text("Payee's registration reason code (KPP)"),
        Text("OKPO code"),
        Text("OKVED code"),
        Text("BIC, for a credit institution"),
        Text("Depo account at the depository, if principal is claimed on demand"),
    ]
    individuals = [
        Text("Owner's location or registration, and postal address"),
        Text("Owner's taxpayer number (INN)"),
        Text("Owner's tax status"),
        Text("Foreign organisation code (KIO), if any"),
        Text("Identity document: kind, number, date, place and issuing body"),
        Text("Date of birth"),
    ]
    return [
        Heading(Text("Parties")),
        *((label, None) for label in parties),
        Heading(Text("If the owner is a non-resident or an individual")),
        *((label, None) for label in individuals),
    ]


def _signatures() -> list[Heading | Field]:
    labels = (Text("Name and position of the signatory"), Text("Signature and seal"), Text("Date"))
    return [Heading(Text("Signatures")), *((label, None) for label in labels)]


def _report(letter: Letter, entry: Entry, day: date, computed: Sequence[object]) -> Report:
    footer = Footer()
    footer.use(entry)
    footer.use_date(entry, day)
    unknown = sum(isinstance(value, BondError) for value in computed)
    warning = Text("Some values are not known and are left blank; the notes say why.")
    return Report([letter], footer, unknown, warning if unknown else None)
