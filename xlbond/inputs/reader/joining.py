"""Which blocks make one table, and which tell of the same bonds again."""

import re
from collections import Counter
from collections.abc import Sequence

from xlbond.inputs.reader.assets import names_other_assets
from xlbond.inputs.reader.columns import Columns, TableKind
from xlbond.inputs.reader.contents import DAY, number_in, says_total
from xlbond.inputs.reader.dating import day_of_sheet
from xlbond.inputs.reader.names import codes_in, names_issue
from xlbond.inputs.reader.operations import payments_in
from xlbond.inputs.reader.roles import squeezed
from xlbond.inputs.reader.stems import ACCOUNT
from xlbond.inputs.reader.surroundings import title_day
from xlbond.inputs.reader.titles import CLASS, PLACES, heads_holdings, names_place
from xlbond.inputs.units import split_unit

Parts = list[Columns]
"""The blocks of one table."""

MOST_TABLES = 40
_VIEWS = re.compile("заключ|заверш|исполн|движени|оценк|свод|консолид|всего|итог|summary")
_TOTAL_ABOVE = re.compile(r"(?i)^итого[^/]*\d / ")
_SOURCE = re.compile(r"(?i)\bданны[ем]\b|исправл|уточн|корректир")
_WHEN = re.compile(
    rf"(?i){DAY}|20\d{{6}}|\b20[1-4]\d\b|\b(?:янв|фев|апр|июн|июл|авг|сен|окт|ноя|дек)\w*"
    r"|\b(?:март?а?|ма[йя])\b"
)
_DOCUMENT = re.compile(
    f"(?i){_VIEWS.pattern}|портфел|остат|позици|состояни|выписк|отч[её]т|депо|брокер|бумаг|облигац"
    "|сделк|операци|выплат|купон|нкд|копия|лист|sheet|report|holding|position|portfolio|trades"
)
_VERSION = re.compile(r"(?i)стар|прошл|пред|архив|копия|черновик|план|old|prev|copy|draft|\(\d\)")


def tables_in(blocks: Parts, *, is_dated: bool) -> list[Parts]:
    """`is_dated` is whether each row will have its own day, so that two days may be joined."""
    tables: list[Parts] = []
    issues: list[set[str]] = []
    for part in blocks:
        for parts, seen in zip(tables, issues, strict=True):
            is_same_day = is_dated or len({_day(parts[0]), _day(part)} - {None}) < 2
            if is_same_day and _continues(parts[0], seen, part):
                parts.append(part)
                seen |= part.issues
                break
        else:
            tables.append([part])
            issues.append(set(part.issues))
        if len(tables) > MOST_TABLES:
            break
    return [table for parts in tables for table in _without_summary(parts)]


def _day(part: Columns) -> object:
    return title_day(part) or day_of_sheet(part.block.sheet)


def words(part: Columns) -> set[str]:
    """The headings, less their units."""
    return {squeezed(split_unit(heading)[0]) for heading in part.block.headings} - {""}


def _continues(first: Columns, issues: set[str], part: Columns) -> bool:
    if part.kind is not first.kind:
        return False
    both = (first, part)
    if _subject(first) and _subject(part) and _subject(first) != _subject(part):
        return True
    titles = (f"{p.block.sheet} {_TOTAL_ABOVE.sub('', p.block.title)}" for p in both)
    views = [set(_VIEWS.findall(squeezed(title))) for title in titles]
    is_alike = views[0] == views[1] and words(first) == words(part)
    if part.block.rows is not first.block.rows:
        is_another_class = _is_by_class(first, part) and _is_new(first, issues, part)
        return (is_alike or is_another_class) and _is_sibling(first, issues, part)
    is_next_page = not part.block.titles and (
        words(first) == words(part) or first.positions.keys() == part.positions.keys()
    )
    if part.kind is TableKind.HOLDINGS and not part.titles.is_next_page:
        if not heads_holdings(part.block.title):
            return False
        is_alike = is_alike and (not issues & part.issues or _are_places(first, part))
    if is_alike or is_next_page or any(names_other_assets(p.block.title) for p in both):
        return True
    return _is_new(first, issues, part)


def _is_new(first: Columns, issues: set[str], part: Columns) -> bool:
    """Under other headings, a bond may go by another name, so only ISINs can show it to be new."""
    by_isin = all(each.holds_isins(each.positions["issue"]) for each in (first, part))
    return by_isin and not any(map(codes_in, part.issues & issues))


def _is_by_class(*parts: Columns) -> bool:
    return all(CLASS.search(f"{each.block.sheet} {each.titles.nearest}") for each in parts)


def _subject(part: Columns) -> object:
    """What all the rows are, by the title: purchases or sales, coupons or repayments."""
    if part.kind is TableKind.PAYMENTS:
        return payments_in(part.titles.nearest) or payments_in(part.block.sheet)
    return part.kind is TableKind.TRADES and part.titles.side


