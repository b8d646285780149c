"""What the words of a cell or a title say was done: a purchase, a sale or a payment."""

import re
from enum import Enum, auto
from functools import lru_cache

from xlbond.inputs.cells import tidy
from xlbond.inputs.reader.names import names_issue


class Operation(Enum):
    BUY = auto()
    SELL = auto()
    BALANCE = auto()
    COUPON = auto()
    REPAYMENT = auto()
    REPO = auto()


_CHARGE = re.compile(
    r"(?i)(?:(?!купон|coupon|без|вычетом|после|уч[её]том|after|net)\w+ ){0,2}"
    r"(?:налог|ндфл|комисси|вознагражд|tax|withhold|fee|commission)"
)
_PAYMENTS = {
    Operation.COUPON: r"купон|\bкуп\b|процентн\w+ доход|^проценты|^кд$"
    r"|^(?:выплата )?доход(?:а$| по обл)"
    r"|(?:выплата|погашение) (?:нкд|процентов)"
    r"|coupon|\b(?:intr|cpn)\b|^int$|^income$|^(?!accr)(?:\w+ )?interest",
    Operation.REPAYMENT: r"(?<!до )погашени\w\b(?! (?:\S+ )?(?:купон|нкд|процент))|аморт"
    r"|(?:выплата|возврат|части|и) номинал|^номинал$"
    r"|redem|repay|amorti|principal|\b(?:pred|mcal|pcal)\b",
}
_OF_THE_BOND = re.compile(
    r"\b(?:без|с) (?:амортизаци|купон)\w+|амортизир\w+|купонн\w+ облигаци|^купонн(?:ая|ый)$"
    r"|(?:фиксированн|постоянн|переменн|плавающ)\w+ купон"
)
"""Words that describe a bond, and no payment."""
_WHO = r"(?:(?:клиент|мы|банк|фонд|сделка|биржевая|внебиржевая|client|we|you):? )?"
_DEALS = {
    Operation.BUY: rf"{_WHO}(?:покуп(?:к[аи]|ает|аем)|купля|купи(?:ть|л[аи]?)|куплен[аоы]?|пок"
    r"|приобретен\w+|(?:первичное )?размещение|подписка|(?:перевод \()?зачислен(?:ие|о)|приход"
    r"|поступление|(?:ввод|получение|получено)(?= цб|$)|при[её]м"
    r"|buys?|bought|purchases?|receive|receipt|rece|rvp)(?!.*(?:прода|sale|sell))\b.*|[bк+]",
    Operation.SELL: rf"{_WHO}(?:продаж[аи]|прода[её][тм]|прода(?:ть|л[аи]?|н[аоы]?)|прод|реализация"
    r"|(?:перевод \()?списан(?:ие|о)|снятие|выбытие|расход|вывод(?= цб|$)"
    r"|sells?|sold|sales?|deliver|deli)(?!.*(?:покуп|купл|purchase|buy))\b.*|s",
    Operation.BALANCE: r"(?:(?:входящ|исходящ|начальн|конечн)\w+ |opening |closing )?"
    r"(?:остаток|сальдо|balance)\b.*",
}
_OF_A_DEAL = re.compile(
    r"[^а-яёa-z]+|\w{1,2}\b|(?:ценн|бумаг|облигац|сделк|бирж|внебирж|рын[ко]|торг|сч[её]т|депо|догов"
    r"|поруч|перевод|размещ|первичн|вторичн|аукцион|оферт|выкуп|частичн|полн|клиент|покуп|купл|прода"
    r"|зачисл|списан|приход|расход|ввод|вывод|хранени|уч[её]т|актив|bond|securit|trade|buy|sell|purchase|sale|free"
    r"|payment|versus|against|otc|dvp|fop|rvp|рпс|moex)\w*"
)


@lru_cache(maxsize=1024)
def is_plain_deal(text: str) -> bool:
    """Whether the words after "Покупка" or "Списание" leave it one, as "комиссии" does not."""
    words = re.sub(rf"^{_WHO}\w*", "", tidy(text[:300]).lower())
    return names_issue(text) or not _OF_A_DEAL.sub("", words)


@lru_cache(maxsize=1024)
def operation_in(text: str) -> Operation | None:
    words = tidy(text[:300]).lower()
    if re.search(r"репо\b|\brepo\b|\bзайм(?!а)|(?<!федерального )займа", words):
        return Operation.REPO
    if words.rstrip(".") == "куп":
        return None  # It may be a purchase or a coupon.
    if (paid := payments_in(words)) and not re.match("покупк|продаж", words):
        return paid[0] if len(paid) == 1 else None
    return next((kind for kind, form in _DEALS.items() if re.fullmatch(form, words)), None)


@lru_cache(maxsize=1024)
def payments_in(text: str) -> tuple[Operation, ...]:
    """What a text says was paid. The tax or the fee on a coupon is no coupon."""
    words = _OF_THE_BOND.sub("", tidy(text[:300]).lower())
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
