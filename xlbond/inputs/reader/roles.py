"""What a heading says of its column. Stems decide the role, and qualifiers its rank."""

import re
from dataclasses import dataclass
from functools import lru_cache

from xlbond.inputs.cells import tidy
from xlbond.inputs.reader.dating import date_in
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
OTHER = "other"
"""The role of a column that is understood and not needed, such as an opening balance."""
CLOSING, USUAL, LOOSE, PLANNED = 0, 1, 2, 3
"""The ranks of a figure."""
UNDATED = 6
"""Dates that rank below this are dates of settlement, and one may stand in for another."""

OPENING = (
    "входящ|(?<![а-я])вх(?!од)|начал(?!ьник)|нанач(?!ис)|предыдущ|opening|beginning|start|previous"
    "|(?<![а-я])было|наутро|(?<![a-z])prev|(?:saldo|bal|qty|rest|ost)(?:in|open|beg)$"
    "|^(?:open|beg|in)(?:bal|qty|pos|rest)|остатоквх|остатокнач|broughtf"
)
ENDING = (
    "исходящ|(?<![а-я])исх|конец|конц|након|конечн|closing|(?<!p)ending|endof|periodend|навечер"
    "|(?:saldo|bal|qty|rest|ost)(?:out|close|end)$|^(?:close|end|out)(?:bal|qty|pos|rest)"
    "|остатокисх|остатоккон|carriedf"
)
PLAN = "план|прогноз|ожидаем|сучетом|plan|expected|projected|pending"
_UNSETTLED = (
    "[tт][1-3xх]$|[tт]365|подате(?:заключ|сделк)|незаверш|неисполн|впути|traded|tradedate|unsettled"
)
_SETTLED = "текущ|фактич.*остат|подате(?:расчет|поставк)|[tт]0$|current|actual|settled"

ACCOUNT = re.compile(
    r"(?i)сч[её]т|\bдепо\b|раздел|клиент|договор|брокер |\bиис\b|фонд\b|пиф\b|портфель \w|филиал"
    r"|резерв|накоплени|собственн|account|client|fund\b|portfolio \w"
    r"|сбер|втб|бкс|альфа|т-банк|тинькофф|финам|псб|гпб|газпромбанк|рсхб|атон|уралсиб|нрд"
)
"""Words that name an account, a client or a custodian."""

