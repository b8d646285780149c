"""A label or a value as a row of tokens: figures with their units, notions, and punctuation.

"по 25% в даты 9-12 купонов" is `by PERCENT date COUPONS`. A notion's tag is in lower case, as in
`lexicon.toml`, and a figure's is in capitals, as in `shapes.toml`.
"""

import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from xlbond.core.basics.calendars import Span
from xlbond.core.basics.errors import BondError, OutOfRangeError, attempt
from xlbond.core.basics.rates import Index
from xlbond.core.terms import MAX_PERIODS
from xlbond.inputs import kinds
from xlbond.inputs.cards.lexicon import TURNS, notion_of
from xlbond.inputs.cards.numerals import FIGURE, in_figures
from xlbond.inputs.dates import read_date
from xlbond.inputs.numbers import read_money, read_number, thousands_in

GRAMMAR = tomllib.loads(files(__package__).joinpath("shapes.toml").read_text("utf-8"))
MARKS = frozenset(",;()")

Found = re.Match[str]
Shape = tuple[str, re.Pattern[str], Callable[[Any], Any]]

_WORD = r"[^\W\d]+(?:-[а-я]{1,3}\b)?\.?|[№#+=/×*?~≈<>≥≤%‰]"
_FULL_STOP = re.compile(r"\.(?= [А-ЯA-Z][а-яa-z])")
"""Any other point cuts a word short."""
_ROMAN = re.compile(r"\b[IVX]+(?= купон| период)")
"""In lower case it would pass for the letter of a formula."""
_REWORDINGS: dict[str, str | Callable[[Found], str]] = {
    r" (?=кроме|за исключ|except)|(?<![\dº]) и (?=последн|остальн|далее(?! ?$)|1º)": ", ",
    r"^(кс|ruonia|ключевая ставка[ а-я]*?) ?- ?(?=[0-3]\b)": r"\1 минус ",
    r"(\dº) предшествующ\w+ ((?:календарный |рабочий )?день)": r"\1 \2 до",
    r"\b(\d+) (?:недел[ьия]|weeks)\b": lambda found: f"{7 * int(found[1])} дней",
    r"(?<=\d)-00\b|(?<=[\dº]) \(последн\w+\)": "",
    r"\b[cс](?=\d\d?\b)": "№",
    r"(?<=[а-я])\((а|ы|ов|ей)\)": r"\1",
}


@dataclass(frozen=True)
class Token:
    tag: str
    text: str
    value: Any = None


@lru_cache(maxsize=1024)
def tokens_of(text: str) -> tuple[Token, ...]:
    """Without the words that stand for nothing."""
    text = in_figures(_ROMAN.sub("?", _FULL_STOP.sub(". ;", text)))
    for words, usual in _REWORDINGS.items():
        text = re.sub(words, usual, text)
    return tuple(token for token in _scan(text) if token.tag != "filler")


def amount_in(text: str) -> Decimal:
    """Of a NUMBER with a multiple, such as "50 тыс."."""
    return _amount(next(re.finditer(_expanded("@AMOUNT@"), text)))


def _scan(text: str) -> Iterator[Token]:
    """A figure that cannot be read holds its error, in case its line turns out to need it."""
    scanner, shapes = _scanner()
    for place in scanner.finditer(text):
        tag, shape, read = shapes[str(place.lastgroup)]
        words, value = place[0].strip(), attempt(read, shape.match(text, place.start()))
        if isinstance(value, BondError):
            yield Token("UNREAD", words, value.text)
        else:
            yield Token(notion_of(words) if tag == "WORD" else tag, words, value)


