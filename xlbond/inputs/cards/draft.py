"""What has been read of a card so far, and what was wrong with it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce
from itertools import groupby
from typing import Any

from xlbond.core.basics.errors import BadInputError, BondError, Text
from xlbond.inputs import kinds
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import numbers_in
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.cells import Reader, shown
from xlbond.inputs.figures import column_reader, fractions_read
from xlbond.inputs.kinds import Kind
from xlbond.inputs.sections import Section, given_twice
from xlbond.inputs.units import StatedUnit, unit_of

_ROOM = 720
"""For the errors in English. A message box holds about 1,000 characters, and Russian is longer."""


@dataclass(frozen=True)
class Said:
    """A value from which a term is derived once the whole card is read."""

    line: Line
    value: Any
    whens: tuple[Token, ...] = ()
    """The words that say which coupons or days it is for."""

    @property
    def coupons(self) -> tuple[int, ...]:
        return numbers_in(self.whens)

    def is_for(self, tag: str) -> bool:
        return any(when.tag == tag for when in self.whens)


@dataclass
class Part:
    """A section of the card, with what its lines say besides its terms."""

    section: Section = field(default_factory=Section)
    said: dict[str, list[Said]] = field(default_factory=dict)

    def set(self, name: str, value: object) -> None:
        if self.section.values.setdefault(name, value) != value:
            raise given_twice(name, [self.section.values[name], value])

    def say(self, name: str, line: Line, value: object, whens: Iterable[Token] = ()) -> None:
        self.said.setdefault(name, []).append(Said(line, value, tuple(whens)))

    @property
    def is_an_addition(self) -> bool:
        """Whether it adds to an issue whose other terms it does not show."""
        return "nominal" not in self.section.values or "based_on" in self.section.values

    def all(self, name: str) -> list[Said]:
        return self.said.get(name, [])

    def set_coupons(self, coupons: tuple[int, ...], name: str, value: object) -> None:
        for _, run in groupby(enumerate(coupons), lambda each: each[1] - each[0]):
            numbers = [number for _, number in run]
            row = {"coupon": numbers[0], "through": numbers[-1], name: value}
            self.section.add_row("coupons", row)

    def by_coupon(self, name: str) -> dict[int, Any]:
        return {
            number: row[name]
            for row in self.section.tables.get("coupons", [])
            if name in row
            for number in range(row["coupon"], (row.get("through") or row["coupon"]) + 1)
        }


@dataclass
class Draft:
    parts: list[Part] = field(default_factory=lambda: [Part()])
    readings: list[Text] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    currencies: list[tuple[Line, str, str]] = field(default_factory=list)
    """Each line and label under which a currency is named, and that currency."""
    errors: list[tuple[Line, BondError]] = field(default_factory=list)
    heading: str | None = None
    """The subject of the title above, for lines such as "9 купон | 25%" that name none."""

    @property
    def part(self) -> Part:
        return self.parts[-1]

    @property
    def facts(self) -> int:
        """How many things have been set or said."""
        return len(self.part.section.values) + sum(map(len, self.part.said.values()))

    @contextmanager
    def at(self, line: Line) -> Iterator[None]:
        """Keep a refusal for the end, so that the rest of the card is still read."""
        try:
            yield
        except BondError as error:
            self.errors.append((line, error.at(line.place)))

    def take_in(self, other: "Draft") -> None:
        """Adds a reading that was first tried on a draft of its own."""
        for name, value in other.part.section.values.items():
            self.part.set(name, value)
        for name, rows in other.part.section.tables.items():
            self.part.section.tables.setdefault(name, []).extend(rows)
        for name, said in other.part.said.items():
            self.part.said.setdefault(name, []).extend(said)
        self.readings += other.readings
        self.unused += other.unused
        self.currencies += other.currencies
        self.errors += other.errors
        self.heading = other.heading

    def pass_over(self, cell: object) -> None:
        self.unused.append(f"'{shown(cell)}'")

    def reader(
        self, line: Line, label: str, kind: Kind, column: list[Any], unit: StatedUnit | None
    ) -> Reader:
        if kind is kinds.RATE and unit and re.search("номинал|of ", unit.text):
            raise may_be_for_a_period()
        read = column_reader(kind, column, unit)
        self.readings += fractions_read(label, kind, column, unit)
        if kind is kinds.MONEY:
            named = {each.currency for each in [unit, *map(unit_of, column)] if each}
            self.currencies += [(line, label, code) for code in sorted(filter(None, named))]
        return read

    def raise_errors(self) -> None:
        """The count comes first, since a cell shows only the start of its reason."""
        if not self.errors:
            return
        if len(self.errors) == 1:
            raise self.errors[0][1]
        errors = sorted(self.errors, key=lambda each: (not each[0].is_column, each[0].number))
        listed: list[Text] = []
        for _, error in errors:
            if listed and sum(len(str(text)) for text in (*listed, error)) > _ROOM:
                break
            listed.append(error.text)
        if rest := errors[len(listed) :]:
            rows = list(dict.fromkeys(line.number for line, _ in rest))
            listed.append(Text("the others are at {rows}", rows=rows))
        raise BadInputError(
            "the card has {count} errors:\n{errors}",
            count=len(errors),
            errors=reduce(lambda a, b: Text("{above}\n{below}", above=a, below=b), listed),
        )


def contradiction() -> BadInputError:
    return BadInputError("another line of the card says otherwise; correct one of them")


def cannot_withdraw() -> BadInputError:
    return BadInputError(
        "this line would not remove a saved term; delete it, or name the term after 'withdrawn'"
    )


def may_be_for_a_period() -> BadInputError:
    return BadInputError("the percent may be for one period; write it with 'per annum'")


def call_or_put() -> BadInputError:
    return BadInputError("it could be a call or a put; label it 'call date' or 'put date'")
