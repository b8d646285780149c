"""The tables of a back office: positions, statements, holdings, orders and rates."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

from xlbond.core.basics.calendars import DAY
from xlbond.core.basics.errors import BadInputError, BondError, Text, attempt, place
from xlbond.core.basics.rates import RateSeries, RateStep
from xlbond.core.servicing.allocation import Order
from xlbond.inputs.cells import Grid, filled, is_blank, read_text, shown
from xlbond.inputs.dates import FIRST_SERIAL, date_reader, read_moment, to_serial
from xlbond.inputs.numbers import (
    UNSETTLED,
    check_coupon_rate,
    check_under_percent_heading,
    percent_reader,
    read_amount,
    read_count,
    read_whole,
    thousands_in,
)
from xlbond.inputs.tables import Layout, Table, TableRow
from xlbond.inputs.words import YES_NO, Vocabulary, fold

_ISSUE = (
    "issue | выпуск | isin | код isin | isin код | secid | код | code | код бумаги | тикер | ticker"
    " | регистрационный номер | рег номер | registration number | bond | облигация | security"
    " | ценная бумага | бумага | цб | инструмент | instrument | наименование | название | name"
)
_QUANTITY = (
    "quantity | количество | qty | кол-во | количество облигаций | количество бумаг | количество цб"
    " | кол-во цб | штук | шт | остаток | position | позиция | bonds | holding"
)
_HOLDER = (
    "holder | владелец | держатель | депонент | owner | client | клиент | investor | инвестор"
    " | name | наименование | имя | фио | id | account | счёт | счёт депо"
)
_DATE = (
    "date | дата | дата расчёта | дата расчётов | settlement date | value date | на дату | as of"
)
_RATE = "rate | ставка | rate pct | ключевая ставка | key rate | значение | value"

POSITIONS = Layout(
    {"issue": _ISSUE, "quantity": _QUANTITY}, ("issue", "quantity"), ("issue", "quantity")
)
STATEMENT = Layout(
    {
        "issue": _ISSUE,
        "date": f"{_DATE} | дата выплаты | payment date | дата сделки | trade date",
        "quantity": _QUANTITY,
        "accrued": "accrued | нкд | accrued interest | nkd | aci | сумма нкд | нкд всего"
        " | накопленный купонный доход",
        "coupon": "coupon | купон | coupon amount | сумма купона | купонный доход",
    },
    ("issue", "date", "quantity"),
)
HOLDINGS = Layout(
    {
        "holder": _HOLDER,
        "quantity": _QUANTITY,
        "own": "own account | счёт эмитента | на счёте эмитента | issuer account | issuer's account"
        " | own | treasury | собственный счёт | account type | тип счёта | issuer | эмитент",
    },
    ("holder", "quantity"),
    ("holder", "quantity", "own"),
    {"own": r"эмитента|issuer'?s|\bown\b|собствен|казнач|treasur"},
)
REQUESTS = Layout(
    {"holder": _HOLDER, "quantity": _QUANTITY}, ("holder", "quantity"), ("holder", "quantity")
)
ORDERS = Layout(
    {
        "id": f"id | заявка | order | номер заявки | номер | № | участник | bidder | {_HOLDER}",
        "quantity": _QUANTITY,
        "rate": "rate | ставка | ставка купона | ставка заявки | bid rate",
        "time": "time | время | время подачи | время заявки | дата и время | timestamp",
        "date": "date | дата | дата подачи | дата заявки",
        "preliminary": "preliminary | предварительный договор | preliminary contract",
        "allotted": "allotted | решение эмитента | allocation | аллокация",
    },
    ("id", "quantity"),
    ("id", "quantity", "rate", "time", "preliminary", "allotted"),
    {
        "rate": "ставк|rate|процент|купон|coupon|доходн|yield|bid",
        "time": "врем|time|подан|подач|поступ|submit|receiv",
        "date": "дата|date",
        "preliminary": "предвар|prelim",
        "allotted": "выдел|аллок|allot|alloc",
    },
)
RATES = Layout(
    {
        "date": f"{_DATE} | from | с | effective date | дата начала",
        "rate": _RATE,
        "through": "through | по | to | дата окончания | окончание | end date",
    },
    ("date", "rate"),
    ("date", "rate", "through"),
    {"through": r"оконч|конец|\bдо\b|\bпо\b|\bend|until|till"},
)

_ISSUER_NAMES = Vocabulary(
    {
        True: "issuer | эмитент | issuer's account | issuer account | own account | own | treasury"
        " | счёт эмитента | казначейский счёт | собственный счёт | unplaced | неразмещённые"
    }
)
_DECIMALS = re.compile(r"-?\d[\d ,]*([.,])\d\d?")
_SAMPLE = 100
_WITH_NOUN = re.compile(
    r"(?i)([-\d\s.,]*\d) ?(?:штук[аи]?|обл\.?|облигаци[йия]|ед\.?|units|bonds|\*+)"
)
_WITH_WORDS = re.compile(r"(?P<figure>\d[\d\s]{0,15})\((?P<words>\D+)\) ?(?:шт\w*\.?)?")
_LEGAL_FORM = re.compile(r"(?i)\b([опз]?ао|ооо|(\w+ое )?акционерное общество)\b")
_ISSUERS_ACCOUNT = re.compile(r"эмитент|эмиссион|казнач|issuer|treasury|\bown\b", re.IGNORECASE)
_HOLDERS_ACCOUNT = re.compile(
    r"владел|номинальн|довер|торгов|owner|holder|nominee|trust", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Holding:
    """A name and a quantity: an issue in a portfolio, or a holder of an issue."""

    record: TableRow
    name: str
    quantity: int | BondError


def quantity_reader(table: Table, read: Callable[..., int] = read_whole) -> Callable[[Any], int]:
    thousands = thousands_in(table.column("quantity"), whole=True)
    if thousands == UNSETTLED:  # "150,000" is settled by a price of "98.5", or of "98,5".
        cells = (cell for record in islice(table, _SAMPLE) for cell in record.cells)
        marks = {
            found[1]
            for cell in cells
            if (found := _DECIMALS.fullmatch(str(cell))) and isinstance(cell, str)
        }
        example = [f"0{mark}5" for mark in marks]
        thousands = thousands_in([*table.column("quantity"), *example], whole=True)
    return lambda cell: read(_without_words(cell), thousands=thousands)


def _without_words(cell: object) -> object:
    """The figure of "150 обл.", or of "150 (сто пятьдесят) штук" if the words agree with it."""
    if isinstance(cell, str) and (counted := _WITH_NOUN.fullmatch(cell.strip())):
        return counted[1]
    if not isinstance(cell, str) or not (found := _WITH_WORDS.fullmatch(cell.strip())):
        return cell
    from num2words import num2words

    figure = int("".join(found["figure"].split()))
    spellings = (num2words(figure, lang="ru", gender=gender) for gender in "mf")
    return figure if fold(found["words"]) in map(fold, spellings) else cell


def rate_reader(table: Table) -> Callable[[Any], Decimal]:
    unit = table.units.get("rate")
    with place(table.headings.get("rate", "rate")):
        read_percent = percent_reader([] if unit and unit.power else table.column("rate"))

    def read(cell: object) -> Decimal:
        if unit:
            check_under_percent_heading(cell)
        return read_amount(read_percent(cell))

    return read


def holdings(table: Table, key: str, read: Callable[..., int] = read_whole) -> Iterator[Holding]:
    """Each row's name and quantity."""
    read_quantity = quantity_reader(table, read)
    for record in table:
        name = attempt(record.read, key, filled)
        if isinstance(name, BondError):
            yield Holding(record, "", name)
        else:
            yield Holding(record, read_text(name), attempt(record.read, "quantity", read_quantity))


