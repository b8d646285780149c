"""What the lines above a table, and the name of its sheet, say of the table."""

import re

from xlbond.inputs.reader.assets import names_bonds, names_other_assets
from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.operations import payments_in, side_in_title
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import ACCOUNT

_PAGE_MARK = re.compile(r"(?i)стр\.|страниц|page|продолж|continu|\d+ (?:из|of) \d+")
_ONE_SIDE = re.compile(
    r"(?i)[\d. ]*(?:реестр |журнал )?(?:покуп|продаж|purchases|sales|buys|sells)"
)
_PAYING = re.compile("(?i)выплат|выплач|payments")
_OF_THE_TERMS = re.compile(
    r"(?i)накопл|нкд|accru|ставка|^(?:дата|срок) погаш|maturity|[:\d] \d+[.,]\d\d?\b(?!\.)"
)
BESIDE_THE_POINT = (
    "^\\d*(?:реестр|журнал)?(?:поручени|заяв[ко]|orders)|^\\d*(?:изних|втч|втомчисле|справочно|ofwhich)"
    "|впути|требовани.*обязательств|ожидаем|^\\d*(?:погашенные|проданные|выбывшие|закрытые)"
    "|(?:информаци|сведени).*(?:обремен|залог)|(?:получен|принят)\\w*(?:залог|обеспечени|репо)"
    "|pending|intransit"
)
"""The titles of bonds that are not held, or are counted in another table."""
TRADES_TITLE = (
    "^(?!.*(?:остат|портфел|позици|position|сделкахиоперац|обеспечени))"
    ".*(?:сделк|сделок|trades|transactions)"
)
CLASS = re.compile(
    r"(?i)офз|вдо|\bгос|корп|еврообл|муницип|регион|субфед|банковск|ипотечн|замещ|хозяйств|рубл|валютн|юан"
    r"|government|corporate|municipal|\b(?:rub|cny|usd|eur)\b"
)
PLACES = (
    re.compile(f"{ACCOUNT.pattern}|стратеги|\\b(?:ооо|[пз]?ао|ип)\\b|\\w \\w\\. ?\\w\\."),
    re.compile("(?i)рын[ок]|площадк|бирж|market"),
    re.compile("(?i)хранени|депозитари|custod"),
    re.compile("(?i)основн|торгов|свободн|блокиров|залог"),
)
"""The ways to divide a portfolio: by owner, by market, by custodian and by state."""
_OF_HOLDINGS = re.compile(
    "(?i)остат|портфел|позици|состояни|актив|бумаг|эмитент|валюта|выписк|balance|holding|position"
)


def names_place(text: str) -> bool:
    return any(place.search(text) for place in PLACES)


def heads_holdings(title: str) -> bool:
    """Whether a title is known to stand over more of what is held."""
    signs = (names_place, names_bonds, names_other_assets, names_issue, CLASS.search)
    return any(sign(title) for sign in (*signs, _OF_HOLDINGS.search))


def is_page_mark(text: str) -> bool:
    return bool(_PAGE_MARK.match(text))


class Titles:
    def __init__(self, block: Block) -> None:
        self.nearest = block.title.rpartition(" / ")[2] or block.sheet.rpartition("/")[2]
        """The line above the header, or else the sheet's name."""
        self.is_next_page = not block.title or is_page_mark(self.nearest)
        sided = filter(_ONE_SIDE.match, (self.nearest, block.sheet))
        self.side = next(filter(None, map(side_in_title, sided)), None)
        """That of a title such as "2. Продажи"."""
        lines = (text for text in (*block.preamble, block.sheet) if not _OF_THE_TERMS.search(text))
        self.of_payments = [text for text in lines if payments_in(text) or _PAYING.search(text)]
        """The lines that speak of paying, the nearest first."""

    def has(self, stems: str) -> bool:
        return bool(re.search(stems, squeezed(self.nearest)))
