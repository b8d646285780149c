"""What a label or a clause is about: the first rule that fits it.

A rule is the notions that the words must have, and the figures that the value must have. "a|b" is
either, and "-a" must be absent. The reader of the subject then accounts for every other word.
"""

from functools import cache

from xlbond.inputs.cards.phrase import Phrase

FEATURES = ("repayments", "put", "call")
NAMES = ("name", "issuer", "series", "isin", "code", "registration_number")

_MOMENT = "DATE|DAYS|AGE|SPAN|RANGE"
_SHARE = "PERCENT|MONEY|FRACTION"
_OF_COUPONS = "coupon|period|counted|COUPONS|ONWARD|LAST"
_OF_A_RATE = "rate|interest|spread|base|formula|lag|INDEX|floating|variable|yearly"
_HINTS_AT_COUPONS = (
    "base|formula|floating|variable|fixed|length|payment|premium|count|record|accrual"
)

_LABELS = [
    ("remark", "aside", ""),
    ("remark", "bids -rate -coupon", ""),
    ("remark", "paper|set put|call -purchase", "DATE -COUPONS -PERCENT"),
    ("remark", "set|record rate -until", "DATE -PERCENT -INDEX"),
    (
        "remark",
        "paper -start -redemption -put -call -purchase",
        f"DATE -{_SHARE} -INDEX -SPAN -COUPONS",
    ),
    ("coupons", "guidance", "PERCENT -hedge -aside"),
    ("remark", "guidance", ""),
    ("isin", "isin", ""),
    ("registration_number", "registration number", ""),
    ("remark", "registration", ""),
    ("repayments", "amortisation", ""),
    ("repayments", "remainder PERCENT|MONEY", "DATE"),
    ("repayments", "partial|share redemption|payment|nominal -placement", ""),
    ("call", "call", ""),
    ("call", "option issuer -purchase -put", ""),
    ("call", "put", "call|discretion -put -holders"),
    ("put", "put|window", ""),
    ("put", "purchase -redemption", ""),
    ("put", "TO_PUT -rate -coupon -interest -yearly", "SPAN|AGE|NUMBER -PERCENT"),
    ("call", "early", ""),
    ("maturity", "redemption", f"{_MOMENT} amortisation"),
    ("repayments", "nominal -coupon", "PERCENT|FRACTION COUPONS|ONWARD|LAST|DATE"),
    ("repayments", "redemption", "COUNT COUPONS|ONWARD|LAST"),
    ("repayments", "redemption -placement", f"{_SHARE} -at_par"),
    ("repayments", "redemption|plan", "partial|share|amortisation"),
    ("repayments", "payment nominal -coupon -currency", _SHARE),
    ("remark", "kind -rate -coupon -interest -payment -accrual", ""),
    ("remark", "placement end -start -redemption", ""),
    ("remark", "placement price|share|plan", "-DATE"),
    ("currency", "currency -sum -size -volume", "-NUMBER -MONEY"),
    ("basis", "day_count", ""),
    ("basis", "", "BASIS -PERCENT -INDEX"),
    (
        "basis",
        "accrual|accrued base|plan|day|year -rate -formula",
        "-INDEX -LAG -lag -PERCENT -CURRENCY",
    ),
    ("basis", "base -rate -formula -spread -unknown", "NUMBER -INDEX"),
    ("basis", "day year|yearly|month", "NUMBER"),
    ("accrued", "accrued -start -rate", ""),
    ("nominal", "count|volume|nominal", "PIECES MONEY nominal|by -total"),
    ("size", "volume", ""),
    ("size", f"count -{_OF_COUPONS} -payment -day -month -year", "-SPAN -DATE"),
    ("size", f"total|sum nominal value -{_OF_COUPONS}", ""),
    ("size", f"total -{_OF_COUPONS} -payment -term", ""),
    ("nominal", f"nominal|at_par -{_OF_COUPONS} -interest -rate", "MONEY|NUMBER -PERCENT"),
    (
        "size",
        f"placement|sum|size -price -{_OF_COUPONS} -{_OF_A_RATE} -payment -date",
        "MONEY|PIECES|NUMBER",
    ),
    ("size", f"-{_OF_COUPONS}", "PIECES -AGE -COUNT -SPAN -FREQUENCY -TIMES -coupon"),
    ("maturity", "redemption -placement -rate", ""),
    ("maturity", "redemption", "SPAN|AGE|DAYS"),
    ("maturity", "nominal payment", ""),
    ("start", f"placement -{_OF_A_RATE} -term", "DATE|RANGE"),
    ("start", "placement term", "RANGE"),
    ("start", "start -COUPONS -LAST -ONWARD -end", "DATE"),
    ("start", "from -COUPONS -LAST -rate", "DATE"),
    ("maturity", f"term -{_OF_COUPONS} -payment -rate -set", ""),
    ("maturity", "circulation|for_life -rate -coupon", ""),
    ("maturity", f"end|by|until -{_OF_COUPONS} -rate", "DATE"),
    ("start", "accrual|trading -coupon -period", "DATE"),
    ("currency", "accrual|payment -rate", "CURRENCY -PERCENT -SPAN -FREQUENCY"),
    ("quote", "price", ""),
    ("coupons", f"{_OF_COUPONS}|rate|interest|spread|lag|INDEX|frequency|yearly|per_period", ""),
    ("coupons", "rest|YEARS|YEARS_ON|TO_PUT|PAST_PUT|FREQUENCY", ""),
    ("coupons", f"{_HINTS_AT_COUPONS} -unknown", ""),
    ("coupons", _HINTS_AT_COUPONS, "PERCENT|SPAN|DAYS|DATE|INDEX|LAG|COUNT|TIMES|FREQUENCY"),
    ("coupons", "each -unknown", "SPAN"),
    ("issuer", "issuer -unknown -date", ""),
    ("series", "series -date", ""),
    ("code", "code -unknown", ""),
    ("name", "name -unknown", ""),
]
_AFTER_A_FEATURE = [("coupons", "rate -price")]
_HOLDING: dict[str | None, list[tuple[str, str]]] = {
    "basis": [("basis", "")],
    "coupons": [("coupons", "PIECES -volume")],
}
"""The clauses that a subject keeps, whatever else they might be about."""
_NAMING_A_FEATURE = [
    ("repayments", "amortisation"),
    ("call", "call"),
    ("call", "early issuer -partial"),
    ("put", "put"),
]
_CLAUSES = [
    ("repayments", f"redemption {_SHARE} -rate -yearly -at_par"),
    ("coupons", "INDEX|rate|FREQUENCY|COUNT|TIMES|LAG|lag|spread"),
    ("coupons", "PERCENT yearly|coupon"),
    ("coupons", "SPAN coupon|period|each|length|by -circulation -term"),
    ("maturity", f"redemption|term|circulation {_MOMENT}"),
    ("nominal", "nominal MONEY -coupon -total -volume"),
    ("size", "PIECES -by"),
    ("size", "volume MONEY"),
    ("start", "placement DATE"),
]


@cache
def _parts(rule: str) -> list[tuple[bool, set[str]]]:
    return [(part.startswith("-"), set(part.lstrip("-").split("|"))) for part in rule.split()]


def _fits(rule: str, tags: list[str]) -> bool:
    return all(any_of.isdisjoint(tags) == is_absent for is_absent, any_of in _parts(rule))


def subject_of_label(label: Phrase, value: Phrase) -> str | None:
    words, figures = label.tags, value.tags
    return next(
        (name for name, own, its in _LABELS if _fits(own, words) and _fits(its, figures)), None
    )


def subject_of_clause(clause: Phrase, current: str | None) -> str | None:
    """A clause goes on with the subject before it, unless it names another.

    A put, a call and a repayment have dates, coupons and percents of their own.
    """
    rules = _NAMING_A_FEATURE + (_AFTER_A_FEATURE if current in FEATURES else _CLAUSES)
    rules = _HOLDING.get(current, []) + rules
    return next((name for name, rule in rules if _fits(rule, clause.tags)), current)
