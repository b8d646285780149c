"""What a heading says of its column. Stems decide the role, and qualifiers its rank."""

import re
from dataclasses import dataclass
from functools import lru_cache

from xlbond.inputs.cells import tidy
from xlbond.inputs.reader.dating import date_in
from xlbond.inputs.reader.stems import (
    AS_OF,
    CLOSING,
    COUNT,
    DATE_STEMS,
    DEALT,
    EACH,
    ENDING,
    GROSS,
    GUESSED,
    IN_FULL,
    LOOSE,
    MOVED,
    NO_UNIT,
    NOT_BONDS,
    OF_A_PERIOD,
    OF_THE_ISSUE,
    OPENING,
    OTHER,
    PLAN,
    PLANNED,
    SETTLED,
    SIGNED,
    STEMS,
    UNDATED,
    UNSETTLED_PART,
    USUAL,
)
from xlbond.inputs.records import STATEMENT
from xlbond.inputs.units import Measure, StatedUnit, rescales, unit_of, units_within
from xlbond.inputs.words import Vocabulary

ROLES = Vocabulary(
    {
        "issue": "issue | выпуск | isin | бумага",
        "name": "name | наименование | название",
        "type": "type | тип бумаги | тип",
        "quantity": "quantity | количество | кол-во | остаток",
        "side": "side | операция | operation | направление",
        "date": "date | дата | дата расчётов | settlement date",
        "trade date": "trade date | дата сделки",
        "purchase date": "purchase date | дата покупки",
        "sale date": "sale date | дата продажи",
        "portfolio": "portfolio | портфель | account | счёт",
        "price": "price | цена",
        "currency": "currency | валюта",
        "accrued": "accrued | НКД",
        "accrued per bond": "accrued per bond | НКД на облигацию",
        "coupon": "coupon | купон",
        "repayment": "repayment | погашение",
        "amount": "amount | сумма",
        "tax": "tax | налог",
        "net amount": "net amount | сумма к выплате",
        "payment kind": "payment kind | вид выплаты",
        "table": "table | таблица",
    }
)
"""The names that `--column` takes. The last chooses a table and is no column."""
MONEY = ("accrued", "accrued per bond", "coupon", "repayment", "amount", "tax", "net amount")
MEASURES = {"quantity": Measure.PIECES} | dict.fromkeys(MONEY, Measure.MONEY)


_FOOTNOTE = re.compile(r"[¹²³⁰⁴-⁹*†]+|\(\d\)|\[\d+\]|<\d+>|(?<=[а-я.)])\d\)?$")
_PIVOT = re.compile(
    r"(?i)(?:(?P<sum>сумма|sum)|количество|среднее|максимум|минимум|count|average|max|min)"
    r" (?:по полю|по столбцу|of(?! (?:bond|secur))) (?P<field>.+)"
)
_UNFINISHED = re.compile(r"(?i)\s(?:без|с|уч[её]т(?:ом|а)|включая|вкл|excl|incl|with|without)\.?$")
"""In a printout, "Стоимость без" over "НКД" is one heading on two lines."""
_TO_CYRILLIC = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")
_FIRST_NAME = STATEMENT.headings.spellings["issue"].index("bond")


@dataclass(frozen=True)
class Claim:
    """A column's claim to a role. The lowest rank wins."""

    role: str
    rank: tuple[int, ...] = (0,)


LOOSE_QUANTITY = Claim("quantity", (False, LOOSE, 0, False))


def without_footnotes(heading: str) -> str:
    return tidy(_FOOTNOTE.sub("", tidy(heading[:300])))


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """Only the letters, so that a word broken across lines is whole again."""
    words = re.findall(r"[^\W_]+|[%№]", without_footnotes(text).lower())
    words = [IN_FULL.get(word, word) for word in words]
    if "".join(words).isascii():
        return "".join(words)
    return "".join(w if len(w) > 2 and w.isascii() else w.translate(_TO_CYRILLIC) for w in words)


@lru_cache(maxsize=4096)
def unit_in(heading: str) -> StatedUnit | None:
    """The unit of a heading, wherever in it that stands."""
    if re.search(NO_UNIT, squeezed(heading)):
        return None
    within = [unit for unit in units_within(heading) if rescales(unit) or unit.currency]
    return next(filter(rescales, within), None) or unit_of(heading) or next(iter(within), None)


@lru_cache(maxsize=4096)
def claim_of(heading: str, above: str = "") -> Claim | None:
    """`above` is the upper tier, which qualifies a heading, or completes one such as "план"."""
    if summed := _PIVOT.fullmatch(heading):
        return claim_of(summed["field"], above) if summed["sum"] else Claim(OTHER)
    if _UNFINISHED.search(above):
        return claim_of(f"{above} {heading}")
    own, whole = squeezed(heading), f"{squeezed(above)} {squeezed(heading)}"
    if not heading or len(own) > 150:
        return None
    claim = _by_stem(heading, own, whole)
    is_a_part = own in ("сумма", "всего", "amount", "шт", "позиция") or re.fullmatch(GROSS, own)
    if above and (claim is None or is_a_part):
        claim = _by_stem(f"{above} {heading}", whole.replace(" ", ""), whole) or claim
    if claim and claim.role in MEASURES:
        return _qualified(claim, without_footnotes(f"{above} {heading}"), whole)
    if claim is None and re.search(f"{OPENING}|{PLAN}|{MOVED}|%", whole):
        return Claim(OTHER)
    return claim


