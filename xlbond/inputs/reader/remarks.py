"""Words in a row, or over it, that forbid counting it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from xlbond.core.basics.errors import BadInputError, BondError
from xlbond.inputs.cells import is_blank, shown
from xlbond.inputs.reader.columns import TableKind
from xlbond.inputs.reader.contents import is_figure, number_in
from xlbond.inputs.reader.dating import day_of_section
from xlbond.inputs.reader.operations import operation_in
from xlbond.inputs.reader.roles import claim_of, squeezed
from xlbond.inputs.reader.stems import OPENING, PLAN, REMARK
from xlbond.inputs.reader.table import ReportTable
from xlbond.inputs.reader.titles import BESIDE_THE_POINT, heads_holdings, is_page_mark, names_place
from xlbond.inputs.tables import TableRow

_MARK = re.compile(
    r"(?:(?:сделка|позиция|бумага) )?(?:"
    r"(?P<void>сторнирован[аоы]?|отмена|сторно|void)"
    r"|(?P<gone>(?:продан|закрыт)[аоы]?|продали|sold|closed)"
    r"|(?P<short>короткая|шорт|short)"
    r")(?: позиция| position| [\d.]+)?"
    r"|(?P<part>[-–— (]*(?:в ?т\.? ?ч|в том числе|из них|of which|thereof)\b.*)",
    re.IGNORECASE,
)
_ANOTHER_FIGURE = re.compile(
    rf"\d*(?:остат(?:ок|ки)|сальдо)?(?:{OPENING}|{PLAN}|оборот|приход|расход|зачислено|списано"
    "|выбыл|повсем|все(?:счета|разделы)|сводн)"
    f"|.*?(?:{BESIDE_THE_POINT})"
)
UNSETTLED = re.compile(r"(?i)^\s*(?:не ?(?:исполнен|рассчитан)[аоы]?|unsettled|failed)\s*$")
_STATUS = re.compile("статус|^состояние(?:$|сделк|операц|поруч|выплат|платеж)|status|^state$")
_DONE = re.compile(
    r"(?i)(?:полностью |сделка )?(?:(?:исполнен|рассчитан|заключен|заверш[её]н|провед[её]н|выполнен"
    r"|подтвержд[её]н|выплачен|оплачен|получен|зачислен|перечислен|поступил)[аоыи]?"
    r"|з?и|з|ok|да|-|done|settled|executed|filled|completed?|confirmed|paid|received)"
    r"(?: полностью| [\d.]+)?"
)
_STILL_HELD = re.compile(
    r"(?i)в (?:портфеле|обращении|наличии)|(?:открыт|актив|доступ|действу|обремен)\w*"
    r"|open|active|held|free|blocked"
)
_UNDONE = re.compile(
    r"(?i)\bне ?(?:выплач|оплач|поступ|получен|зачислен)|просроч|\bотмен[её]н|аннулир|отклон[её]н"
    r"|\bunpaid|not (?:paid|received)|overdue|cancel"
)
_TRADE_NUMBER = re.compile("(?:№|номер|код)сделки|trade(?:no|id|num)")
_DELIVERY = re.compile("(?i)зачисл|списан|приход|расход|поставк|receive|deliver")
_OF_A_LOT = f"{REMARK}|{_STATUS.pattern}|^где|^место|broker|парти|лот|lot|№|номер|контрагент"


def doubts(table: ReportTable, *, as_held: bool) -> dict[int, BondError]:
    """By row number, why a row's figures may not be counted."""
    is_held = as_held and table.kind is TableKind.HOLDINGS
    found: dict[int, BondError] = {
        number: BadInputError(
            "'{text}' may be another figure than a further holding; "
            "delete the row, or these words if the row counts",
            text=shown(words),
        )
        for number, words in (_other_figures(table) if is_held else ())
    }
    found |= {number: _marked(words) for number, words in _not_done(table)}
    for number, first in _repeated_trades(table) if table.kind is TableKind.TRADES else ():
        found[number] = BadInputError(
            "the row may be the trade of row {row} again; delete it, or join the two in one row",
            row=first,
        )
    for record, repeats_issue, mark in _marks(table):
        if mark["void"] or (mark["gone"] and is_held) or (mark["part"] and repeats_issue):
            found[record.number] = _marked(mark[0])
        elif mark["short"] and is_held and (number_in(record.get("quantity")) or 0) > 0:
            found[record.number] = BadInputError(
                "the row is marked '{text}', and its quantity has no minus; "
                "add the minus, or delete the mark",
                text=shown(mark[0]),
            )
    return found


def _marked(words: str) -> BondError:
    return BadInputError(
        "the row is marked '{text}'; delete the row, or the mark if the row counts",
        text=shown(words),
    )