def read_held(cell: object, *, thousands: str | None = None) -> int:
    """A quantity on an account, which may be nothing but is never short."""
    return int(read_amount(read_whole(cell, thousands=thousands)))


def is_own_account(holding: Holding, issuer: str | None) -> bool:
    marked = holding.record.optional("own", partial(_read_own, holding.record.table))
    if marked is not None:
        return marked
    return bool(_ISSUER_NAMES.get(holding.name)) or (
        issuer is not None and _bare_name(holding.name) == _bare_name(issuer)
    )


def _bare_name(company: str) -> str:
    return fold(_LEGAL_FORM.sub("", company))


def _read_own(table: Table, cell: object) -> bool | None:
    text = read_text(cell)
    if _ISSUERS_ACCOUNT.search(text) or _HOLDERS_ACCOUNT.search(text):
        return bool(_ISSUERS_ACCOUNT.search(text))
    # A column headed "Issuer" may just name the issuer on every row.
    if YES_NO.get(text) is None and table.headings.get("own", "").lower() in ("issuer", "эмитент"):
        return None
    return YES_NO.choose(text)


def _time_reader(times: list[Any], days: list[Any]) -> Callable[[Any], float]:
    """Bare numbers, such as 2 or 10.30, rank orders only among themselves and within one day."""
    read = partial(read_moment, read_day=date_reader(times))
    has_clock = any(isinstance(time := attempt(read, c), float) and 0 < time < 1 for c in times)
    has_days = len({shown(day) for day in days if not is_blank(day)}) > 1

    def read_time(cell: object) -> float:
        if 1 <= (time := read(cell)) < FIRST_SERIAL and (has_clock or has_days):
            raise BadInputError("'{text}' is not a time; write it as 10:05:30", text=shown(cell))
        return time

    return read_time


