"""The stems by which headings are known. They are matched once a heading has been squeezed."""

import re

OTHER = "other"
"""The role of a column that is understood and not needed, such as an opening balance."""
CLOSING, USUAL, LOOSE, PLANNED = 0, 1, 2, 3
"""The ranks of a figure."""
UNDATED = 6
"""Dates that rank below this are dates of settlement, and one may stand in for another."""
GUESSED = UNDATED + 4
"""The rank of dates whose heading does not say what happened on them."""
_SHORT_FORMS = """
    ост=остаток тек=текущий купл=куплено зач=зачислено спис=списано своб=свободно дост=доступно
    заблок=заблокировано закл=заключения опл=оплаты исп=исполнения разд=раздел сч=счет
    наим=наименование инстр=инструмент опер=операция погаш=погашение
    sttl=settlement setl=settlement sett=settlement sttld=settled stld=settled trd=trade dt=date
    pend=pending pndg=pending avail=available blkd=blocked clsg=closing opng=opening hldg=holding
    px=price aggr=closing
    портф=портфель дог=договор прим=примечание бум=бумага выпл=выплаты mat=maturity acct=account
"""
IN_FULL = dict(pair.split("=") for pair in _SHORT_FORMS.split())
"""Words that headings cut short, as in "Ост., шт" and "Sttl Dt"."""
AS_OF = "отчет|оценк|остат|расчета|начисл|надату|состояни|выписк|asof|valuation|report"
OPENING = (
    "входящ|(?<![а-я])вх(?!од)|(?<!с)начал(?!ьник)|нанач(?!ис)|предыдущ|opening|beginning|start|previous"
    "|(?<![а-я])было|наутро|(?<![a-z])prev|(?:saldo|bal|qty|rest|ost)(?:in|open|beg)$"
    "|^(?:open|beg|in)(?:bal|qty|pos|rest)|остатоквх|остатокнач|broughtf"
    "|прошл|назад|вчера|prior|original|balancebf"
)
ENDING = (
    "исходящ|(?<![а-я])исх|конец|конц|након|конечн|closing|(?<!p)ending|endof|periodend|навечер"
    "|(?:saldo|bal|qty|rest|ost)(?:out|close|end)$|^(?:close|end|out)(?:bal|qty|pos|rest)"
    "|остатокисх|остатоккон|carriedf"
)
PLAN = "план|прогноз|ожидаем|сучетом(?!исполн|заверш)|plan|expected|projected|pending"
UNSETTLED_PART = (
    "[tт][1-3xх]$|[tт]365|подате(?:заключ|сделк)|незаверш|неисполн|впути|traded|tradedate|unsettled"
)
SETTLED = "текущ|фактич.*остат|подате(?:расчет|поставк)|[tт]0$|current|actual|settled"
ACCOUNT = re.compile(
    r"(?i)(?<!ра)сч[её]т|\bдепо\b|раздел|клиент|договор|брокер |\bиис\b|фонд\b|пиф\b"
    r"|портфель \w|филиал"
    r"|резерв|накоплени|собственн|account|client|fund\b|portfolio \w"
    r"|сбер|втб|бкс|альфа|т-банк|тинькофф|финам|псб|гпб|газпромбанк|рсхб|атон|уралсиб|нрд"
)
"""Words that name an account, a client or a custodian."""
COUNT = (
    "колич|колво|^кво|^кол$|остат|сальдо|баланс|(?<!на)(?<!за)штук|(?:объем|база).*шт|(?:pcs|units)$|(?<!по)позици[яи]$|^позиция"
    "|число(?:бумаг|облиг|цб|ценных)|^(?:облигаций|бумаг)(?:$|надату)|quantity|qn?ty|balance|^saldo|^units"
    "|^(?:position|holding)|(?:position|holding)$|(?:number|no)of(?:bond|secur|unit)"
    "|^bal(?:$|close|end|out)|^(?:close|end|out|current|settled|closing)bal"
)
MOVED = (
    "зачисл|списан|приход|расход|оборот|измен|движен|куплен|продан|поступ|выбы|блокир|доступ"
    "|свобод|залог|обремен|резерв|обязат|требован|репо|change|bought|sold|blocked|available"
    "|огранич|арест|заявках|encumb|restrict|pledged|credit|debit|inflow|outflow|movement"
)
NOT_BONDS = (
    "(?<!после)(?:дней|дни|сделок|купонов|периодов|выпусков|операций|записей|поручений|выплат$)"
    "|партий|(?<!ра)счетов|№|балансов..счет|размещ|максимал|взаявке|заявлен|целев|лимит|outstanding"
    "|объемвыпуска|ввыпуске|^(?!.*остат).*влоте|обращени|эмисси|денеж|средств|стоимост|цена|(?<!дату)оценк|сумм"
    "|номинал|поном$|стть|долг|price|days|cash|value|amount(?!pcs|units)"
)
OF_THE_ISSUE = (
    "след|ближ|^размер(?!.*(?:на|за)(?:1|одн))|(?<!за)период|тип|вид|частот|длительн|вгод|№|дн$"
    "|непогаш|после(?!.*налог)|principalper|next|type|no$|num|frequency|outstanding"
)
"""Words that make a coupon or a repayment a term of the issue, and no sum that was paid."""
OF_A_PERIOD = "за(?:день|месяц|квартал|год)|измен|прирост|дневн|списан|завтра|change|daily|forthe"
"""Words that make an accrued the income of a period, and no balance."""
SIGNED = "куплен[а-я]+продан[а-я]+|зачисл[а-я]+списан|приходрасход|boughtsold"
DEALT = "покупк|приобрет|уплач|продаж|получен|paid|received|purchase"
_QUIK_ACCRUED = "купонный(?:%|процент)"
NO_UNIT = (
    f"{_QUIK_ACCRUED}|^[нп]кд1?(?:шт|ед)$|(?:на|за)(?:1|одну)?(?:шт|штуку|ед)$"
    "|(?:начислен|накоплен|сумма|купонные).*процент(?:ы|ов)$|(?:налог|ндфл|tax|wht)\\d+%"
)
EACH = (
    "(?:на|за)(?:1|одну|ед)|(?:на|за)(?:облигац|бумаг|шт|цб)|(?:одной|1)(?:облиг|бумаг|цб)"
    "|^unit(?:am|acc)|per(?:bond|unit|secur|piece|note|1)"
    "|[нп]кд ?(?:1?(?:шт|ед|обл)$|1(?:бум|обл|цб))"
)
GROSS = "до.*налог\\w*|начислен\\w*|брутто|gross|beforetax"
_COUPON = "купон|процент|coupon|interest"
_ANOTHER_TIME = "след|ближ|посл|пред[ыш]|2(?:й|ой)?част|втор|оферт|next|last|prev|offer"
_REMARK = "коммент|примеч|заметк|пометк|^comment|^remark|^note$"
# In both tables the first stem that is found decides, so "Валюта цены" is no price.
DATE_STEMS: tuple[tuple[str, str, int], ...] = (
    (OTHER, _ANOTHER_TIME, 0),
    ("date", "(?:погашен|оконч|конец).*(?:купон|период)|periodend", UNDATED + 2),
    ("date", "(?:исполнени|расчетов|переход)(?!.*(?:покуп|прода))", 0),
    (
        OTHER,
        "погашен|размещ|выпуск|эмисси|начал|оконч|(?<!пере)регистр|формир|печат|котиров|цены",
        0,
    ),
    (OTHER, "договор|поручен|заявк|matur|redemption|issuedate|expir|^put|^call|price|start", 0),
    ("date", "фиксац|реестр|списка|отсечк|record|^exd", UNDATED + 3),
    ("purchase date", "покупк|приобрет|открыт|purchase|bought|buy|acqui", 0),
    ("sale date", "продаж|выбыт|реализ|закрыт|sale|sold|sell|dispos", 0),
    ("date", "поставк|перерег|урегул|deliver|расч|исполн|валютир|settl|^stl|valuedate", 0),
    ("date", "пост$|^ ?[tт][12]$|(?<!u)sd$", 0),
    ("date", "оплат", 1),
    ("trade date", "сделк|заключ|торг|соверш|trade|deal|^ ?[tт]$|td$", 0),
    ("date", "выпла[тч]|платеж|зачисл|pay|paid", UNDATED + 1),
    ("date", "перечисл|поступ|получен|пришл|купон|coupon|credit", UNDATED + 2),
    ("date", "^ ?(?:на)?(?:дат[ау]|date)(?:и?время|time)?$|операци|проводк|posting|asof", UNDATED),
)
STEMS: tuple[tuple[str, str, int], ...] = (
    ("issue", "isin|исин", 1),
    ("accrued", "^[нп]кд.*по.*курсу", PLANNED),
    (OTHER, "^(?:№|n|no|номер)?(?:пп)?$|^время|^time|^id$|^код(?:расч|фирм)", 0),
    (OTHER, "комис|сбор|курс|(?<!по)ставк|доходност|доля|^(?:fee|commission|rate|yield)|rate$", 0),
    (OTHER, f"эквивал|расхожд|разниц|отклонен|^diff|{_REMARK}|статус|рейтинг|лимит", 0),
    (OTHER, "^(?:лет|год|years?)(?:$|до|to)|^дн(?:ей|и)|дней$|(?<!\\d)days|вгод|срок|дюрац", 0),
    (OTHER, "^(?:серия|транш|инн|огрн|кпп|series|tranche)$|^уровень|^плательщик|^партия$", 0),
    ("currency", "^(?:код)?валют.*(?:расч|платеж|выплат|нкд|оплат)|(?:settl|paym).*curr", 0),
    ("currency", "^(?:код)?валют.*(?:цен|номинал)|(?:price|nominal|face).*curr", 2),
    ("currency", "^(?:код)?валют|^currency|^ccy", 1),
    ("payment kind", "(?:вид|тип)(?:выплат|доход|платеж|кд$|корп)|(?:payment|income)(?:ty|ki)", 0),
    ("payment kind", "^(?:вид|тип)?событи|^event|^corporateaction|^caev", 0),
    ("side", "^(?:вид|тип|наименование|содержание)?операци[яи]|(?:вид|тип)сделк", 0),
    ("side", "^направлен(?!.*(?:инвест|влож))|^(?:купля|покупка)продажа|^кп$", 0),
    ("side", "^side|^operation|^buysell|^bs$|^direction|(?:trade|transaction|deal)type", 0),
    ("type", "^(?:вид|тип|категория|класс)(?:цб|ценн|бумаг|актив|инстр|фин|фи$)|^кодкласса", 0),
    ("type", "(?:security|asset|instrument)(?:type|class)|^режим|^board|^(?:код)?cfi", 0),
    (OTHER, "(?:№|номер|код)(?:сделк|заявк|поруч|операц|купон|доход)|(?<!кд)контрагент", 0),
    (OTHER, "(?<!^на)хранени", 0),
    ("portfolio", "^(?:№|номер|код|наименование)?(?:портфел|(?:суб)?счет|раздел|клиент|депон)", 0),
    ("portfolio", "^(?:наименование|фио)?(?:владел|держател)|^holder|^owner", 1),
    ("portfolio", "^(?:торговыйсчет|лицевойсчет|лс$|договор|portfolio|account|client|book)", 0),
    (OTHER, "(?:без|с|сучетом|включая|вкл|безучета)(?:[нп]кд|накопл)", 0),
    (OTHER, "(?:ex|in)cl.*(?:accr|aci)|with.*(?:accr|aci)", 0),
    (OTHER, "(?:сумма|стоимость|оценка).*(?:втч|втомчисле)[нп]кд", 0),
    (
        "accrued",
        f"[нп]кд|нак(?:оп.*)?(?:куп|доход|проц)|(?:куп|доход|проц).*накоп|{_QUIK_ACCRUED}",
        LOOSE,
    ),
    (
        "accrued",
        "accru|^accr?int|interestreceivable|nkd|^aci(?:$|am|sum|val|rub|tot|per)|^ai$|(?:задолженност|требовани).*купон",
        LOOSE,
    ),
    ("net amount", "к(?:выплате|зачислению|перечислению|получению)|после.*налог|завычетом", 0),
    ("net amount", "^net|aftertax|нетто|наруки|чистыми", 0),
    ("coupon", f"(?:{_COUPON}).*(?:{GROSS})|(?:{GROSS}).*(?:{_COUPON})", USUAL),
    ("amount", GROSS, 0),
    ("tax", "налог|ндфл|удержан|tax|^wht|withh", 0),
    (
        "coupon",
        "купон|^куп(?:на|за|итог|всего|сумм|руб)|^кд$|coupon|^cpn|^процент(?:ы|ныйдоход)|суммапроцент|interest",
        LOOSE,
    ),
    ("repayment", "погашен|аморт|^ам$|repay|redemp|amorti|principal|выплатаноминал", 0),
    ("price", "^(?!.*стоимост).*(?:цена|price|котировк)", 0),
    (OTHER, "стоимост|стть|оценк|номинал|^ном$|объем|nomina[lt]|face|value|volume|лот|^lots?", 0),
    ("amount", "^(?:общая|итоговая)?сумма|amount|^summ?a?$|^доход|^выпла[тч]|^размервыпл", 1),
    ("issue", "регистрац|(?:гос|№|номер)рег|рег(?:№|номер)|registration", 3),
    ("issue", "^код(?:цб|ценн|бумаг|актив|инстр|фин|выпуск|облиг)|тикер|ticker|secid|symbol", 2),
    ("name", "эмитент|issuer", 2),
    ("name", "наимен|назван|name|^(?:финансовый)?инструмент|^security|^instrument|^asset$", 1),
    ("name", "^(?:ценн..бумаг.|бумага|облигация|вып(?:уск)?|актив)(?:$|крат|сокр)", 1),
)
BALANCE = f"{ENDING}|остат|сальдо|баланс|позици|balance|position"
REMARK = f"{_REMARK}|comment|note"
