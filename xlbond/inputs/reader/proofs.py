"""Which column is the quantity, where the headings leave a doubt."""

import re
from typing import TYPE_CHECKING

from xlbond.inputs.reader.contents import is_whole, mostly
from xlbond.inputs.reader.faces import face_columns
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import COUNT, ENDING, NOT_BONDS, OPENING, PLAN, SIGNED

if TYPE_CHECKING:
    from xlbond.inputs.reader.columns import Columns

_HELD = re.compile(
    "портфел|наличи|насчет|унас|имеет|владе|держим|числит|хран|собствен|size|нарук|пакет|сколько|всего|итог"
    "|факт|^(?:исполнено|актив|бумаг|облиг|цб|шт|кол|поз|ост)|held|bonds|units|total|pieces"
    f"|^(?:own|pos|bal|cnt|count|kol|ost|rest)|{ENDING}"
)
_A_STATE = f"^(?!.*(?:{OPENING}|{PLAN}|руб)).*(?:залог|резерв|свобод|доступ|блокир)"


def prove_quantity(part: "Columns") -> None:
    _drop_unproved(part)
    _settle_tie(part)
    _stand_in(part)
    _take_result(part)


def _drop_unproved(part: "Columns") -> None:
    """Whole numbers may be codes, days or limits. The heading or a price must speak for them."""
    if len(tied := part.ties.get("quantity", [])) != 1:
        return
    heading = squeezed(part.block.heading(at := tied[0]))
    if heading and not (part.claims[at] or _HELD.search(heading) or part.figures.is_priced(at)):
        part.take("quantity", [])
        part.unproved = at


def _settle_tie(part: "Columns") -> None:
    tied = part.ties.get("quantity", [])
    proved = part.figures.quantity_among(tied) if len(tied) > 1 else None
    if proved is not None and not part.is_planned(proved):
        part.take("quantity", [proved])


def _stand_in(part: "Columns") -> None:
    """A trade's change of the position, or else a face value."""
    if "quantity" in part.ranked or "quantity" in part.chosen or "issue" not in part.ranked:
        return
    is_journal = "trade date" in part.ranked or {"date", "side"} <= part.ranked.keys()
    changes = (
        part.headed(f"^(?!.*(?:руб|сумм|стоим))(?:изменен|движени|change|{SIGNED})")
        if is_journal
        else []
    )
    part.take("quantity", changes or face_columns(part) or _only_count(part))


def _take_result(part: "Columns") -> None:
    """A quantity gives way to the total that it is a part of, or to what its sales have left."""
    if "quantity" not in part.ranked or part.ranked.keys() & {"side", "purchase date"}:
        return
    count = part.ranked["quantity"][0]
    for at in (at for at, claim in part.claims.items() if not claim and at != count):
        sold = part.headed("продан|списан|выбы|погашен|sold")
        is_left = any(part.figures.subtracts(count, gone, at) for gone in sold)
        is_total = part.figures.total_among([count, at]) == at
        if is_left or (is_total and part.figures.columns[at] != part.figures.columns[count]):
            part.take("quantity", [at])


def _only_count(part: "Columns") -> list[int]:
    """The one column that counts anything, though it is headed "в залоге" or "на начало дня"."""
    counts = [at for at in part.headed(f"{COUNT}|шт$") if mostly(part.sample.cells(at), is_whole)]
    is_of_events = part.ranked.keys() & {"side", "payment kind", "coupon"} and "date" in part.ranked
    meant = part.headed(
        f"^(?!.*(?:{NOT_BONDS}|остат|сальдо|balance))" if is_of_events else _A_STATE
    )
    return counts if len(counts) == 1 and counts[0] in meant else []
