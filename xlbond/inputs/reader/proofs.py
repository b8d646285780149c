"""Which column is the quantity, where the headings leave a doubt."""

import re
from typing import TYPE_CHECKING

from xlbond.inputs.reader.faces import face_columns
from xlbond.inputs.reader.roles import ENDING, squeezed

if TYPE_CHECKING:
    from xlbond.inputs.reader.columns import Columns

_HELD = re.compile(
    "портфел|наличи|насчет|унас|имеет|владе|держим|числит|хранит|нарук|пакет|сколько|всего|итог"
    "|факт|^(?:актив|бумаг|облиг|цб|шт|кол|поз|ост)|held|bonds|units|total|pieces"
    f"|^(?:own|pos|bal|cnt|count|kol|ost|rest)|{ENDING}"
)


def prove_quantity(part: "Columns") -> None:
    _drop_unproved(part)
    _settle_tie(part)
    _stand_in(part)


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
        part.headed("^(?!.*(?:руб|сумм|стоим))(?:изменен|движени|change)") if is_journal else []
    )
    part.take("quantity", changes or face_columns(part))
