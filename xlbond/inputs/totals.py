"""Which rows of a table are totals, judged by their words and by the arithmetic."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from xlbond.core.basics.errors import BadInputError, BondError, attempt
from xlbond.core.basics.money import half_up
from xlbond.inputs.cells import Row, is_blank, shown, tidy
from xlbond.inputs.numbers import read_number, thousands_in
from xlbond.inputs.words import fold, is_security_code

_SURE_WORD = r"итого|всего|подытог|(?:общий|промежуточный) итог|grand total|sub-?totals?"
_WORD = rf"{_SURE_WORD}|итоги?|ит\.|totals?|\d+ (?:records|lines|rows)"
_COUNTED = (
    r"тыс|млн|шт|штук|руб|в|облигаций|бумаг|ценных|цб|заявок|владельцев|количество|кол-во"
    r"|pcs|rub|bonds|quantity|qty|holdings|orders|positions"
)
_LABEL = re.compile(
    rf"(?:{_WORD}|sum)(?: (?:по|за|на|for|by) .*| позиций.*|(?:[ ,.:(]+(?:{_COUNTED}))*)[ :.)]*",
    re.IGNORECASE,
)
_MAY_BE_A_NAME = re.compile(r"(?:всего|итоги?|totals?|sum) (?:по|за|на|for|by) ", re.IGNORECASE)
_SUMMING = r"сумм\w*|общ(?:ее|ая|ий|ие)|итогов\w+|совокупн\w+|[Σ∑]|sum|overall|aggregate|combined"
_GENERIC = (
    rf"{_SUMMING}|{_WORD}|{_COUNTED}|по|на|все\w*|объ[её]м|число|остаток|реестр\w*|списк\w+"
    r"|выпуск\w*|обращении|размещено|баланс|сальдо|результат|контрольн\w+|all|amount|outstanding"
)
_NAMES_NOBODY = re.compile(rf"(?:(?:{_GENERIC})(?!\w)[ ,.:()=]*)+", re.IGNORECASE)
_SUMMING_START = re.compile(rf"(?:{_SUMMING})(?!\w)|.*[:=]$", re.IGNORECASE)
_PART = re.compile(
    r"[-–— (]*(?:в ?т\.? ?ч|в том числе|из них|включая|of which|including|incl|thereof)\b",
    re.IGNORECASE,
)
_SURE_NAME = re.compile(r"[«\"“]|\b(?:[опз]?ао|ооо|ип|ltd|llc|plc|inc|p?jsc)\b", re.IGNORECASE)
_SPACED = re.compile(r"(?<=\b\w) (?=\w\b)")
_TO_CYRILLIC = str.maketrans("ABCEHKMOPTXaceopxy", "АВСЕНКМОРТХасеорху")
_TO_LATIN = {cyrillic: latin for latin, cyrillic in _TO_CYRILLIC.items()}
_PAST_CHANCE = 4
"""A last row that sums this many different quantities hardly does so by accident."""
_MENTION = re.compile(r"итог|ытог|всего|total", re.IGNORECASE)
_SURE = re.compile(_SURE_WORD, re.IGNORECASE)
_LEADING = re.compile(rf"(?P<word>{_WORD})[ ,:(]+(?P<rest>.+)", re.IGNORECASE)
_TRAILING = re.compile(
    rf"(?P<rest>.+?)[ ,:(](?P<word>{_WORD})(?:[ ,.:(]+(?:{_COUNTED}))*[ :.)]*", re.IGNORECASE
)
_folded = lru_cache(maxsize=4096)(fold)


class _Verdict(Enum):
    DATA = auto()
    TOTAL = auto()
    DOUBTFUL = auto()


def is_total_label(cell: object) -> bool:
    """Whether a cell can only be the label of a total, as "Итого, шт." is."""
    return bool(_LABEL.fullmatch(_plain(cell)))


def is_part_label(cell: object) -> bool:
    """Whether a cell begins as "в т.ч. в залоге" does."""
    return isinstance(cell, str) and bool(_PART.match(cell))


def _plain(cell: object) -> str:
    """A cell's words without letter spacing, and without strays from the other alphabet."""
    return _plain_text(cell[:1000]) if isinstance(cell, str) else ""


