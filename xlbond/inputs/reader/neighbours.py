"""What a column means beside the others: a stand-in for a missing one, or a weaker rival."""

import re
from datetime import date
from typing import TYPE_CHECKING

from xlbond.core.basics.errors import attempt
from xlbond.inputs.cells import is_blank
from xlbond.inputs.dates import read_date
from xlbond.inputs.reader.contents import is_whole, mostly
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.roles import LOOSE_QUANTITY
from xlbond.inputs.reader.stems import AS_OF, BALANCE, GUESSED, LOOSE, PLANNED

if TYPE_CHECKING:
    from xlbond.inputs.reader.columns import Columns

_LONGEST_SETTLEMENT = 14
_NOTHING = (0, "0", "-")


def weigh_neighbours(part: "Columns") -> None:
    ranked = part.ranked
    if "issue" not in ranked and "issue" not in part.chosen and "name" in ranked:
        ranked["issue"] = ranked.pop("name")
    part.ties.pop("issue", None)  # Each name of a row is looked up, and they must agree.
    if "payment kind" in ranked and not any(part.rank("payment kind")[:2]):
        part.take("side", [])  # Beside "Купон", "Зачисление" speaks of the money.
    _date_one_side(part)
    _date_trades(part)
    _date_lots(part)
    _drop_empty_quantities(part)
    if ranked.keys() & {"side", "payment kind"}:  # A balance is then what the row has left.
        part.demote("quantity", part.headed(BALANCE))
    for role in ("quantity", "accrued"):
        _drop_earlier_days(part, role)
    _count_lots(part)
    _admit_unknown_counts(part)


def _date_one_side(part: "Columns") -> None:
    """A table titled "Продажи" is of trades, and its "Дата продажи" is their date."""
    dated = part.ranked.keys() & {"purchase date", "sale date"}
    if len(dated) == 1 and (part.titles.side or "side" in part.ranked):
        tied = part.ties[role := dated.pop()]
        part.take(role, [])
        part.take("trade date", part.ranked.get("trade date", tied))


def _date_trades(part: "Columns") -> None:
    """The trade date stands in for a missing date, and is a rival to one of unknown meaning."""
    ranked, ties = part.ranked, part.ties
    if "trade date" not in ranked:
        return
    if "date" not in ranked:
        ranked["date"], ties["date"] = ranked["trade date"], ties["trade date"]
    elif part.rank("date")[0] == GUESSED and not _follows_trades(part):
        ties["date"] = [*ranked["trade date"], *ties["date"]]


def _follows_trades(part: "Columns") -> bool:
    """Whether the dates fall on each trade's day or just after it, as settlements do."""
    places = part.ranked["trade date"][0], part.ranked["date"][0]
    days = ([attempt(read_date, row[at]) for at in places] for row in part.sample.rows)
    gaps = [(b - a).days for a, b in days if isinstance(a, date) and isinstance(b, date)]
    is_as_of = re.search(AS_OF, part.heading_of("date"))
    return bool(gaps) and all(0 <= gap <= _LONGEST_SETTLEMENT for gap in gaps) and not is_as_of


def _date_lots(part: "Columns") -> None:
    """A lot is held from the day when its purchase settled."""
    is_settled = re.search("расчетов|поставк|settle", part.heading_of("date"))
    if is_settled and "purchase date" in part.ranked and "sale date" not in part.ranked:
        part.take("purchase date", part.ties["date"])


def _drop_empty_quantities(part: "Columns") -> None:
    """A column with nothing in it, such as a ledger's credit, is no rival to a filled one."""
    rows, body, tied = part.block.rows, part.block.body, part.ties.get("quantity", [])
    empty = [
        at for at in tied if all(is_blank(rows[n][at]) or rows[n][at] in _NOTHING for n in body)
    ]
    if empty != tied:
        part.demote("quantity", empty)


def _drop_earlier_days(part: "Columns", role: str) -> None:
    """Beside a column with no date, one dated before the report is an earlier state."""
    days = {at: date_in(part.block.heading(at)) for at in part.ranked.get(role, [])}
    undated = [at for at, day in days.items() if not day and not part.is_planned(at)]
    if not undated or not days[part.ranked[role][0]]:
        return
    if reported := next(filter(None, map(date_in, part.block.preamble)), None):
        part.demote(role, [at for at, day in days.items() if day and day < reported])
    else:
        part.ties[role] = [*part.ties[role], undated[0]]


def _count_lots(part: "Columns") -> None:
    bought = part.headed("^(?:кол\\w*)?(?:куплено|приобретено)(?:шт|штук|колво)?$")
    if "purchase date" in part.ranked and "quantity" not in part.ranked:
        part.take("quantity", bought)
        part.claims |= dict.fromkeys(bought, LOOSE_QUANTITY)


def _admit_unknown_counts(part: "Columns") -> None:
    """Whole numbers of unknown meaning stand in for a quantity, or rival a weakly named one."""
    unknown = [at for at, claim in part.claims.items() if not claim]
    unknown = [at for at in unknown if mostly(part.sample.cells(at), is_whole)]
    if "quantity" not in part.ranked:
        part.take("quantity", unknown if part.sample.knows_issues else [])
        return
    rank = part.rank("quantity")[1]
    says_count = re.search("кол|остат|шт|^бумаг|quantity|qty", part.heading_of("quantity"))
    if rank == PLANNED or (rank == LOOSE and not says_count):
        part.ties["quantity"] = [*part.ties["quantity"], *unknown]
