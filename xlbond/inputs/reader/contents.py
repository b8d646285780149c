"""What a cell or a caption shows itself to be, whatever stands above it."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from xlbond.core.basics.errors import BondError, attempt
from xlbond.inputs.cells import is_blank, shown, tidy
from xlbond.inputs.dates import looks_like_date, read_date
from xlbond.inputs.numbers import read_number
from xlbond.inputs.reader.names import names_issue
from xlbond.inputs.totals import is_total_label
from xlbond.inputs.units import unit_alone

_NUMBER = re.compile(r"['(]?[-+−]?\d[\d\s.,'’]*\)?")
_WITH_UNIT = re.compile(rf"{_NUMBER.pattern}(?:%|шт\.?|штук|руб\.?|₽|pcs)?", re.IGNORECASE)
_WHOLE = re.compile(r"[-+−]?(?:\d[\d\s]*|\d{1,3}(?:,\d{3})+)(?:[.,]0+)?")
DAY = (
    r"\d\d?[./]\d\d?[./]\d{2,4}|\d{4}-\d\d-\d\d|\d\d?-\w{2,3}-\d{4}"
    r"|[«\"]?\d\d?[»\"]? [а-яa-zA-Z]{3,9} \d{4}|[a-zA-Z]{3,9} \d\d?, \d{4}"
)
_AS_OF = re.compile(
    r"(?:\bна(?: дату| конец(?: \w+){0,2})?|\bпо|\bза|\bas (?:of|at)|\bon|\bto|\d ?[-–—](?= )"
    r"|\.\d{4}[-–—]|^date|(?:^|отч[её]тная )дата"
    r"(?: отч[её]та| выписки| выплаты| остатк\w+| расч[её]та| оценки| сверки| начисления)?)"
    rf"[: ]*({DAY})",
    re.IGNORECASE,
)
_SETTLED_ON = re.compile(
    r"(?i)(?:(?<!плановая )дата (?:выплаты|платежа|расч[её]тов|поставки|зачисления|перечисления)"
    rf"|(?:payment|settlement|value) date)[^\d(]{{0,25}}?({DAY})"
)
_PRINTED = "печат|формир|созда|выгру|print|creat|generat"
_NO_DAY = re.compile(
    rf"(?i){_PRINTED}|состав|выда|договор|лиценз|подпис|погаш|начал|\b(?:от|с|до)\b|№"
    r"|\d:\d\d|issued|dated|from|since|matur|agreement"
)
_BOND = re.compile(
    r"(?i)облигац|\bобл\b|\bофз|долгов|\b(?:bonds?|notes?|debt|fixed income)\b"
    r"|^(?:tq(?:cb|o[bdey]|ir|rd)|eqob)$"
)
_NO_BOND = re.compile(
    r"(?i)\bакци[ияй]\b|\bпа[ий]\b|\bпа[её]в|\b[бзои]?пиф|расписк|\b[аг]др\b|фьючерс|опцион|долев[ыа]"
    r"|^(?!.*бумаг).*денежные средства|драгоценн|^а[оп][иа]?$|^валюта$|^фонды?$|^funds?$"
    r"|\b(?:shares?|stocks?|equit(?:y|ies)|etfs?|[ag]dr|futures|cash)\b"
    r"|^(?:tqbr|tqtf|tqif|tqpi|eqbr|smal|spbfut|spbopt|cets)$"
    r"|^(?-i:E[SP][VNREX][A-Z]{2}[BRNMX])$"  # The CFI code of a share.
)
# "АО" in capitals is a legal form, which the name of a bond may well hold.
_SHARE = re.compile(
    r"[ ,.(-]а[оп]\d?\.?(?:$|[,;)]| [(\[A-Z\d])|\bа\.[оп]\.|\b(?:ord|pref)\b"
    r"|(?i:\bакци[яи]\b|\bобыкн|\bприв(?:\b|илег)|\b[бзо]?пиф\b|\bпа[ий]\b|\betf\b|\bshares?\b)"
)
_CASH = re.compile(r"(?i)денежные средства.*|cash\b.*")
_TOTAL = re.compile(r"(?i)\s*(?:итого|всего|подытог|sub-?total)\b")
_TOTAL_OR_TURNOVER = re.compile(rf"{_TOTAL.pattern}|обороты?\b")
_CURRENCIES = {"SUR": "RUB", "643": "RUB", "810": "RUB", "840": "USD", "978": "EUR", "156": "CNY"}
_CURRENCIES |= {"CNH": "CNY", "RMB": "CNY"}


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
    Operation.REPAYMENT: r"погашени\w\b(?! (?:\S+ )?(?:купон|нкд|процент))|аморт|redem|repay"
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
    if paid := payments_in(words):
        return paid[0] if len(paid) == 1 else None
    return next((kind for kind, form in _DEALS.items() if re.fullmatch(form, words)), None)


@lru_cache(maxsize=1024)
def payments_in(text: str) -> tuple[Operation, ...]:
    """What a text says was paid. The tax or the fee on a coupon is no coupon."""
    words = tidy(text[:300]).lower()
    kinds = () if is_charge(words) or re.search("дивиденд|dividend", words) else _PAYMENTS
    return tuple(kind for kind in kinds if re.search(_PAYMENTS[kind], words))


def is_charge(text: str) -> bool:
    return bool(_CHARGE.match(text))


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


def is_number(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_NUMBER.fullmatch(cell.strip())) and not looks_like_date(cell)
    return cell is not None and not isinstance(cell, date)


def number_in(cell: object, thousands: str | None = None) -> Decimal | None:
    number = attempt(read_number, cell, thousands=thousands) if is_number(cell) else None
    return None if isinstance(number, BondError) else number


def is_whole(cell: object) -> bool:
    return bool(_WHOLE.fullmatch(str(cell).strip()))


def is_day(cell: object) -> bool:
    """Whether a cell is a date, or a planned and an actual one. Eight digits may be a figure."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return not cell.isdigit() and (looks_like_date(cell) or bool(re.match(DAY, cell)))


