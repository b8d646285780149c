"""Fetching bonds' replies and the listing from the Moscow Exchange."""

import os
import re
from collections.abc import Collection, Iterator

from xlbond.core.basics.errors import BadInputError, MissingDataError, place
from xlbond.exchange.facts import PAGE
from xlbond.exchange.replies import SCHEDULE, Blocks, ReplyRow, not_a_reply, read_blocks
from xlbond.inputs.numbers import read_whole
from xlbond.inputs.words import is_security_code
from xlbond.sources.web import Web

DEFAULT_URL = "https://iss.moex.com/iss"
_MOST_PAGES = 150
_LISTING = "engines/stock/markets/bonds/securities.json"
_COLLECTION = "securitygroups/stock_bonds/collections/stock_bonds_all/securities.json"
_TRADED_BONDS = {"group_by": "group", "group_by_filter": "stock_bonds", "is_trading": 1}


class Exchange:
    def __init__(self, web: Web, url: str | None = None) -> None:
        self._web = web
        self._url = (url or os.environ.get("XLBOND_ISS_URL") or DEFAULT_URL).rstrip("/")
        self.secids: dict[str, str] = {}
        """By ISIN, where the listing has told them. An OFZ is not found by its ISIN."""
        self._descriptions: dict[str, list[ReplyRow]] = {}
        self._found: dict[str, ReplyRow] = {}

    def listing(self) -> Blocks:
        return self._get(_LISTING, "securities", **{"iss.only": "securities"})

    def learn_in_bulk(self, isins: Collection[str]) -> None:
        """Get these bonds' descriptions and issuers from the pages of the whole market."""
        for row in self._pages(_COLLECTION, limit=1000):
            isin = str(row.get("isin"))
            is_listed = isin in isins and row.get("secid") == self.secids.get(isin)
            # The collection does not tell of a default, so a risky bond is asked about itself.
            if is_listed and not row.get("highrisk"):
                self._descriptions[isin] = [{"name": k.upper(), "value": v} for k, v in row.items()]
        for row in self._pages("securities.json", **_TRADED_BONDS):
            self._found[str(row.get("isin"))] = row

    def replies(self, isin: str) -> Blocks:
        """The description and the whole schedule."""
        secid = self.secids.get(isin, isin)
        description = self._descriptions.get(isin) or self._description(secid)
        if not description:
            secid = str(self._search(isin).get("secid"))
            description = self._description(secid) if is_security_code(secid) else []
        if not description:
            raise MissingDataError("the exchange does not know this ISIN; check it")
        described = {row.get("name"): row.get("value") for row in description}
        schedule = self._schedule(str(described.get("SECID", secid)), described.get("MATDATE"))
        return {"description": description, **schedule}

    def issuer(self, isin: str) -> str | None:
        """Only a search names it."""
        title = self._search(isin).get("emitent_title")
        return (title.strip() or None) if isinstance(title, str) else None

    def _description(self, secid: str) -> list[ReplyRow]:
        return self._get(f"securities/{_in_path(secid)}.json", "description")["description"]

    def _search(self, isin: str) -> ReplyRow:
        if isin not in self._found:
            rows = self._get("securities.json", "securities", q=isin)["securities"]
            self._found[isin] = next((row for row in rows if row.get("isin") == isin), {})
        return self._found[isin]

    def _pages(self, path: str, **query: object) -> Iterator[ReplyRow]:
        seen: set[object] = set()
        start = 0
        for _ in range(_MOST_PAGES):
            rows = self._get(path, "securities", start=start, **query)["securities"]
            secids = {str(row.get("secid")) for row in rows}
            if secids <= seen:
                return
            yield from rows
            seen |= secids
            start += len(rows)

    def _schedule(self, secid: str, maturity: object) -> Blocks:
        """Page until nothing new comes: a block may stop short without a cursor to say so."""
        blocks: Blocks = {name: [] for name in SCHEDULE}
        totals: dict[str, int] = {}
        start = 0
        for _ in range(_MOST_PAGES):
            path = f"securities/{_in_path(secid)}/bondization.json"
            page = self._get(path, "coupons", limit="unlimited", start=start)
            new = {n: [row for row in page.get(n, ()) if row not in blocks[n]] for n in SCHEDULE}
            for name, rows in new.items():
                blocks[name] += rows
                for cursor in page.get(f"{name}.cursor", ()):
                    totals[name] = read_whole(cursor.get("total"))
            is_counted = all(len(blocks[name]) >= total for name, total in totals.items())
            if is_counted and (not any(new.values()) or _is_whole(page, maturity)):
                return blocks
            if not any(new.values()):
                break
            start += max(len(page.get(name, ())) for name in SCHEDULE)
        raise BadInputError("the exchange did not send the whole schedule; try again later")

    def _get(self, path: str, block: str, **query: object) -> Blocks:
        url = f"{self._url}/{path}"
        body = self._web.fetch("GET", url, params={"iss.meta": "off", **query})
        with place(url):
            blocks = read_blocks(body)
            if block not in blocks:
                raise not_a_reply()
        return blocks


def _is_whole(page: Blocks, maturity: object) -> bool:
    """Whether a page plainly ends the schedule, which saves asking for an empty one."""
    coupons, repayments, offers = (page.get(name, []) for name in SCHEDULE)
    longest = max(len(coupons), len(repayments))
    return (
        bool(coupons and repayments and maturity and longest % PAGE)
        and coupons[-1].get("coupondate") == repayments[-1].get("amortdate") == maturity
        and len(offers) < longest
    )


def _in_path(secid: str) -> str:
    if not re.fullmatch(r"\w+", secid, re.ASCII):
        raise not_a_reply()
    return secid