@lru_cache(maxsize=4096)
def _plain_text(cell: str) -> str:
    text = _SPACED.sub("", tidy(cell)[:300])
    return text if text.isascii() else " ".join(map(_one_alphabet, text.split()))


def _one_alphabet(word: str) -> str:
    cyrillic = word.translate(_TO_CYRILLIC)
    if re.search("[A-Za-z]", cyrillic):
        return word.translate(_TO_LATIN)
    return word if word.isascii() else cyrillic


class _Sums:
    """The running sum of one column, over the rows that are data."""

    def __init__(self, column: Sequence[object], *, whole: bool) -> None:
        thousands = thousands_in(column, whole=whole)

        @lru_cache(maxsize=4096, typed=True)
        def figure(cell: object) -> Decimal | None:
            number = attempt(read_number, cell, thousands=thousands)
            # A sheet's own formulas leave float noise far below a kopeck.
            return None if isinstance(number, BondError) else half_up(number, 4)

        self.figures = [figure(cell) if isinstance(cell, Hashable) else None for cell in column]
        self._whole = sum(filter(None, self.figures))
        self._running, self._count = Decimal(0), 0
        self._count_at = {self._running: 0}
        self._block_starts = {self._running}
        self.has_gaps = False

    def add(self, at: int) -> None:
        self.has_gaps |= self.figures[at] is None
        self._running += self.figures[at] or 0
        self._count += 1
        self._count_at.setdefault(self._running, self._count)

    def end_block(self) -> None:
        self._block_starts.add(self._running)

    def rows_summed(self, figure: Decimal) -> int:
        """How many of the rows just above add up to the figure; 0 if none do."""
        return self._count - self._count_at.get(self._running - figure, self._count)

    def sums_a_block(self, figure: Decimal) -> bool:
        """Whether the figure sums all the rows since the top or since an earlier total."""
        return self._running - figure in self._block_starts

    def sums_all_others(self, figure: Decimal) -> bool:
        return 2 * figure == self._whole