def _by_stem(heading: str, own: str, whole: str) -> Claim | None:
    usual = STATEMENT.headings.ranked(without_footnotes(heading))
    if usual and usual[0] == "issue":
        # A column headed just "Выпуск" may hold the user's own codes, so it outranks the ISIN.
        role = "issue" if usual[1] < _FIRST_NAME else "name"
        return Claim(role, (min(usual[1] // 2, 2) if role == "issue" else 0, usual[1]))
    if usual and usual[0] != "date":
        return Claim(usual[0], (USUAL, usual[1]))
    if usual or (re.search("дата|(?<!up)date", own) and not _counts(own)):
        return date_claim(whole)
    if _counts(own) and not re.search("[нп]кд|accrued", own):
        return Claim(OTHER) if re.search(NOT_BONDS, own) else Claim("quantity", (LOOSE,))
    for role, stems, rank in STEMS:
        if re.search(stems, own):
            return Claim(role, (rank,))
    unit = unit_in(without_footnotes(heading))
    if unit and unit.measure is Measure.PIECES:
        return Claim(OTHER) if re.search(NOT_BONDS, own) else Claim("quantity", (LOOSE,))
    return None


def qualifies(label: str) -> bool:
    """Whether a row's label makes its figure something other than a plain balance."""
    stems = f"{OPENING}|{ENDING}|{PLAN}|{MOVED}|сумм|стоимост|цена|^руб|^[tт]\\d|value|amount"
    return bool(re.search(f"{stems}|номинал", squeezed(label)))


def _counts(text: str) -> bool:
    return bool(re.search(COUNT, text)) and not text.startswith("дата")


def date_claim(text: str) -> Claim:
    """For a column that is known to hold dates, from its squeezed heading."""
    role, rank = next(
        ((role, rank) for role, stems, rank in DATE_STEMS if re.search(stems, text)),
        ("date", GUESSED),
    )
    if rank == GUESSED:
        return Claim(role, (rank, not re.search(AS_OF, text)))
    actual, planned = re.search("факт|actual", text), re.search(PLAN, text)
    if role in ("purchase date", "sale date"):
        return Claim(role, (not re.search("поставк|расчет|settle", text),))
    if role != "date" or rank >= UNDATED:
        return Claim(role, (rank, not actual, bool(planned)))
    # Of a delivery and a payment, it is the delivery that moves the position.
    return Claim(role, (rank + (0 if actual else 4 if planned else 2),))


def _qualified(claim: Claim, heading: str, text: str) -> Claim:
    role, rank, unit = claim.role, claim.rank, unit_in(heading)
    closing = re.search(ENDING, text)
    if re.search(OPENING, text) and not closing:
        return Claim(OTHER)
    planned = re.search(f"{PLAN}|{UNSETTLED_PART}" if role == "quantity" else PLAN, text)
    own = text.rpartition(" ")[2]
    is_balance = re.search("остат|balance", own) and (planned or not re.search(MOVED, own))
    is_balance = is_balance and (planned or re.search(ENDING, own))
    if role == "quantity" and re.search(MOVED, re.sub(SIGNED, "", text)) and not is_balance:
        return Claim(OTHER)
    if role == "quantity" and re.search("дебет|кредит", text) and not re.search("кол|шт", text):
        return Claim(OTHER)  # A ledger's balance is in roubles, unless it says otherwise.
    if role in MONEY and re.search(EACH, text):
        role = "accrued per bond" if role == "accrued" else role
        rank = rank if role == "accrued per bond" else (PLANNED + 1,)
    if role in ("coupon", "repayment") and (re.search(OF_THE_ISSUE, own) or "#" in heading):
        return Claim(OTHER)
    if role == "accrued" and (re.search(OF_A_PERIOD, text) or re.search(r"\+ ?[^\d\s]", heading)):
        return Claim(OTHER)
    is_wrong = bool(unit and not unit.fits(MEASURES.get(role)))
    if is_wrong and role != "quantity":
        return Claim(OTHER)
    if planned or (role in ("accrued", "quantity") and re.search(f"{DEALT}|запериод", text)):
        rank = (PLANNED,)
    elif closing or (role == "quantity" and re.search(SETTLED, text)):
        rank = (CLOSING,)
    elif day := date_in(heading):
        rank = (LOOSE, -day.toordinal())
    is_unusual = bool(unit and (unit.power or unit.currency not in (None, "RUB")))
    is_own = re.search("ввалюте(?!расч|отчет|оценк|учет)", text)
    return Claim(role, (is_wrong, *(*rank, 0)[:2], -1 if is_own else is_unusual))
