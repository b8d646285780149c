"""What the words of a cell or a title say was done: a purchase, a sale or a payment."""

import re
from enum import Enum, auto
from functools import lru_cache

from xlbond.inputs.cells import tidy


class Operation(Enum):
    BUY = auto()
    SELL = auto()
    BALANCE = auto()
    COUPON = auto()
    REPAYMENT = auto()
    REPO = auto()


_CHARGE = re.compile(
    r"(?i)(?:(?!купон|coupon|без)\w+ ){0,2}"
    r"(?:налог|ндфл|комисси|вознагражд|tax|withhold|fee|commission)"
)
_PAYMENTS = {
    Operation.COUPON: r"купон|coupon|\bintr\b|\bcpn\b|^(?!accr)(?:\w+ )?interest|процентн\w+ доход"
    r"|(?:выплата|погашение) (?:нкд|процентов)|^проценты|^кд$",
    Operation.REPAYMENT: r"(?<!до )погашени\w\b(?! (?:\S+ )?(?:купон|нкд|процент))"
    r"|аморт|redem|repay"
    r"|amorti|principal|(?:выплата|возврат|части|и) номинал|^номинал$|\b(?:pred|mcal|pcal)\b",
}
_WHO = r"(?:(?:клиент|мы|банк|фонд|сделка|биржевая|внебиржевая|client|we|you):? )?"
_DEALS = {
    Operation.BUY: rf"{_WHO}(?:покуп(?:к[аи]|ает|аем)|купля|купил[аи]?|куплено|приобретен\w+|пок"
    r"|зачислен(?:ие|о)|приход|поступление|ввод цб|при[её]м|buys?|bought|purchases?|receive"
    r"|receipt)(?!.*(?:прода|sale|sell))\b.*|[bк+]",
    Operation.SELL: rf"{_WHO}(?:продаж[аи]|прода[её][тм]|продал[аи]?|продано|реализация|прод"
    r"|списан(?:ие|о)|снятие|выбытие|расход|вывод цб|sells?|sold|sales?|deliver)"
    r"(?!.*(?:покуп|купл|purchase|buy))\b.*|s",
    Operation.BALANCE: r"(?:(?:входящ|исходящ|начальн|конечн)\w+ |opening |closing )?"
    r"(?:остаток|сальдо|balance)\b.*",
}


@lru_cache(maxsize=1024)
def operation_in(text: str) -> Operation | None:
    words = tidy(text[:300]).lower()
    if re.search(r"репо\b|\brepo\b|\bзайм(?!а)|(?<!федерального )займа", words):
        return Operation.REPO
    if (paid := payments_in(words)) and not re.match("покупк|продаж", words):
        return paid[0] if len(paid) == 1 else None
    return next((kind for kind, form in _DEALS.items() if re.fullmatch(form, words)), None)


@lru_cache(maxsize=1024)
def payments_in(text: str) -> tuple[Operation, ...]:
    """What a text says was paid. The tax or the fee on a coupon is no coupon."""
    words = tidy(text[:300]).lower()
    kinds = () if is_charge_or_dividend(words) else _PAYMENTS
    return tuple(kind for kind in kinds if re.search(_PAYMENTS[kind], words))


def is_charge_or_dividend(text: str) -> bool:
    return bool(_CHARGE.match(text) or re.search("(?i)дивиденд|dividend", text))


@lru_cache(maxsize=1024)
def side_in_title(title: str) -> Operation | None:
    """The side of a title such as "2. Продажа ценных бумаг", which speaks of no other."""
    stems = {
        Operation.BUY: r"покуп|купл|приобрет|purchase|bought|\bbuy",
        Operation.SELL: r"\bпрода[жнлв]|реализаци|выбыти|\bsale|sold|\bsell",
    }
    words = re.sub(r"для продажи|for sale", "", title.lower())
    sides = [side for side, stem in stems.items() if re.search(stem, words)]
    return sides[0] if len(sides) == 1 else None
