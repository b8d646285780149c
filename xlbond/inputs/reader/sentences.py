"""A letter or a message, in which each sentence about a bond stands for a row."""

import re
from collections.abc import Iterable

from xlbond.inputs.cells import Grid
from xlbond.inputs.reader.blocks import text_of
from xlbond.inputs.reader.contents import DAY, number_in, width_of
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.reader.operations import payments_in

_WHOLE = r"(?<![\w.,-])(\d{1,3}(?:\s\d{3})+|\d+)(?:[.,]0+)?(?![.,]?\d)"
_COUNT = re.compile(
    rf"(?i){_WHOLE} ?(?:шт|обл\b|облигаци[йи]\b(?! серии)|бумаг|pcs|units|bonds|[xх×*] ?\d)"
    rf"|(?:кол-?во|количеств\w|кол\.|qty|quantity)(?: цб| бумаг| облигаций)?[:=. ]+{_WHOLE}"
)
_SUM = re.compile(r"(?<![\w.,-])(?:\d{1,3}(?:\s\d{3})+|\d+)[.,]\d\d(?![.,]?\d| ?%)")
_CURRENCY = re.compile(r"(?i)\d (руб|rub|cny|юан|usd|eur)")
_CODES = {"руб": "RUB", "юан": "CNY"}
_DEALT = re.compile(
    r"(?i)ку?пи|покуп|прода|сделк|заявк|зачисл|списа|перев|план|залог|из них|buy|bought|sell|sold"
)


def count_in(cells: Iterable[object]) -> str | None:
    """The one quantity that words such as "10 шт." or "кол-во: 10" give."""
    found = (each for c in cells if isinstance(c, str) for each in _COUNT.findall(c[:500]))
    counts = {before or after for before, after in found}
    return counts.pop() if len(counts) == 1 else None


def from_sentences(grid: Grid) -> Grid | None:
    """Every line that names a bond must count it, and no other line may count anything."""
    lines = list(map(text_of, grid))
    named = [number for number, line in enumerate(lines) if names_issue(line)]
    if any(width_of(grid[n]) > 1 for n in named) or not named[0]:
        return None
    if named != [number for number, line in enumerate(lines) if _COUNT.search(line)]:
        return None
    is_paid = all(_SUM.search(lines[number]) for number in named) and any(map(payments_in, lines))
    if not is_paid and any(map(_DEALT.search, lines)):
        return None
    rows = {n: _payment(lines[n]) if is_paid else _holding(lines[n]) for n in named}
    header = ["Бумага", "Количество"] + ["Сумма", "Валюта", "Дата"] * is_paid
    if is_paid and not any(row[-1] for row in rows.values()):
        header[-1] = ""
    # The header takes the place of the line above, whose words may hold the date.
    top = named[0] - 1
    titles = [[line] for line in lines[: max(top - 1, 0)]]
    titles += [[" ".join(lines[top - 1 : top + 1])]] if top else [[lines[0]]] * is_paid
    return [*titles, header, *(rows.get(n, [lines[n]]) for n in range(named[0], named[-1] + 1))]


def _holding(line: str) -> list[str | None]:
    """Further words after the count may change it, and so stay with it and are refused."""
    before, *_, after = _COUNT.split(line)
    issue = re.sub(r"^(?:\d+[.)] |[-–—•] ?)", "", before).strip(" :,-–—")
    if not names_issue(issue):
        return [line, count_in([line])]
    is_plain = re.fullmatch(r"\w*\W*", after) or names_issue(after)
    return [issue, count_in([line]) if is_plain else line[len(before) :]]


def _payment(line: str) -> list[str | None]:
    """Of several sums, the position's is the one that the quantity makes of another."""
    count, sums = count_in([line]), {number_in(text): text for text in _SUM.findall(line)}
    totals = [sums[x] for x in sums if x and x / (number_in(count) or 1) in sums.keys() - {x}]
    found = totals or list(sums.values())
    days = set(re.findall(DAY, line))
    currency = next((_CODES.get(word.lower(), word) for word in _CURRENCY.findall(line)), None)
    return [line, count, " / ".join(found), currency, "".join(days) if len(days) < 2 else "?"]
