"""What the lines above a table, and the name of its sheet, say of the table."""

import re

from xlbond.inputs.reader.blocks import Block
from xlbond.inputs.reader.operations import payments_in, side_in_title
from xlbond.inputs.reader.roles import squeezed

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
