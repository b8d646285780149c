"""The day that a title, a line above a table or the name of a sheet speaks of."""

import re
from collections.abc import Iterable
from datetime import date

from xlbond.core.basics.errors import BondError, attempt
from xlbond.inputs.cells import tidy
from xlbond.inputs.dates import read_date
from xlbond.inputs.reader.contents import DAY

_AS_OF = re.compile(
    r"(?:\bна(?: дату| конец(?: [а-я]+){0,2}| \d\d:\d\d)?|\bпо|\bза"
    r"|\bas (?:of|at)|\bon|\bto|(?<=\d) ?[-–—](?= )"
    r"|(?<=\.\d{4})[-–—]|^date|(?:^|отч[её]тная )дата"
    r"(?: отч[её]та| выписки| выплаты| остатк\w+| расч[её]та| оценки| сверки| начисления)?)"
    rf"[: ]*({DAY})",
    re.IGNORECASE,
)
_ASIDE = re.compile(
    r"(?i)(?:[,;(] ?(?:цен[аы]|курс|котировк|предыдущ|previous|prices?|rates?)"
    r"|сравнени|\bпротив\b|compared|\bvs\b|\bдейств(?:ует|ителен|ительна|ия)\b|\bvalid\b)[^,;)]*"
)
_SETTLED_ON = re.compile(
    r"(?i)(?:(?<!плановая )дата (?:выплаты|платежа|расч[её]тов|поставки|зачисления|перечисления)"
    rf"|(?:payment|settlement|value) date)[^\d(]{{0,25}}?({DAY})"
)
_DOCUMENT = re.compile(r"(?i)^(?:оценка|расч[её]т|справка|ведомость)(?!.*договор).*? от\b")
"""A valuation that is dated, and names no other day, is of its own day."""
_PRINTED = "печат|формир|созда|выгру|print|creat|generat"
_NO_DAY = re.compile(
    rf"(?i){_PRINTED}|состав|выда|договор|лиценз|подпис|погаш|начал|\b(?:от|с|до)\b|№"
    r"|\d:\d\d|issued|dated|from|since|matur|agreement"
)


def date_in(title: str) -> date | None:
    """The day that a title speaks of: its "as of" date, or the end of its period."""
    days = [attempt(read_date, text) for text in _AS_OF.findall(_ASIDE.sub("", tidy(title[:500])))]
    return next((day for day in reversed(days) if not isinstance(day, BondError)), None)


def day_of_settlement(lines: Iterable[str]) -> date | None:
    """The day that a line such as "Дата выплаты: 11.02.2026" gives to the rows under it."""
    texts = {text for line in lines for text in _SETTLED_ON.findall(line)}
    day = attempt(read_date, texts.pop()) if len(texts) == 1 else None
    return day if isinstance(day, date) else None


def day_of_section(title: str) -> date | None:
    is_of_a_day = re.fullmatch(
        f"(?i)(?:(?:выплаты|сделки|операции|купоны) )?(?:{DAY})(?: г.)?", title
    )
    return date_in(title) or (lone_date([title]) if is_of_a_day else None)


def lone_date(lines: Iterable[str]) -> date | None:
    """The only date in a table's titles, less those of printing, of a contract or of a start."""
    lines = (_DOCUMENT.sub("", line) for line in lines)
    texts = {text for line in lines if not _NO_DAY.search(line) for text in re.findall(DAY, line)}
    day = attempt(read_date, texts.pop()) if len(texts) == 1 else None
    return day if isinstance(day, date) else None


def days_of_printing(lines: Iterable[str]) -> set[date]:
    texts = (
        text
        for line in lines
        if re.search(_PRINTED, line.lower())
        for text in re.findall(DAY, line)
    )
    return {day for text in texts if isinstance(day := attempt(read_date, text), date)}


def day_of_sheet(name: str) -> date | None:
    """The one date in a sheet's name. That in a file's name may be the day when it was sent."""
    name = name.rpartition("/")[2]
    days = [] if re.search(r"(?i)\.[a-z]{3,4}$", name) else re.findall(DAY, name)
    day = attempt(read_date, days[0]) if len(days) == 1 else None
    return day if isinstance(day, date) else None