_FOOTNOTE = re.compile(r"[¹²³⁰⁴-⁹*†]+|\(\d\)|\[\d+\]|<\d+>|(?<=[а-я.)])\d\)?$")
_PIVOT = re.compile(
    r"(?i)(?:(?P<sum>сумма|sum)|количество|среднее|максимум|минимум|count|average|max|min)"
    r" (?:по полю|по столбцу|of(?! (?:bond|secur))) (?P<field>.+)"
)
_TO_CYRILLIC = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")
_COUNT = (
    "колич|колво|^кво|^кол$|остат|сальдо|баланс|(?<!на)(?<!за)штук|объем.*шт|позици[яи]$|^позиция"
    "|число(?:бумаг|облиг|цб|ценных)|^(?:облигаций|бумаг)$|quantity|qn?ty|balance|^saldo|^units"
    "|^(?:position|holding)|(?:position|holding)$|(?:number|no)of(?:bond|secur|unit)"
    "|^bal(?:$|close|end|out)|^(?:close|end|out)bal"
)
MOVED = (
    "зачисл|списан|приход|расход|оборот|измен|движен|куплен|продан|поступ|выбы|блокир|доступ"
    "|свобод|залог|обремен|резерв|обязат|требован|репо|change|bought|sold|blocked|available"
    "|pledged|credit|debit|inflow|outflow|movement"
)
_NOT_BONDS = (
    "дней|дни|сделок|купонов|выплат(?!ы)|периодов|выпусков|объемвыпуска|ввыпуске|влоте|обращени|эмисси|денеж|средств|стоимост"
    "|цена|price|оценк|сумм|номинал|долг|days|cash|value|amount"
)
_OF_THE_ISSUE = "след|ближ|размер(?!.*(?:на|за)(?:1|одн))|период|тип|вид|частот|next|type|no$|num"
DEALT = "покупк|приобрет|уплач|продаж|получен|paid|received|purchase"
_QUIK_ACCRUED = "купонный(?:%|процент)"
_NO_UNIT = (
    f"{_QUIK_ACCRUED}|^[нп]кд1?(?:шт|ед)$|(?:на|за)(?:1|одну)?(?:шт|штуку|ед)$"
    "|(?:начислен|накоплен|сумма|купонные).*процент(?:ы|ов)$"
)
EACH = (
    "(?:на|за)(?:1|одну|ед)|(?:на|за)(?:облигац|бумаг|шт|цб)|(?:одной|1)(?:облиг|бумаг|цб)"
    "|per(?:bond|unit|secur|piece|note|1)|[нп]кд ?(?:1?(?:шт|ед|обл)$|1(?:бум|обл|цб))"
)
_DATES: tuple[tuple[str, str, int], ...] = (
    (
        "date",
        "^(?!.*(?:след|ближ|посл|пред)).*(?:погашен|оконч|конец).*(?:купон|период)",
        UNDATED + 2,
    ),
    (
        OTHER,
        "погашен|оферт|размещ|след|ближ|начал|оконч|(?<!пере)регистр|формир|печат|котиров|цены"
        "|посл|пред[ыш]",
        0,
    ),
    (OTHER, "2(?:й|ой)?част|втор|договор|поручен|заявк|matur|next|last|prev|offer|issuedate", 0),
    ("purchase date", "покупк|приобрет|открыт|purchase|bought|buy|acqui", 0),
    ("sale date", "продаж|выбыт|реализ|закрыт|sale|sold|sell|dispos", 0),
    ("date", "поставк|перерег|переход|deliver", 0),
    ("date", "расч[её]т|исполн|валютир|settle|valuedate", 0),
    ("date", "оплат", 1),
    ("trade date", "сделк|заключ|торг|соверш|trade|deal", 0),
    ("date", "фиксац|реестр|record", UNDATED + 3),
    ("date", "выплат|платеж|зачисл|перечисл|payment|paid", UNDATED + 1),
)
# The first stem that is found decides, so "Валюта цены" is a currency and not a price.
_STEMS: tuple[tuple[str, str, int], ...] = (
    ("issue", "isin|исин", 1),
    ("accrued", "^[нп]кд.*по.*курсу", PLANNED),
    (OTHER, "^(?:№|n|no|номер)?(?:пп)?$|^время|^time|комис|сбор|курс|ставк|доходност|доля", 0),
    (
        OTHER,
        "^(?:fee|commission|rate|yield|id$)|эквивал|расхожд|разниц|отклонен|^diff|коммент|примеч|статус|рейтинг|срок|дюрац",
        0,
    ),
    (
        OTHER,
        "^(?:лет|год|years?)(?:$|до|to)|^дн(?:ей|и)|дней$|days|rate$|лимит|^код(?:расч|фирм)",
        0,
    ),
    (OTHER, "^(?:серия|транш|инн|огрн|кпп|уровень.*|series|tranche)$", 0),
    ("currency", "^(?:код)?валют.*(?:расч|платеж|выплат|нкд|оплат)|(?:settl|paym).*curr", 0),
    ("currency", "^(?:код)?валют.*(?:цен|номинал)|(?:price|nominal|face).*curr", 2),
    ("currency", "^(?:код)?валют|^currency|^ccy", 1),
    ("payment kind", "(?:вид|тип)(?:выплат|доход|платеж|кд$|корп)|(?:payment|income)(?:ty|ki)", 0),
    ("payment kind", "^(?:вид|тип)?событи|^event|^corporateaction|^caev", 0),
    ("side", "^(?:вид|тип|наименование|содержание)?операци[яи]|(?:вид|тип)сделк|^направлен", 0),
    ("side", "^(?:купля|покупка)продажа|^кп$|^side|^operation|^buysell|^bs$|^direction", 0),
    ("side", "(?:trade|transaction|deal)type", 0),
    ("type", "^(?:вид|тип|категория|класс)(?:цб|ценн|бумаг|актив|инстр|фин|фи$)|^кодкласса", 0),
    ("type", "(?:security|asset|instrument)(?:type|class)|^режим|^board|^(?:код)?cfi", 0),
    (OTHER, "(?:№|номер|код)(?:сделк|заявк|поруч|операц|купон|доход)|контрагент|хранени", 0),
    ("portfolio", "^(?:№|номер|код|наименование)?(?:портфел|(?:суб)?счет|раздел|клиент|депон)", 0),
    ("portfolio", "^(?:наименование|фио)?(?:владел|держател)|^holder|^owner", 1),
    ("portfolio", "^(?:торговыйсчет|договор|portfolio|account|client|book)", 0),
    (OTHER, "(?:без|с|сучетом|включая|безучета)[нп]кд|(?:ex|in)cl.*(?:accr|aci)|with.*accr", 0),
    (OTHER, "(?:сумма|стоимость|оценка).*(?:втч|втомчисле)[нп]кд", 0),
    (
        "accrued",
        f"[нп]кд|накоп.*(?:куп|доход|проц)|(?:куп|доход|проц).*накоп|{_QUIK_ACCRUED}",
        LOOSE,
    ),
    ("accrued", "accrued|^accr?int|nkd|^aci(?:$|am|sum|val|rub|tot|per)|^ai$", LOOSE),
    ("net amount", "к(?:выплате|зачислению|перечислению|получению)|после.*налог|завычетом", 0),
    ("net amount", "^net|aftertax|нетто", 0),
    ("coupon", "(?:купон|процент).*(?:до.*налог|начислен)|начислен.*(?:купон|процент)", USUAL),
    ("amount", "до.*налог|beforetax|gross|брутто|начислен", 0),
    ("tax", "налог|ндфл|удержан|tax|^wht|withh", 0),
    ("coupon", "купон|coupon|^процент(?:ы|ныйдоход)|суммапроцент|interest", LOOSE),
    ("repayment", "погашен|амортиз|repay|redemp|amorti|principal|выплатаноминал", 0),
    ("price", "^(?!.*стоимост).*(?:цена|price|котировк)", 0),
    (OTHER, "стоимост|оценк|номинал|^ном$|объем|nomina[lt]|face|value|volume|лот|^lots?", 0),
    ("amount", "^(?:общая|итоговая)?сумма|amount|^summ?a?$|^доход|^выпла[тч]|^размервыпл", 1),
    ("issue", "регистрац|(?:гос|№|номер)рег|рег(?:№|номер)|registration", 3),
    ("issue", "^код(?:цб|ценн|бумаг|актив|инстр|фин|выпуск|облиг)|тикер|ticker|secid|symbol", 2),
    ("name", "эмитент|issuer", 2),
    (
        "name",
        "наимен|назван|name|^(?:ценн..бумаг.|бумага|облигация|выпуск|актив)(?:$|крат|сокр)",
        1,
    ),
    ("name", "^(?:финансовый)?инструмент|^security|^instrument|^asset$", 1),
)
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
    if "".join(words).isascii():
        return "".join(words)
    return "".join(w if len(w) > 2 and w.isascii() else w.translate(_TO_CYRILLIC) for w in words)


