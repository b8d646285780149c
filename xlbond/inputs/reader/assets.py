"""Words that tell bonds from shares, funds and cash."""

import re
from functools import lru_cache

from xlbond.inputs.cells import tidy
from xlbond.inputs.reader.contents import currency_in, is_number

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
