"""Names, labels and choices: matched however they are typed, in English or Russian."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Generic, TypeVar
from unicodedata import normalize

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cells import filled, shown
from xlbond.inputs.units import split_unit

T = TypeVar("T")

_LOOKALIKES = str.maketrans("АВЕЁКМНОРСТУХІ", "ABEEKMHOPCTYXI")
_NOISE = re.compile(r"[\W_]+")
_CLOSE, _AS_CLOSE = 75, 5
"""Out of 100: the least likeness for a hint, and how far behind the best another may be."""


def fold(text: str) -> str:
    """What is left of a name without case, spaces, punctuation and Cyrillic/Latin lookalikes."""
    return _NOISE.sub("", normalize("NFKC", text).upper().translate(_LOOKALIKES))


def is_security_code(text: str) -> bool:
    """An ISIN, or the SECID of an OFZ, which has the same shape."""
    return bool(re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", text))


def nearest(text: str, names: Iterable[str]) -> list[str]:
    """The few names that the text could be a slip for, the closest first."""
    return nearest_by_key(fold(text[:200]), {fold(name): name for name in names})


def nearest_by_key(key: str, by_key: Mapping[str, str]) -> list[str]:
    """`nearest`, for names that are folded already."""
    from rapidfuzz import fuzz, process

    near = process.extract(key[:200], list(by_key), scorer=fuzz.ratio, limit=3, score_cutoff=_CLOSE)
    return [by_key[key] for key, score, _ in near if score >= near[0][1] - _AS_CLOSE]


def hint(near: list[str]) -> Text | str:
    return Text("; did you mean {names}?", names=near) if near else ""


class _Choice(Text):
    """One of a list of choices: in English by two spellings, and in Russian by its Russian one."""

    def __init__(self, names: list[str]) -> None:
        super().__init__("{items}", items=" / ".join(names[:2]))
        self._russian = next((name for name in names if not name.isascii()), names[0])

    def render(self, translate: Callable[[str], str] = str) -> str:
        return super().render() if translate is str else self._russian


class Vocabulary(Generic[T]):
    """Values by their spellings, which are given as "first | second | third"."""

    def __init__(self, spellings: Mapping[T, str]) -> None:
        self.spellings = {
            value: [name.strip() for name in names.split("|")] for value, names in spellings.items()
        }
        self._meanings = {
            fold(name): (value, rank)
            for value, names in self.spellings.items()
            for rank, name in enumerate(names)
        }

    def named(self, value: T) -> Text:
        """The value as a message names it, in the user's language."""
        return _Choice(self.spellings[value])

    def ranked(self, cell: object) -> tuple[T, int] | None:
        """The value, and how far down its list of spellings the cell stands.

        A unit after the words is passed over here: whoever reads the figures must apply it.
        """
        if not isinstance(cell, str) or len(cell) > 100:
            return None
        return self._meanings.get(fold(cell)) or self._meanings.get(fold(split_unit(cell)[0]))

    def get(self, cell: object) -> T | None:
        found = self.ranked(cell)
        return found[0] if found else None

    def choose(self, cell: object) -> T:
        """For a short list, which the refusal gives whole."""
        value = self.get(shown(filled(cell)))
        if value is None:
            choices = list(map(_Choice, self.spellings.values()))
            raise BadInputError(
                "'{text}' is not one of: {choices}", text=shown(cell), choices=choices
            )
        return value

    def label(self, cell: object) -> T:
        """For a long list, from which the refusal suggests the nearest."""
        value = self.get(filled(cell))
        if value is None:
            raise self.unknown(cell)
        return value

    def is_near(self, text: str) -> bool:
        """Whether the text could be a slip for one of the spellings."""
        return bool(nearest_by_key(fold(text[:200]), dict.fromkeys(self._meanings, "")))

    def unknown(self, cell: object) -> BadInputError:
        text = shown(cell)
        return BadInputError("unknown label '{text}'{hint}", text=text, hint=self._hint(text))

    def _hint(self, text: str) -> Text | str:
        """In the label's own language, and never one that would only drop a qualifier."""
        names = (name for names in self.spellings.values() for name in names)
        near = nearest(text, (name for name in names if _is_russian(name) == _is_russian(text)))
        for name in near:
            if set(_NOISE.split(name.lower())) < set(_NOISE.split(text.lower())) - {""}:
                return Text("; its other words may make it differ from '{name}'", name=name)
        return hint(near)


def _is_russian(text: str) -> bool:
    return 2 * len(re.findall("[а-яё]", text.lower())) > sum(map(str.isalpha, text))


YES_NO = Vocabulary(
    {True: "yes | да | true | истина | 1 | y | x", False: "no | нет | false | ложь | 0 | n"}
)

PUT, CALL = "put | оферта | пут", "call | колл | по усмотрению эмитента"

EVENTS = Vocabulary(
    {
        "placement": "placement | размещение | placement start | начало размещения",
        "placement end": "placement end | окончание размещения",
        "placement decision": "placement decision | решение о порядке размещения",
        "preliminary offers closed": "preliminary offers closed | окончание сбора оферт",
        "admission": "admission | допуск к торгам",
        "copies requested": "copies requested | запрос копий",
        "disclosure": "disclosure | раскрытие | раскрытие информации",
        "rate decision": "rate decision | решение о ставке",
        "period end": "period end | окончание периода | конец периода",
        "put": PUT,
        "call": f"{CALL} | call date | досрочное погашение",
        "call decision": "call decision | решение о досрочном погашении",
        "amortisation decision": "amortisation decision | решение об амортизации",
        "buyback": "buyback | выкуп",
        "delisting": "delisting | делистинг | delisting disclosed",
        "demand": "demand | требование | demand received | требование получено",
        "claim": "claim | претензия | claim received | претензия получена",
        "claim accepted": "claim accepted | претензия акцептована | акцепт претензии",
        "payment received": "payment received | выплата получена | получение выплаты",
        "payment disclosed": "payment disclosed | выплата раскрыта",
        "payment due": "payment due | срок выплаты",
        "maturity": "maturity | погашение",
    }
)


def read_event(cell: object) -> str:
    """The English name of a usual event; any other event keeps the name it was given."""
    return EVENTS.get(cell) or shown(filled(cell)).lower()
