"""Numbers in words: "(одна тысяча)" after a figure, and "с первого по четвёртый"."""

import re
from decimal import Decimal
from functools import cache
from itertools import product
from unicodedata import normalize

from xlbond.core.basics.errors import BadInputError
from xlbond.inputs.cells import tidy
from xlbond.inputs.numbers import read_number

FIGURE = r"(?:[1-9]\d{0,2}(?: \d{3})+(?!\d)|\d+)(?:[.,]\d+)*"
_MULTIPLES = {"тысяч": 10**3, "миллион": 10**6, "миллиард": 10**9}
_FRACTIONS = {"десят": 10, "сот": 100, "тысячн": 1000}
_SPELLED = re.compile(
    rf"(?<![\d.,])(?P<figure>{FIGURE})(?P<after>º?| ?%| руб[а-я]*\.?) ?\((?P<words>[а-я -]+)\)"
)
_UNIT = re.compile("рубл|штук|процент|юан|дн|день")
_ENDING = re.compile(
    r"(?<=\d)(?:-?(?:ого|ому|ой|ый|ий|ая|ое|ые|го|му|ом|ым|й)|-[меюя]|st|nd|rd|th)\b"
)
_CARDINAL_ENDING = re.compile(r"(?<=\d)-(?:ти|ми|х|ух|ех)\b")
_WITH = re.compile(r"\bсо? (?=\d+-?[ыои]?м\b|[а-я]+[ыи]м\b)")
"""In "с 12-м купоном" it means "with", and not "from"."""
_ONE = re.compile(r"(?:одн\w+|один|one)(?! (?:раз|год|д[ен]|мес|куп|раб|year|month|day|business))")


def plain_words(text: str) -> str:
    """In lower case, with one kind of dash and no "ё"."""
    return re.sub("[–—−‑]", "-", normalize("NFC", tidy(text)).lower().replace("ё", "е"))


def in_figures(text: str) -> str:
    """ "12 (Двенадцать)" as "12", and "тридцать шестой" and "36-й" as "36º"."""
    text = _WITH.sub("", plain_words(text))
    text = _ENDING.sub("º", _CARDINAL_ENDING.sub("", text))
    text = re.sub(r"\bполтора\b", "1,5", _SPELLED.sub(_checked, text))
    text = re.sub(r"^тысяча\b", "1000", text)
    return re.sub(r"\b[a-zа-я]+(?: [a-zа-я]+)*\b", _with_figures, text)


def _with_figures(found: re.Match[str]) -> str:
    words, result = found[0].split(), []
    while words:
        size = _number_of_numerals(words)
        is_an_article = size == 1 and _ONE.match(" ".join(words[:2]))
        if size and not is_an_article:
            result.append(
                f"{_number(words[:size])}{'º' * (words[size - 1] in _numerals('ordinal'))}"
            )
        else:
            result.append(words[0])
        del words[: size or 1]
    return " ".join(result)


def _number_of_numerals(words: list[str]) -> int:
    """How many of the first words make one number. An ordinal ends it."""
    room = 1000
    for position, word in enumerate(words):
        number = _numerals("cardinal").get(word) or _numerals("ordinal").get(word)
        if word.startswith(tuple(_MULTIPLES)) and position:
            room = 1000
        elif not number or number >= room:
            return position
        elif word in _numerals("ordinal"):
            return position + 1
        else:
            room = 100 if number >= 100 else 10 if number >= 20 else 0
    return len(words)


def _checked(found: re.Match[str]) -> str:
    words = found["words"].split()
    unit = words.pop() if words and _UNIT.match(words[-1]) else ""
    if (number := _number(words)) is None:
        return found[0]
    if number != read_number(found["figure"], thousands=""):
        raise BadInputError(
            "the figure is {figure}, and its words say {number}; correct one of them",
            figure=found["figure"],
            number=number,
        )
    return found["figure"] + (found["after"] or f" {unit}".rstrip())


@cache
def _numerals(kind: str) -> dict[str, int]:
    """Every form of every one-word number, for the kind "cardinal" or "ordinal"."""
    from num2words import num2words

    numbers = (*range(1, 20), *range(20, 100, 10), *range(100, 1000, 100))
    russian = {
        plain_words(num2words(number, lang="ru", to=kind, case=case, gender=gender)): number
        for number, case, gender in product(numbers, "ngdaip", "mfn")
    }
    return russian | {num2words(number, to=kind): number for number in range(1, 21)}


def _number(words: list[str]) -> Decimal | None:
    if point := next((n for n, word in enumerate(words) if word.startswith("цел")), None):
        whole = _number(words[:point])
        part = _number([word for word in words[point + 1 : -1] if word != "и"])
        scale = _FRACTIONS.get(words[-1][:-2])
        return whole + part / scale if whole is not None and part is not None and scale else None
    total = group = 0
    numerals = _numerals("cardinal") | _numerals("ordinal") | {"ноль": 0}
    for word in words:
        if multiple := next((n for stem, n in _MULTIPLES.items() if word.startswith(stem)), None):
            total, group = total + (group or 1) * multiple, 0
        elif word in numerals:
            group += numerals[word]
        else:
            return None
    return Decimal(total + group) if words else None