def is_figure(cell: object) -> bool:
    """Whether a cell is a number, a date or a bond's name, none of which a header holds."""
    if not isinstance(cell, str):
        return cell is not None
    return _is_figure_text(cell[:300])


@lru_cache(maxsize=4096)
def _is_figure_text(text: str) -> bool:
    return bool(_WITH_UNIT.fullmatch(text.strip()) or names_issue(text) or looks_like_date(text))


def currency_in(cell: object) -> str | None:
    """Of a pair, such as the currencies of a price and of its payment, the second."""
    text = tidy(str(cell).rpartition("/")[2]).upper().removesuffix(".0")
    unit = unit_alone(re.sub("^(?:РОССИЙСК|КИТАЙСК)И[ЙЕ] | (?:РФ|КНР)$", "", text))
    return _CURRENCIES.get(text) or (unit.currency if unit and not unit.power else None)


def date_in(title: str) -> date | None:
    """The day that a title speaks of: its "as of" date, or the end of its period."""
    days = [attempt(read_date, text) for text in _AS_OF.findall(tidy(title[:500]))]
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


def is_packed_day(cell: object) -> bool:
    """A date as a database writes it: 20260225."""
    return bool(re.fullmatch(r"20[1-4]\d(?:0[1-9]|1[0-2])[0-3]\d(?:\.0)?", str(cell)))


def counts_pieces(cell: object) -> bool:
    return bool(re.fullmatch(r"(?i)\d[\d\s]*(?:шт\.?|штук|pcs)", str(cell).strip()))


@lru_cache(maxsize=1024)
def names_other_assets(text: str) -> bool:
    """Whether a type, a board of the exchange or a section's title rules out bonds."""
    return bool(_NO_BOND.search(tidy(text))) and not names_bonds(text)


def names_several_classes(text: str) -> bool:
    return bool(_NO_BOND.search(text)) and names_bonds(text)


def names_bonds(text: str) -> bool:
    return bool(_BOND.search(text))


def is_share_or_cash(name: str) -> bool:
    is_cash = _CASH.fullmatch(name) or (not is_number(name) and currency_in(name))
    return bool(is_cash or _SHARE.search(name)) and not names_bonds(name)


def mostly(cells: Iterable[object], test: Callable[[object], object]) -> bool:
    verdicts = [bool(test(cell)) for cell in cells if not is_blank(cell) and cell != "-"]
    return 2 * sum(verdicts) > len(verdicts)


def numbers_columns(row: Iterable[object]) -> bool:
    """Whether a row only counts the columns: 1, 2, 3."""
    count = 0
    for cell in row:
        if not is_blank(cell):
            count += 1
            if shown(cell).strip("()") != str(count):
                return False
    return count > 1


def says_total(row: Iterable[object]) -> bool:
    """Without figures, "Обороты" is rather a section's title."""
    cells = list(row)
    label = _TOTAL_OR_TURNOVER if any(map(is_number, cells)) else _TOTAL
    return any(isinstance(c, str) and (label.match(c) or is_total_label(c)) for c in cells)
