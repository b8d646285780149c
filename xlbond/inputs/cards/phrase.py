"""A row of tokens, from which a reader takes what it understands. What is left refuses the line."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import groupby
from typing import Any

from xlbond.core.basics.errors import BadInputError
from xlbond.inputs.cards.lexicon import PLAIN
from xlbond.inputs.cards.tokens import MARKS, Token, tokens_of
from xlbond.inputs.cells import filled, shown
from xlbond.inputs.dates import read_date

LONGEST_PHRASE = 2000

WHENS = frozenset(
    {
        "COUPONS",
        "ONWARD",
        "LAST",
        "rest",
        "YEARS",
        "YEARS_ON",
        "TIMED",
        "TO_PUT",
        "PAST_PUT",
        "AT_END",
    }
)
"""The tags that say which coupons a figure is for."""


@cache
def _set_of(tags: str) -> frozenset[str]:
    return frozenset(tags.split())


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """In "last ~ SPAN|NUMBER day?", "~" is any plain notions, and "?" marks what may be absent."""
    pattern = pattern.replace("~", f"{'|'.join(sorted(PLAIN))}*?")
    parts = (re.sub(r"([\w|]+)", r"(?:(?:\1) )", part) for part in pattern.split())
    return re.compile(r"(?<!\S)" + "".join(parts))


@dataclass
class Phrase:
    tokens: list[Token]

    def has(self, tags: str) -> bool:
        """Whether it has any of these."""
        return not _set_of(tags).isdisjoint(self.tags)

    def find(self, pattern: str) -> slice | None:
        tags = "".join(f"{token.tag} " for token in self.tokens)
        found = _compiled(pattern).search(tags)
        return found and slice(tags.count(" ", 0, found.start()), tags.count(" ", 0, found.end()))

    def fold(self, pattern: str, tag: str) -> None:
        """Each match becomes one token, with the value of its first figure. Plain words stay."""
        while place := self.find(pattern):
            run = self.tokens[place]
            value = next((token.value for token in run if token.tag.isupper()), None)
            plain = [token for token in run if token.tag in PLAIN and token.tag != tag]
            folded = Token(tag, " ".join(token.text for token in run), value)
            self.tokens[place] = [folded] if len(plain) == len(run) else [*plain, folded]

    def take(self, tags: str) -> list[Any]:
        """Removes the tokens with any of these tags, and gives their values."""
        return [token.value for token in self.take_tokens(tags.split())]

    def take_tokens(self, tags: Iterable[str]) -> list[Token]:
        taken = [token for token in self.tokens if token.tag in tags]
        self.tokens = [token for token in self.tokens if token.tag not in tags]
        return taken

    def swap(self, old: Token, new: Token) -> None:
        self.tokens = [new if token is old else token for token in self.tokens]

    def keep_plain(self) -> None:
        self.tokens = [token for token in self.tokens if token.tag in PLAIN | MARKS]

    @property
    def left(self) -> list[Token]:
        return [token for token in self.tokens if token.tag not in PLAIN | MARKS]

    @property
    def tags(self) -> list[str]:
        return [token.tag for token in self.tokens]

    @property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)

    @property
    def figures(self) -> list[Token]:
        return [token for token in self.tokens if token.tag.isupper()]

    @property
    def has_figures(self) -> bool:
        return bool(self.figures)


_IDIOMS = {
    "until|before initial|next|COUPONS? date? put": "TO_PUT",
    "after date? put": "PAST_PUT",
    "last coupon|period|payment period?": "LAST",
}


def joined(phrases: Iterable[Phrase]) -> Phrase:
    return Phrase([token for phrase in phrases for token in phrase.tokens])


def phrase_of(cell: object) -> Phrase:
    if isinstance(cell, date):
        return Phrase([Token("DATE", shown(cell), read_date(cell))])
    if not isinstance(cell, str):
        return Phrase([Token("NUMBER", shown(filled(cell)), cell)])
    if len(cell) > LONGEST_PHRASE:
        raise BadInputError("a phrase may have at most {most} characters", most=LONGEST_PHRASE)
    phrase = Phrase(list(tokens_of(cell)))
    for pattern, tag in _IDIOMS.items():
        phrase.fold(pattern, tag)
    return phrase


@dataclass
class Clause(Phrase):
    is_aside: bool = False
    """Whether it stands in brackets."""
    sentence: int = 0


def clauses_of(tokens: Iterable[Token]) -> list[Clause]:
    clauses, depth, sentence = [], 0, 0
    for is_mark, group in groupby(tokens, lambda token: token.tag in MARKS):
        run = list(group)
        if not is_mark:
            clauses.append(Clause(run, depth > 0, sentence))
        marks = [token.tag for token in run]
        depth += marks.count("(") - marks.count(")")
        sentence += ";" in marks
    return clauses


@dataclass
class Pairing:
    """Figures, with the tokens that say which coupons or days they are for."""

    figures: list[Token] = field(default_factory=list)
    whens: list[Token] = field(default_factory=list)
    words: Phrase = field(default_factory=lambda: Phrase([]))
    """The clause of its first figure."""
    is_figure_first: bool = False


def pair_up(clauses: list[Clause], figures: Collection[str], whens: Iterable[str]) -> list[Pairing]:
    """Takes both from "1-4 купоны: 19%; 5-8 купоны: 17%" or from "19% (1-4), 17% (5-8)".

    Whatever has no figure to go with comes last, in a pairing of its own.
    """
    pairings: list[Pairing] = []
    waiting: list[Token] = []
    wanted = {*figures, *whens}
    for clause in clauses:
        items = [token for token in clause.tokens if token.tag in wanted]
        words = Phrase(clause.tokens)
        clause.take(" ".join(wanted))
        own = [token for token in items if token.tag in figures]
        last = pairings[-1] if pairings and not (waiting or words.has("except")) else None
        if last and not own and (last.is_figure_first or clause.is_aside):
            last.whens += items
        elif last and own == items and clause.is_aside and _is_new_to(last, own):
            last.figures += own
        elif own:
            waiting = _pair_within(pairings, [*waiting, *items], figures, words)
        else:
            waiting += items
    return [*pairings, Pairing([], waiting)] if waiting else pairings


def _is_new_to(pairing: Pairing, figures: list[Token]) -> bool:
    return not {token.tag for token in pairing.figures} & {token.tag for token in figures}


def _pair_within(
    pairings: list[Pairing], items: list[Token], figures: Collection[str], words: Phrase
) -> list[Token]:
    """Figures and whens alternate, so the first of them tells which goes before which."""
    is_figure_first, before = items[0].tag in figures, len(pairings)
    pairings.append(last := Pairing(words=words, is_figure_first=is_figure_first))
    for token in items:
        is_figure = token.tag in figures
        is_full = last.figures and last.whens and is_figure == is_figure_first
        if is_full or not _is_new_to(last, [token]):
            pairings.append(last := Pairing(words=words, is_figure_first=is_figure_first))
        (last.figures if is_figure else last.whens).append(token)
    if not last.whens and any(each.whens for each in pairings[before:]):
        raise unclear(last.figures[0])
    if last.figures:
        return []
    pairings.pop()
    if {token.tag for token in last.whens} & {token.tag for token in pairings[-1].whens}:
        return last.whens
    pairings[-1].whens += last.whens  # As in "9 купон - 25% 13.04.2028".
    return []


def names_coupons(when: Token) -> bool:
    """Whether a number is said to be a coupon's. That of "вторая оферта" counts the puts."""
    return bool(re.search("куп|кп|период|coupon|period", when.text))


def unclear(token: Token) -> BadInputError:
    return BadInputError(
        "it is not clear which coupons '{text}' means; give their numbers, as in 'coupons 1-4'",
        text=token.text.replace("º", ""),
    )


def numbers_in(whens: Iterable[Token]) -> tuple[int, ...]:
    """The coupons that are named by their numbers."""
    return tuple(sorted({n for when in whens if when.tag == "COUPONS" for n in when.value}))