class TotalRows:
    """Sorts rows into data, totals, and rows that may be either.

    `key` is the column that names a row, `summed` are those that a total adds up, with whether
    each holds whole numbers, and `details` are those that only a row of data fills.
    """

    def __init__(
        self, rows: Sequence[Row], key: int, summed: Mapping[int, bool], details: Iterable[int]
    ) -> None:
        self._rows, self._key, self._details = rows, key, list(details)
        self.found: set[int] = set()
        self.doubts: dict[int, BondError] = {}
        if not summed:
            self.found = {at for at, row in enumerate(rows) if self._is_labelled(row)}
            return
        texts = {cell for row in rows for cell in row if isinstance(cell, str)}
        if all(is_security_code(str(row[key])) for row in rows) and not _mentions(texts):
            return  # A long list of ISINs must stay quick.
        self._sums = [_Sums([row[at] for row in rows], whole=summed[at]) for at in summed]
        self._names: set[str] = set()
        self._labels = [_plain(row[key]) for row in rows]
        self._parts: dict[int, _Verdict] = {}
        for at in range(len(rows)):
            verdict = self._parts.get(at) or self._judge(at)
            self._note(at, verdict)
            if verdict is _Verdict.TOTAL and at not in self._parts:
                self._parts |= self._breakdown(at)

    def _breakdown(self, total: int) -> dict[int, _Verdict]:
        """The rows under a total that split it, as "в т.ч. физические лица" does."""
        figures = self._sums[0].figures
        left, below = figures[total] or Decimal(0), []
        for at in range(total + 1, len(self._rows)):
            label = self._labels[at]
            if not _PART.match(label) and (
                not label
                or _MENTION.search(label)
                or _SURE_NAME.search(label)
                or not 0 < (figures[at] or 0) <= left
            ):
                break
            left -= figures[at] or 0
            below.append(at)
        if below and _PART.match(self._labels[below[0]]):
            return {
                at: _Verdict.TOTAL if _PART.match(self._labels[at]) else _Verdict.DOUBTFUL
                for at in below
            }
        ends_the_table = len(below) > 1 and below[-1] == len(self._rows) - 1
        return dict.fromkeys(below, _Verdict.DOUBTFUL) if ends_the_table and not left else {}

    def _note(self, at: int, verdict: _Verdict) -> None:
        row = self._rows[at]
        if verdict is _Verdict.DATA:
            self._names.add(_folded(str(row[self._key])))
            for sums in self._sums:
                sums.add(at)
            return
        for sums in self._sums:
            sums.end_block()
        if verdict is _Verdict.TOTAL:
            self.found.add(at)
        elif not is_blank(row[self._key]):  # A row without a name is refused for that.
            self.doubts[at] = BadInputError(
                "'{text}' may be a total; delete the row if it is, or else put the words in quotes",
                text=shown([*_mentions([row[self._key], *row]), row[self._key]][0]),
            )

    def _is_labelled(self, row: Row) -> bool:
        return any(map(is_total_label, row if is_blank(row[self._key]) else [row[self._key]]))

    def _judge(self, at: int) -> _Verdict:
        row, label = self._rows[at], self._labels[at]
        if is_security_code(label) and not _mentions(row):
            return _Verdict.DATA
        if self._is_labelled(row) and not _MAY_BE_A_NAME.match(label):
            return _Verdict.TOTAL
        sums = next((each for each in self._sums if each.figures[at] is not None), self._sums[0])
        figure = sums.figures[at]
        count = 0 if figure is None else sums.rows_summed(figure)
        if is_blank(row[self._key]):
            return self._judge_unnamed(at, count, figure is not None and sums.sums_a_block(figure))
        if _PART.match(label):  # Under a holder, it would count the same bonds twice.
            return _Verdict.DOUBTFUL
        is_sum = bool(count or (figure and sums.sums_all_others(figure)))
        if is_total_label(label) and not _SURE_NAME.search(label):
            return _Verdict.TOTAL if is_sum or figure is None else _Verdict.DOUBTFUL
        if _NAMES_NOBODY.fullmatch(label) and label.lower() != "в":
            return _Verdict.TOTAL if count > 1 else _Verdict.DOUBTFUL
        if not _mentions(row):
            return _Verdict.DOUBTFUL if is_sum and self._stands_out(at, sums) else _Verdict.DATA
        if any(is_total_label(cell) for cell in _mentions(row) if cell != row[self._key]):
            return _Verdict.TOTAL if count else _Verdict.DOUBTFUL
        words = _total_in(row[self._key])
        if not words:
            return _Verdict.DOUBTFUL if count and any(map(_total_in, row)) else _Verdict.DATA
        if _SURE.fullmatch(words["word"]) or fold(words["rest"]) in self._names:
            return _Verdict.TOTAL if count or figure is None else _Verdict.DOUBTFUL
        if words.re is _TRAILING:
            return _Verdict.TOTAL if count > 1 else _Verdict.DOUBTFUL
        # "Total Energies" is a holder, unless its figure could be a sum.
        could_sum = is_sum or sums.has_gaps
        return _Verdict.DOUBTFUL if could_sum else _Verdict.DATA

    def _stands_out(self, at: int, sums: _Sums) -> bool:
        """Whether a row whose figure is a sum shows a second sign of being a total."""
        label, figure = self._labels[at], sums.figures[at]
        if _SURE_NAME.search(label):
            return False
        if _SUMMING_START.match(label):
            return True
        if at < 2 or at != len(self._rows) - 1 or not (figure and sums.sums_a_block(figure)):
            return False
        lacks_a_detail = any(
            is_blank(self._rows[at][column])
            and not any(is_blank(row[column]) for row in self._rows[:at])
            for column in self._details
        )
        summed = sums.figures[at - sums.rows_summed(figure) : at]
        return lacks_a_detail or len(set(summed)) >= _PAST_CHANCE

    def _judge_unnamed(self, at: int, count: int, sums_a_block: bool) -> _Verdict:
        row = self._rows[at]
        if any(map(_total_in, row)):
            return _Verdict.TOTAL if count else _Verdict.DOUBTFUL
        if not sums_a_block or not all(is_blank(row[column]) for column in self._details):
            return _Verdict.DATA
        # The same figure twice running is as likely a second lot whose name was left out.
        return _Verdict.TOTAL if count > 1 or 0 < at == len(self._rows) - 1 else _Verdict.DOUBTFUL


def _mentions(row: Iterable[object]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and _MENTION.search(_plain(cell))]


def _total_in(cell: object) -> re.Match[str] | None:
    """The word for a total that begins or ends a cell, and the rest of the cell."""
    text = _plain(cell)
    return _TRAILING.fullmatch(text) or _LEADING.fullmatch(text)
