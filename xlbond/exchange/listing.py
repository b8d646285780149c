"""The market's listing, or a bond's history: the exchange's own figures for a settlement date."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

from xlbond.core import BadInputError, BondError
from xlbond.core.basics.errors import attempt, known
from xlbond.core.basics.money import half_up
from xlbond.exchange.facts import Facts, Quote
from xlbond.exchange.reading import cell, texts_of
from xlbond.exchange.replies import Blocks, ReplyRow, identity
from xlbond.exchange.rouble_rate import proved_rate
from xlbond.inputs.cells import read_text
from xlbond.inputs.dates import DateReader, date_reader
from xlbond.inputs.kinds import CURRENCY
from xlbond.inputs.numbers import read_published, read_whole

_DEFAULT_BOARDS = ("TQRD", "TQUD", "TQYD", "TQED")
_NAMES = {
    "secid": "SECID",
    "shortname": "SHORTNAME",
    "secname": "NAME",
    "latname": "LATNAME",
    "regnumber": "REGNUMBER",
    "faceunit": "FACEUNIT",
    "matdate": "MATDATE",
    "bondtype": "BOND_TYPE",
}
"""The columns that say what a description would, with the description's names for them."""
_LONGEST_PERIOD = 40_000


@dataclass
class ListedBond:
    isin: str
    secid: str
    currency: str
    heading: dict[str, str]
    quotes: list[Quote] = field(default_factory=list)
    """One for each settlement date, the main board's first."""

    @property
    def facts(self) -> Facts:
        quotes = tuple(sorted(self.quotes, key=lambda quote: quote.day))
        return Facts(self.isin, heading=self.heading, quotes=quotes)


@dataclass
class Listing:
    day: date
    """The settlement date of most of its rows."""
    bonds: dict[str, ListedBond]
    unreadable: dict[str, BondError]
    """The bonds whose rows cannot be read, or contradict each other."""


def is_listing(blocks: Blocks) -> bool:
    return bool(_rows(blocks))


def read_listing(blocks: Blocks) -> Listing:
    rows = _rows(blocks)
    if not rows:
        raise BadInputError("it has no block 'securities'; expected a market snapshot")
    dates = ("settledate", "nextcoupon", "matdate", "putoptiondate")
    read_day = date_reader(row.get(column) for row in rows for column in dates)
    by_bond: dict[str, list[tuple[ReplyRow, Quote | BondError]]] = defaultdict(list)
    unreadable: dict[str, BondError] = {}
    for number, row in enumerate(rows, start=1):
        isin = attempt(identity, row.get("isin"), row.get("secid"))
        if isinstance(isin, BondError):
            unreadable[f"#{number}"] = isin
        else:
            by_bond[isin].append((row, attempt(_quote, row, read_day)))
    rates = _rouble_rates([pair for pairs in by_bond.values() for pair in pairs])
    bonds = {}
    for isin, pairs in by_bond.items():
        bond = attempt(_bond, isin, pairs, rates, read_day)
        if isinstance(bond, BondError):
            unreadable[isin] = bond
        else:
            bonds[isin] = bond
    days = Counter(bond.quotes[0].day for bond in bonds.values())
    if not days:
        raise next(iter(unreadable.values()))
    return Listing(days.most_common(1)[0][0], bonds, unreadable)


def _rows(blocks: Blocks) -> list[ReplyRow]:
    """A history gives its accrued for the day of the trade, and no period."""
    history = [
        {name: row.get(name) for name in ("secid", "boardid", "faceunit", "facevalue")}
        | {"settledate": row["tradedate"], "accruedint": row.get("accint")}
        for row in blocks.get("history", ())
        if "tradedate" in row and "facevalue" in row
    ]
    listed = [
        row for row in blocks.get("securities", ()) if {"accruedint", "settledate"} <= row.keys()
    ]
    return listed + history


def _quote(row: ReplyRow, read_day: DateReader) -> Quote:
    day = cell(row, "settledate", read_day)
    if day is None:
        raise BadInputError("'{label}' is missing", label="settledate")
    end, days = cell(row, "nextcoupon", read_day), cell(row, "couponperiod", read_whole)
    start = end - timedelta(days) if end and days and 0 < days < _LONGEST_PERIOD else None
    nominal = cell(row, "facevalueonsettledate", read_published)
    if nominal is None and not (end and end <= day):
        nominal = cell(row, "facevalue", read_published)
    return Quote(
        day,
        cell(row, "accruedint", read_published),
        nominal or None,
        start,
        end if start else None,
        cell(row, "couponpercent", read_published) or None,  # The listing's 0 means "not known".
        cell(row, "couponvalue", read_published) or None,
        str(row.get("boardid")) in _DEFAULT_BOARDS or None,
        cell(row, "matdate", read_day),
        cell(row, "putoptiondate", read_day),
        cell(row, "buybackprice", read_published) or None,
    )


def _currencies(row: ReplyRow) -> tuple[str, str]:
    """The currency of the nominal, and the one in which this board gives the accrued."""
    own = cell(row, "faceunit", CURRENCY.read) or "RUB"
    return own, cell(row, "currencyid", CURRENCY.read) or ("RUB" if own == "RUB" else "")


def _rouble_rates(pairs: list[tuple[ReplyRow, Quote | BondError]]) -> dict[str, Decimal]:
    """The rate at which the listing gives each currency's accrued in roubles, if it is proved."""
    in_roubles: dict[str, list[Quote]] = defaultdict(list)
    for row, quote in pairs:
        currencies = attempt(_currencies, row)
        if isinstance(quote, Quote) and isinstance(currencies, tuple):
            own, quoted_in = currencies
            if own != quoted_in == "RUB":
                in_roubles[own].append(quote)
    return {own: rate for own, quotes in in_roubles.items() if (rate := proved_rate(quotes))}


def _bond(
    isin: str,
    pairs: list[tuple[ReplyRow, Quote | BondError]],
    rates: dict[str, Decimal],
    read_day: DateReader,
) -> ListedBond:
    # A bond repeats across boards. Its main ones begin with T.
    pairs.sort(
        key=lambda pair: (
            not str(pair[0].get("boardid")).startswith("T"),
            str(pair[0].get("boardid")),
        )
    )
    main = pairs[0][0]
    heading = {name: main.get(column) for column, name in _NAMES.items()}
    heading["MATDATE"] = cell(main, "matdate", read_day)
    secid = cell(main, "secid", read_text) or isin
    bond = ListedBond(isin, secid, _currencies(main)[0], texts_of(heading))
    by_day: dict[date, Quote] = {}
    for row, read in pairs:
        quote = _in_its_currency(known(read), *_currencies(row), rates)
        first = by_day.setdefault(quote.day, quote)
        if first.accrued is None:
            by_day[quote.day] = replace(first, accrued=quote.accrued)
        elif quote.accrued not in (None, first.accrued) and str(row.get("boardid")).startswith("T"):
            raise BadInputError(
                "its rows give two figures of accrued for {day}: {figures}; save the listing again",
                day=quote.day,
                figures=[first.accrued, quote.accrued],
            )
    bond.quotes = list(by_day.values())
    return bond


def _in_its_currency(quote: Quote, own: str, quoted_in: str, rates: dict[str, Decimal]) -> Quote:
    if not quote.accrued:
        return quote
    if own == quoted_in:
        return replace(quote, accrued=half_up(quote.accrued))
    rate = rates.get(own) if quoted_in == "RUB" else None
    return replace(quote, accrued=half_up(quote.accrued / rate) if rate else None)
