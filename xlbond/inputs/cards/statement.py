"""A label and the clauses of its value that are about one subject."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from xlbond.core.basics.calendars import Span, Unit
from xlbond.core.basics.errors import BadInputError
from xlbond.inputs import kinds
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.lexicon import PLAIN
from xlbond.inputs.cards.periods import round_months
from xlbond.inputs.cards.phrase import Clause, Pairing, Phrase, joined, numbers_in, pair_up
from xlbond.inputs.cards.tokens import Token, amount_in
from xlbond.inputs.cells import shown
from xlbond.inputs.kinds import Kind
from xlbond.inputs.units import Measure, StatedUnit

_SHORTEST_BARE_LENGTH = 28
"""A bare 3 or 12 is as likely months, years or payments as days."""


@dataclass
class Statement:
    draft: Draft
    line: Line
    label: Phrase
    clauses: list[Clause]
    unit: StatedUnit | None = None
    """The unit of its bare numbers, from the label or the next cell."""
    time: Unit | None = None
    whens: list[Token] = field(default_factory=list)
    """Those of the label, or of the row of a table."""

    column: Sequence[Any] = ()
    """For a cell of a table, the others of its column, which must be on one scale with it."""
    beside: list[Any] = field(default_factory=list)
    """The cells after the value and its unit."""

    @property
    def phrases(self) -> list[Phrase]:
        return [self.label, *self.clauses]

    def has(self, tags: str) -> bool:
        return any(phrase.has(tags) for phrase in self.phrases)

    def take(self, tags: str) -> list[Any]:
        """From the label and from every clause."""
        return [value for phrase in self.phrases for value in phrase.take(tags)]

    def values(self, tag: str) -> list[Any]:
        return [
            token.value for clause in self.clauses for token in clause.tokens if token.tag == tag
        ]

    def fold(self, pattern: str, tag: str) -> None:
        for phrase in self.phrases:
            phrase.fold(pattern, tag)

    def set(self, name: str, value: object) -> None:
        self.draft.part.set(name, value)

    def say(self, name: str, value: object = None, whens: Iterable[Token] = ()) -> None:
        self.draft.part.say(name, self.line, value, whens)

    def pass_over(self) -> None:
        self.draft.pass_over(": ".join(map(shown, self.line.filled[:2])))

    def allow_only(self, notions: str) -> None:
        """Refuses any other plain or unknown word, where it could change what a figure means."""
        foreign = PLAIN - set(notions.split())
        if tokens := [token for token in joined(self.phrases).tokens if token.tag in foreign]:
            raise self.not_understood(tokens)

    def refuse(self, *patterns: str) -> None:
        for phrase in self.phrases:
            for place in filter(None, map(phrase.find, patterns)):
                raise self.not_understood(phrase.tokens[place])

    def is_in(self, measure: Measure) -> bool:
        return bool(self.unit and self.unit.measure is measure)

    def number(self, cell: object, kind: Kind) -> Any:
        label = shown(self.line.filled[0])
        if isinstance(cell, str) and re.search("[a-zа-я]", cell):
            cell = amount_in(cell)
        elif isinstance(cell, str) and label.isascii() and kind.measure is not Measure.PERCENT:
            cell = re.sub(r",(?=\d{3}\b)", "", cell)  # In English a comma parts the thousands.
        return self.draft.reader(self.line, label, kind, [cell, *self.column], self.unit)(cell)

    def span(self, cell: object) -> Span:
        span: Span = kinds.WINDOW.read(f"{shown(cell).replace(' ', '')} {self.time or Unit.DAYS}")
        if not self.time and span.count < _SHORTEST_BARE_LENGTH:
            raise BadInputError("'{text}' needs its unit, such as days or months", text=shown(cell))
        return span

    def money(self, stated: tuple[Decimal, str | None]) -> Decimal:
        """The sum. Its currency is later held against the issue's."""
        amount, currency = stated
        if currency:
            self.is_paid_in(currency)
        return amount

    def is_paid_in(self, currency: str) -> None:
        self.draft.currencies.append((self.line, shown(self.line.filled[0]), currency))

    def type_numbers(self, tag: str, kind: Kind | None = None) -> None:
        """Gives the bare numbers the unit that the label implies. Without a kind, that of time."""
        for clause in self.clauses:
            for position, token in enumerate(clause.tokens):
                if token.tag == "NUMBER":
                    value = self.number(token.value, kind) if kind else self.span(token.value)
                    value = (value, None) if tag == "MONEY" else value
                    clause.tokens[position] = Token(tag, token.text, value)

    def number_the_coupons(self, pattern: str) -> None:
        """The bare number that opens the pattern is a coupon's, as in "9 - 25%"."""
        for clause in self.clauses:
            while place := clause.find(pattern):
                text = clause.tokens[place.start].text
                clause.tokens[place.start] = Token("COUPONS", text, (kinds.COUNT.read(text),))

    def pairings(self, figures: Collection[str], whens: Iterable[str]) -> list[Pairing]:
        """A figure that names no coupons is for those of the label. None is for any others."""
        pairings = pair_up(self.clauses, figures, whens)
        self._check_ages(pairings)
        labelled = set(numbers_in(self.whens))
        for pairing in pairings:
            is_open = any(when.tag in ("rest", "ONWARD") for when in pairing.whens)
            is_beyond = is_open or not labelled.issuperset(numbers_in(pairing.whens))
            is_only_told = {token.tag for token in pairing.figures} <= {"LATER", "SAME"}
            if not pairing.whens:
                pairing.whens = self.whens
            elif not (labelled or is_only_told or pairings[1:]):
                pairing.whens += self.whens  # As in "Ставка до оферты: 17% (купоны 1-8)".
            elif labelled and is_beyond and not is_only_told:
                raise self.not_understood(pairing.whens)
        return pairings

    def _check_ages(self, pairings: list[Pairing]) -> None:
        """In "через 2 года, затем через 6 месяцев", the second is counted from the first."""
        ages = [when for pairing in pairings for when in pairing.whens if when.tag == "AGE"]
        months = [round_months(age.value) for age in ages]
        is_mixed = any(each.whens[0].tag != "AGE" for each in pairings[:-1] if each.whens)
        if months != sorted(months) or (ages and is_mixed):
            raise self.not_understood(ages)

    def not_understood(self, tokens: Sequence[Token] = ()) -> BadInputError:
        for token in tokens:
            if token.tag == "UNREAD":
                return BadInputError("'{text}': {reason}", text=token.text, reason=token.value)
        words = " … ".join(token.text.replace("º", "") for token in tokens)
        return BadInputError(
            "'{text}' is not understood here; reword the line, or give that term its own row",
            text=shown(words or self.line.filled[-1]),
        )