def orders(table: Table, *, need_rate: bool) -> list[Order | BondError]:
    """An order for each row, or the reason why it is refused."""
    read_quantity = quantity_reader(table, read_count)
    read_rate = rate_reader(table)
    times = table.column("time")
    read_time = _time_reader(times, table.column("date"))
    timed = not all(map(is_blank, times))
    read_day = date_reader(table.column("date"))

    def read_bid(cell: object) -> Decimal:
        check_coupon_rate(cell)
        return read_rate(cell)

    def moment(record: TableRow) -> float:
        time = record.read("time", read_time) if timed else 0
        has_date = "date" in table.positions and time < 1
        return time + to_serial(record.read("date", read_day)) if has_date else time

    def order(record: TableRow) -> Order:
        record.read("id", filled)
        read = record.read if need_rate else record.optional
        values = (
            record.read("quantity", read_quantity),
            read("rate", read_bid),
            moment(record),
            bool(record.optional("preliminary", YES_NO.choose)),
            record.optional("allotted", read_held),
        )
        with place(record.place):
            return Order(*values)

    found = [attempt(order, record) for record in table]
    moments = [row.time for row in found if isinstance(row, Order)]
    if len({moment < FIRST_SERIAL for moment in moments}) > 1:
        raise BadInputError("some order times have a date and some do not; write them all one way")
    return found


def user_rates(grid: Grid) -> RateSeries:
    """Rates by the day they take effect. The last one holds on, unless it has a `through` date."""
    table = Table(grid, RATES)
    read_day, read_rate = date_reader(table.column("date")), rate_reader(table)
    read_through = date_reader(table.column("through"))
    rates: dict[date, Decimal] = {}
    gaps: list[RateStep] = []
    for record in table:
        day = record.read("date", read_day)
        add_rate(rates, day, record.read("rate", read_rate))
        if through := record.optional("through", read_through):
            gaps.append((through + DAY, None))
    return RateSeries(Text("your rate"), [*gaps, *rates.items()])


def add_rate(rates: dict[date, Decimal], day: date, rate: Decimal) -> None:
    if rates.setdefault(day, rate) != rate:
        raise BadInputError(
            "{day} has two rates: {rates}; keep one", day=day, rates=[rates[day], rate]
        )