@cache
def _scanner() -> tuple[re.Pattern[str], dict[str, Shape]]:
    """One pattern finds which shape comes next. That shape's own pattern then gives its groups."""
    listed = [
        *({"tag": notion, "pattern": words} for words, notion in TURNS.items()),
        *GRAMMAR["shapes"],
        {"tag": "WORD", "pattern": _WORD},
        *({"tag": mark, "pattern": re.escape(mark)} for mark in MARKS),
    ]
    shapes, branches = {}, []
    for number, shape in enumerate(listed):
        name, pattern = f"shape{number}", _expanded(shape["pattern"])
        shapes[name] = shape["tag"], re.compile(pattern), _READERS[shape.get("read", "text")]
        own = re.sub(r"(\(\?P<|\(\?\()(?=\w)", rf"\1{name}", pattern)
        branches.append(f"(?P<{name}>{own})")
    return re.compile(f"(?! )(?:{'|'.join(branches)})"), shapes


def _expanded(pattern: str) -> str:
    def part(found: Found) -> str:
        table = GRAMMAR.get(found[1].lower())
        text = "|".join(table) if table else GRAMMAR["parts"].get(found[1], FIGURE)
        return f"(?:{_expanded(text)})"

    return re.sub("@([A-Z_]+)@", part, pattern)


def _meaning(table: str, text: str) -> Any:
    return next(meaning for words, meaning in GRAMMAR[table].items() if re.match(words, text))


def _amount(found: Found) -> Decimal:
    figure = found["figure"]
    if found.string.isascii():  # In English a comma parts the thousands.
        figure = re.sub(r",(?=\d{3}\b)", "", figure)
    if not found["multiple"]:
        return read_money(figure, thousands=thousands_in([figure]))
    return read_number(figure, thousands="").scaleb(_meaning("multiples", found["multiple"]))


def _currency(found: Found) -> str:
    return "RUB" if found["currency"] == "р" else str(_meaning("currencies", found["currency"]))


def _money(found: Found) -> tuple[Decimal, str]:
    kopecks = Decimal(found.groupdict().get("kopecks") or 0)
    return _plain(_amount(found) + kopecks / 100), _currency(found)


def _percent(found: Found) -> Decimal:
    number = read_number(found["figure"], thousands="")
    return _plain(number / 100) if found["points"] else number


def _plain(number: Decimal) -> Decimal:
    return Decimal(f"{number.normalize():f}")


def _span(found: Found) -> Span:
    figure = re.sub(r"[ ,](?=\d{3})", "", found["figure"])
    span: Span = kinds.WINDOW.read(f"{figure} {_meaning('units', found['unit'] or 'd')}")
    return span


def _numbers(found: Found) -> tuple[int, ...]:
    numbers: set[int] = set()
    for run in re.split(",? и |,? and |,", found["numbers"]):
        bounds = list(map(int, re.findall(r"\d+", run)))
        if not 0 < bounds[0] <= bounds[-1] <= MAX_PERIODS:
            raise OutOfRangeError(
                "coupons must run upwards, from 'coupon' to 'through', and end by {most}",
                most=MAX_PERIODS,
            )
        numbers.update(range(bounds[0], bounds[-1] + 1))
    return tuple(sorted(numbers))


def _date(text: str) -> date:
    return read_date(text.replace("º", ""))


def _days(found: Found) -> tuple[Span, ...]:
    return tuple(
        kinds.WINDOW.read(day.replace(" ", "")) for day in re.findall(r"\d[\d ]*(?=º)", found[0])
    )


_READERS: dict[str, Callable[[Found], Any]] = {
    "text": lambda found: found[0],
    "count": lambda found: kinds.COUNT.read(found["count"]),
    "firsts": lambda found: tuple(range(1, int(found["count"]) + 1)),
    "numbers": _numbers,
    "fraction": lambda found: Decimal(25 if found["quarter"] else 50),
    "date": lambda found: _date(found["day"]),
    "range": lambda found: (_date(found["day"]), _date(found["last"])),
    "days": _days,
    "span": _span,
    "frequency": lambda found: _meaning("frequencies", found["words"]),
    "percent": _percent,
    "amount": _amount,
    "money": _money,
    "currency": _currency,
    "index": lambda found: Index.RUONIA if found["ruonia"] else Index.KEY_RATE,
}