def _is_sibling(first: Columns, issues: set[str], part: Columns) -> bool:
    """Whether a like table on another sheet adds to this one, and is no other state of it."""
    both = (first, part)
    if any(_VERSION.search(each.block.sheet) for each in both):
        return False
    if part.kind in (TableKind.TRADES, TableKind.PAYMENTS) and "date" in part.positions:
        return _events(first).isdisjoint(_events(part)) or _are_accounts(first, part)
    is_by_issue = all(any(map(names_issue, each.block.preamble)) for each in both)
    is_by_class = _is_by_class(*both)
    is_new = not issues & part.issues
    is_copy = len(issues) > 1 and _held([first]) == _held([part])
    return (_are_accounts(first, part) and not is_copy) or (is_new and (is_by_issue or is_by_class))


def _are_places(first: Columns, part: Columns) -> bool:
    """The same bonds again add up only under two titles of one sort, such as two markets."""
    above, title = " / ".join(first.block.preamble), part.block.title
    is_of_one_sort = any(place.search(above) and place.search(title) for place in PLACES)
    return is_of_one_sort and not _SOURCE.search(title)


def _are_accounts(first: Columns, part: Columns) -> bool:
    """Whether each names an account that the other does not. A day or a source is no account."""
    lines = [(each.block.sheet, *each.block.preamble) for each in (first, part)]
    if any(map(_SOURCE.search, set(lines[0]) ^ set(lines[1]))):
        return False
    one, other = (
        {
            word
            for text in texts
            if ACCOUNT.search(text) and not _VIEWS.search(text.lower())
            for word in re.findall(r"\w+", _WHEN.sub("", text.lower().replace("_", " ")))
        }
        for texts in lines
    )
    return bool(one - other and other - one)


def _events(part: Columns) -> set[tuple[object, ...]]:
    """A broker and a depository word one trade differently, so the words are not compared."""
    rows = filter(part.is_named, (part.block.rows[number] for number in part.block.body))
    day, quantity = part.positions["date"], part.positions["quantity"]
    return {(part.issue_of(row), row[day], number_in(row[quantity])) for row in rows}


def _held(parts: Parts, roles: Sequence[str] = ("quantity",)) -> Counter[str]:
    """Each issue's figures in these columns, in hundredths."""
    held: Counter[str] = Counter()
    for part in parts:
        for row in (part.block.rows[number] for number in part.block.body):
            if part.is_named(row) and not says_total(row):
                for role in part.positions.keys() & roles:
                    figure = number_in(row[part.positions[role]]) or 0
                    held[f"{part.issue_of(row)} {role}"] += abs(round(figure * 100))
    return +held


def _without_summary(parts: Parts) -> list[Parts]:
    """A block that sums the others may be their summary, or one more account. Its title decides."""
    if len(parts) < 2 or parts[0].kind is not TableKind.HOLDINGS:
        return [parts]
    figures = [_held([part]) for part in parts]
    whole: Counter[str] = Counter()
    for held in figures:
        whole.update(held)
    for part, held in zip(parts, figures, strict=True):
        if held + held != whole or (len(parts) == 2 and len(held) == 1):
            continue
        title, others = part.titles.nearest, [each for each in parts if each is not part]
        is_copy = title == others[0].titles.nearest
        if is_copy or _VIEWS.search(title.lower()) or not names_place(title):
            return [[part]]
        if not all(_is_peer(title, other.titles.nearest) for other in others):
            return [[part], others]
    return [parts]


def _is_peer(title: str, other: str) -> bool:
    """As "Клиент: Иванов" is of "Клиент: Петров"."""
    return bool(set(title.lower().split()) & set(other.lower().split()))


def fullest(tables: list[Parts], roles: Sequence[str]) -> list[Parts]:
    """The one table that says all that the others do, if there is one; otherwise all of them."""
    held = [_held(parts, roles) for parts in tables]
    order = sorted(range(len(tables)), key=lambda at: _preference(tables[at][0]))
    for at in order:
        others = (n for n in order if n != at)
        if all(_repeats(tables[n][0], held[n], tables[at][0], held[at]) for n in others):
            return [tables[at]]
    return tables


def _preference(part: Columns) -> tuple[object, ...]:
    return part.is_by_trade_day, not part.holds_isins(part.positions["issue"])


def _may_be_a_view(part: Columns) -> bool:
    """Any other title, such as a surname, may be that of another owner with the same bonds."""
    title = f"{part.block.sheet} {part.block.title}".strip()
    return not title or bool(_DOCUMENT.search(title))


def _repeats(part: Columns, held: Counter[str], full: Columns, whole: Counter[str]) -> bool:
    """Where one table gives names and the other codes, only the quantities can be compared."""
    if part.kind is not full.kind or _are_accounts(part, full):
        return False
    if not all(map(_may_be_a_view, (part, full))):
        return False
    if len({_day(part), _day(full)} - {None}) > 1:
        return False
    is_by_isin = {each.holds_isins(each.positions["issue"]) for each in (part, full)}
    if len(is_by_isin) > 1 and len(held) > 1:
        return Counter(held.values()) <= Counter(whole.values())
    is_within = part.kind is TableKind.HOLDINGS and len(held) > 1 and held.items() <= whole.items()
    return held == whole or is_within
