"""Small cards in a table of cases, one to a line. All are illustrative.

    Оферта | после 4 купона => put after coupon | 4     the same issue as those plain lines give
    Оферта | каждый год => ! not understood             refused, with these words
    НКД | 12,50 => same                                 the same issue as the bond alone
    Рейтинг | AA => ~ not used: 'Рейтинг'               read, with these words among the readings
    Рейтинг | AA => ~                                   read, with no readings but the bond's

" // " parts the rows and "|" the cells. Both sides are added to the table's bond.
A line that starts with "//" or "=>" goes on with the case above it.
"""

import re

import pytest

from tests.inputs.test_card_wordings import rows
from xlbond.core import BondError
from xlbond.inputs.cards import read_card

PLACED = "nominal | 1000 // placement date | 15.01.2025"
BOND = f"{PLACED} // periods | 12 x 91"
"""Its periods end on 16.04, 16.07 and 15.10.2025; 14.01, 15.04, 15.07 and 14.10.2026; 13.01,
14.04, 14.07 and 13.10.2027; and 12.01.2028. All are Wednesdays."""
RATED = f"{BOND} // rate | 18"


def cases(bond, table):
    table = re.sub(r"\n +(?==>|//)", " ", table)
    lines = [line.strip() for line in table.strip().splitlines()]
    return pytest.mark.parametrize("case", [(bond, line) for line in lines], ids=lines)


def _read(bond, lines):
    readings = []
    issue = read_card(rows(*filter(None, (bond, lines.strip()))), readings)
    return issue, "\n".join(map(str, readings))


def check(case):
    bond, line = case
    lines, _, expected = line.partition(" =>")
    plain, is_told, told = expected.strip().partition("~")
    if plain.startswith("!"):
        with pytest.raises(BondError) as caught:
            _read(bond, lines)
        assert plain[1:].strip() in str(caught.value)
        return
    issue, readings = _read(bond, lines)
    is_compared, plain = plain or not is_told, plain.removeprefix("same")
    if is_compared:
        assert issue == _read(bond, plain)[0]
    if told:
        assert told.strip() in readings
    elif is_told:
        assert readings == _read(bond, plain)[1]
