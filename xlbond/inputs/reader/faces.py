"""Positions that are stated by their face value, and not as a number of bonds."""

import re
from typing import TYPE_CHECKING

from xlbond.inputs.reader.contents import mostly, number_in
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import MOVED, OPENING, PLAN

if TYPE_CHECKING:
    from xlbond.inputs.reader.columns import Columns

_FACE = re.compile("номинал(?!ьн..держ)|nominal|notional|face(?!ccy|curr|unit)|^par(?:$|val|am)")
_OF_A_POSITION = re.compile("позици|объем|сумм|общ|пакет|сделк|колич|position|total|amount|held")
_OF_ANOTHER = re.compile(
    f"{OPENING}|{PLAN}|{MOVED}|выпуск|эмисс|обращен|размещ|лимит|погаш|выплат|аморт|валюта|%"
    "|цен[аы]|нкд|купон|одн|1|единиц|issue|outstanding|limit|per"
)
_MARK = re.compile(r"(?i)\s*(?:famt|face amount|(?:по )?номиналу?)\s*")
_USUAL_NOMINAL = 1000


def face_columns(part: "Columns") -> list[int]:
    """Under a bare "Номинал", the figures must be unlike the nominal of one bond."""
    headings = {at: squeezed(part.block.heading(at)) for at in part.claims}
    return [
        at
        for at, heading in headings.items()
        if _FACE.search(heading)
        and not _OF_ANOTHER.search(heading)
        and (figures := part.figures.columns.get(at))
        and (_OF_A_POSITION.search(heading) or mostly(figures, _is_of_many))
    ]


def _is_of_many(face: object) -> bool:
    whole = abs(int(number_in(face) or 0))
    return whole > _USUAL_NOMINAL and not re.fullmatch("10+", str(whole))


def is_face(part: "Columns") -> bool:
    """Whether the heading of the quantity says so, or its price and its value prove it."""
    at = part.positions["quantity"]
    heading = squeezed(part.block.heading(at))
    if "шт" in heading:
        return False
    prices = part.ranked.get("price", [])
    return bool(_FACE.search(heading)) or part.figures.is_valued_as_face(at, prices)


def face_rows(part: "Columns") -> list[int]:
    """All the rows of a column of face values; otherwise those with a unit such as "FAMT"."""
    rows, body = part.block.rows, part.block.body
    if is_face(part):
        return body
    texts = {cell for number in body for cell in rows[number] if isinstance(cell, str)}
    marks = set(filter(_MARK.fullmatch, texts))
    return [number for number in body if marks.intersection(rows[number])] if marks else []


def may_be_face(part: "Columns") -> bool:
    """Whether nothing in the table tells its quantities from face values."""
    at = part.positions["quantity"]
    counts = part.figures.columns.get(at, [])
    is_round = any(counts) and not any(count % _USUAL_NOMINAL for count in counts)
    heading = squeezed(part.block.heading(at))
    is_counted = "quantity" in part.chosen or re.search("шт|кол|qty|quantity|bonds", heading)
    return is_round and not is_counted and not part.figures.is_priced(at)
