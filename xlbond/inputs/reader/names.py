"""Which cells name a bond, and in what ways a cell's words may spell its name."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from xlbond.inputs.cells import tidy
from xlbond.inputs.words import fold, is_security_code

_CODE = re.compile(
    r"(?i)(?<![\w-])[A-ZА-Я]{2}[A-ZА-Я0-9]{9}\d(?![\w-])|(?:(?<=ISIN)|(?<![^\W_]))RU000[A-Z0-9]{6}\d(?![^\W_])"
)
_REGISTERED = re.compile(
    r"(?i)\d{5}RMFS"
    r"|(?<![\w-])4(?:[BВ]\d\d)?(?:-\d{2,4}-\d{5}-[A-ZА-Я](?:-\d{3}[PР])?|\d{7}[BВ](?:\d{3}[PР])?)\b"
)
_FEDERAL = r"(?:офз|ofz|федерального займа)(?:[- ]?[пи][дкн])?(?: выпуск\w?| серии)?[- №]*"
_SERIES = re.compile(
    rf"(?i){_FEDERAL}\d{{5}}|\b[БB][ОO][- ]?[ПP]?\d|\bсери[ия] \w*\d"
    r"|(?-i:\d[РP]-?\d|[а-я]БО-?\d)"
)
_GENERIC = re.compile(
    r"(?i)(?:[опз]?ао|ооо|p?jsc|llc|обл|облигаци\w+|биржев\w+|корпоративн\w+|сери[ия]|выпуск\w?"
    r"|bonds?|series|цб|купон\w*|выплата|погашение|амортизация|coupon|isin)"
)
_LONGEST_NAME = 4
"""In words, where a name is looked for in a sentence."""


def codes_in(cell: object) -> tuple[str, ...]:
    """The ISINs in a cell, which may hold other names too."""
    return _codes_in_text(cell[:300]) if isinstance(cell, str) else ()


@lru_cache(maxsize=4096)
def _codes_in_text(text: str) -> tuple[str, ...]:
    return tuple(filter(is_security_code, map(fold, _CODE.findall(text))))


def registered_in(cell: object) -> list[str]:
    """The registration numbers of bonds in a cell."""
    return _REGISTERED.findall(cell[:300]) if isinstance(cell, str) else []


def names_issue(cell: object) -> bool:
    """Whether a cell holds an ISIN, a registration number or a series, such as "БО-04"."""
    return isinstance(cell, str) and _names_issue(cell[:300])


@lru_cache(maxsize=4096)
def _names_issue(text: str) -> bool:
    return bool(codes_in(text) or _REGISTERED.search(text) or _SERIES.search(text))


def has_series(text: str) -> bool:
    return bool(_SERIES.search(text))


def spellings(cells: Sequence[str]) -> list[str]:
    """What may name the issue of a row: each cell whole, its codes, and the names in its words.

    A part without a series, such as the issuer's name, may fit another bond, and is left out.
    """
    codes = (code for cell in cells for code in (*codes_in(cell), *registered_in(cell)))
    parts = [part for cell in cells for part in re.split(r"[,;:()\n]| [/–—-] |/", cell[:300])]
    phrases = (phrase for text in (*cells, *parts) for phrase in _phrases(text))
    numbers = (part for part in parts if sum(map(str.isdigit, part)) >= 7)
    return list(dict.fromkeys(filter(None, map(tidy, [*cells, *codes, *numbers, *phrases]))))


def _phrases(text: str) -> Iterator[str]:
    """The "Север 1Р2" of "купон по облигациям ПАО «Север» серии 1Р2", but not of "Новый Север"."""
    words = re.findall(
        r"[^\W¹²³]+(?:-\w+)*", re.sub(rf"(?i){_FEDERAL}(?=\d{{5}})", " ОФЗ ", text[:300])
    )
    kept = [(a, b) for a, b in pairwise(["", *words]) if not _GENERIC.fullmatch(b)]
    words = [word for _, word in kept]
    for start, (before, _) in enumerate(kept):
        if (
            not before.istitle()
            or _GENERIC.fullmatch(before)
            or words[start].upper() in ("ОФЗ", before.upper())
        ):
            runs = (words[start : start + count] for count in range(_LONGEST_NAME, 0, -1))
            yield from (" ".join(run) for run in runs if names_issue(" ".join(run)))