@lru_cache(maxsize=4096)
def unit_in(heading: str) -> StatedUnit | None:
    """The unit of a heading, wherever in it that stands."""
    if re.search(_NO_UNIT, squeezed(heading)):
        return None
    within = [unit for unit in units_within(heading) if rescales(unit) or unit.currency]
    return next(filter(rescales, within), None) or unit_of(heading) or next(iter(within), None)


@lru_cache(maxsize=4096)
def claim_of(heading: str, above: str = "") -> Claim | None:
    """`above` is the upper tier, which qualifies a heading, or completes one such as "план"."""
    if summed := _PIVOT.fullmatch(heading):
        return claim_of(summed["field"], above) if summed["sum"] else Claim(OTHER)
    own, whole = squeezed(heading), f"{squeezed(above)} {squeezed(heading)}"
    if not heading or len(own) > 150:
        return None
    claim = _by_stem(heading, own, whole)
    if above and (claim is None or own in ("сумма", "всего", "amount", "шт", "позиция")):
        claim = _by_stem(f"{above} {heading}", whole.replace(" ", ""), whole) or claim
    if claim and claim.role in MEASURES:
        return _qualified(claim, without_footnotes(f"{above} {heading}"), whole)
    if claim is None and re.search(f"{OPENING}|{PLAN}|{MOVED}", whole):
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
        return Claim(OTHER) if re.search(_NOT_BONDS, own) else Claim("quantity", (LOOSE,))
    for role, stems, rank in _STEMS:
        if re.search(stems, own):
            return Claim(role, (rank,))
    unit = unit_in(without_footnotes(heading))
    if unit and unit.measure is Measure.PIECES:
        return Claim("quantity", (LOOSE,))
    return None


def qualifies(label: str) -> bool:
    """Whether a row's label makes its figure something other than a plain balance."""
    stems = f"{OPENING}|{ENDING}|{PLAN}|{MOVED}|сумм|стоимост|цена|^руб|^[tт]\\d|value|amount"
    return bool(re.search(f"{stems}|номинал", squeezed(label)))


def _counts(text: str) -> bool:
    return bool(re.search(_COUNT, text)) and not text.startswith("дата")


def date_claim(text: str) -> Claim:
    """For a column that is known to hold dates, from its squeezed heading."""
    role, rank = next(
        ((role, rank) for role, stems, rank in _DATES if re.search(stems, text)), ("date", UNDATED)
    )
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
    planned = re.search(f"{PLAN}|{_UNSETTLED}" if role == "quantity" else PLAN, text)
    own = text.rpartition(" ")[2]
    is_balance = re.search("остат|balance", own) and (planned or not re.search(MOVED, own))
    is_balance = is_balance and (planned or re.search(ENDING, own))
    if role == "quantity" and re.search(MOVED, text) and not is_balance:
        return Claim(OTHER)
    if role == "quantity" and re.search("дебет|кредит", text) and not re.search("кол|шт", text):
        return Claim(OTHER)  # A ledger's balance is in roubles, unless it says otherwise.
    if role in MONEY and re.search(EACH, text):
        role = "accrued per bond" if role == "accrued" else role
        rank = rank if role == "accrued per bond" else (PLANNED + 1,)
    if role == "coupon" and re.search(_OF_THE_ISSUE, text):
        return Claim(OTHER)
    is_wrong = bool(unit and not unit.fits(MEASURES.get(role)))
    if is_wrong and role != "quantity":
        return Claim(OTHER)
    if planned or (role == "accrued" and re.search(DEALT, text)):
        rank = (PLANNED,)
    elif closing or (role == "quantity" and re.search(_SETTLED, text)):
        rank = (CLOSING,)
    elif day := date_in(heading):
        rank = (LOOSE, -day.toordinal())
    is_unusual = bool(unit and (unit.power or unit.currency not in (None, "RUB")))
    is_own = re.search("ввалюте(?!расч|отчет|оценк|учет)", text)
    return Claim(role, (is_wrong, *(*rank, 0)[:2], -1 if is_own else is_unusual))