def _not_done(table: ReportTable) -> Iterator[tuple[int, str]]:
    """The rows whose status is not known to mean "done", or whose words or title deny it."""
    is_of_events = table.kind in (TableKind.TRADES, TableKind.PAYMENTS)
    statuses = [at for at, heading in table.others.items() if _STATUS.search(squeezed(heading))]
    is_undone = cache(_UNDONE.search)
    for record in table if statuses or is_of_events else ():
        for at in statuses:
            if not is_blank(cell := record.cells[at]) and not _counts(shown(cell), table.kind):
                yield record.number, shown(cell)
        title = table.section(record).rpartition(" / ")[2]
        for words in (title, *record.cells) if is_of_events else ():
            if isinstance(words, str) and is_undone(words):
                yield record.number, words


def _counts(status: str, kind: TableKind) -> bool:
    """An unsettled trade is judged by its date, and so is a lot that was sold."""
    if _DONE.fullmatch(status):
        return True
    if kind in (TableKind.TRADES, TableKind.PAYMENTS):
        return kind is TableKind.TRADES and bool(UNSETTLED.search(status))
    mark = _MARK.fullmatch(status)
    return bool(_STILL_HELD.fullmatch(status) or names_place(status) or (mark and mark["gone"]))


def _repeated_trades(table: ReportTable) -> Iterator[tuple[int, int]]:
    """Each row, with the earlier one, that has a trade's number again or may be its delivery."""
    numbers = [at for at, heading in table.others.items() if _TRADE_NUMBER.match(squeezed(heading))]
    sides = set(table.column("side"))
    deliveries = {side for side in sides if _DELIVERY.search(str(side))}
    firsts: dict[object, TableRow] = {}
    for record in table if numbers or set() < deliveries < sides else ():
        side = record.get("side")
        trade = (operation_in(str(side)), *map(record.get, ("issue", "quantity", "portfolio")))
        first = firsts.setdefault(trade, record)
        if (first.get("side") in deliveries) != (side in deliveries):
            yield record.number, first.number
        for at in (at for at in numbers if re.search(r"\d", str(record.cells[at] or ""))):
            first = firsts.setdefault((trade, record.get("date"), record.cells[at]), record)
            if first is not record:
                yield record.number, first.number


def _other_figures(table: ReportTable) -> Iterator[tuple[int, str]]:
    """The rows set apart by a section's title, or by a cell where an issue has several rows."""
    titles = {record.number: table.section(record).rpartition(" / ")[2] for record in table}
    first, *further = dict.fromkeys(titles.values()) or [""]
    marked = set(filter(_is_another_figure, [first, *further]))
    if heads_holdings(first) or not first:  # Otherwise the titles may all be names of owners.
        marked |= {title for title in further if title and not _is_known_section(title)}
    if marked != set(titles.values()):
        yield from ((number, title) for number, title in titles.items() if title in marked)
    places = [*table.others, *(at for role, at in table.positions.items() if role == "portfolio")]
    counts = Counter(table.column("issue") if places else ())
    repeated = [record for record in (table if counts else ()) if counts[record.get("issue")] > 1]
    owners = [at for at in places if at not in table.others or _names_an_owner(table.others[at])]
    keys = [(r.get("issue"), *(r.cells[at] for at in owners)) for r in repeated]
    for at in places:
        column = [record.cells[at] for record in repeated]
        cells = set(column)
        texts = {cell for cell in cells if isinstance(cell, str) and not is_figure(cell)}
        marked = set(filter(_is_another_figure, texts))
        is_sorting = len(set(zip(keys, column, strict=True))) > len(set(keys))
        if is_sorting and not marked and not _divides_holdings(table.others.get(at), texts):
            marked = {text for text in texts if text.strip(" -–—")}
        if marked and len(cells) > 1:
            yield from ((r.number, r.cells[at]) for r in repeated if r.cells[at] in marked)


def _names_an_owner(heading: str) -> bool:
    claim = claim_of(heading)
    return claim is not None and claim.role == "portfolio"


def _is_known_section(title: str) -> bool:
    return heads_holdings(title) or is_page_mark(title) or bool(day_of_section(title))


def _divides_holdings(heading: str | None, cells: set[str]) -> bool:
    """Whether a column that tells an issue's rows apart is known to make them parts of a whole."""
    if heading is None or names_place(heading) or re.search(_OF_A_LOT, squeezed(heading)):
        return True
    claim = claim_of(heading)
    is_known = claim and claim.role in ("portfolio", "issue", "name", "type", "currency")
    return bool(is_known) or all(_counts(cell, TableKind.HOLDINGS) for cell in cells)


def _is_another_figure(words: str) -> bool:
    return bool(_ANOTHER_FIGURE.match(squeezed(words)))


def _marks(table: ReportTable) -> Iterator[tuple[TableRow, bool, re.Match[str]]]:
    """Each mark with its row, and whether the row above is of the same issue."""
    texts = {cell for record in table for cell in record.cells if isinstance(cell, str)}
    marks = {text: mark for text in texts if (mark := _MARK.fullmatch(text[:200].strip()))}
    above = None
    for record in table if marks else ():
        for cell in record.cells:
            if isinstance(cell, str) and cell in marks:
                yield record, record.get("issue") == above, marks[cell]
        above = record.get("issue")
