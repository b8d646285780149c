"""Finding, folding and pairing tokens."""

from datetime import date, datetime

import pytest

from xlbond.core import BondError
from xlbond.inputs.cards.phrase import (
    LONGEST_PHRASE,
    Phrase,
    clauses_of,
    names_coupons,
    numbers_in,
    pair_up,
    phrase_of,
)
from xlbond.inputs.cards.tokens import Token


def tagged(tags):
    """Each token's text and value are its position."""
    return Phrase(
        [Token(tag, str(position), position) for position, tag in enumerate(tags.split())]
    )


def paired(text):
    """Small letters are whens and capitals are figures. Digits tell those of one tag apart."""
    tokens = [Token(word.rstrip("0123456789"), word) for word in text.split()]
    pairings = pair_up(clauses_of(tokens), {"P", "M"}, {"c", "d"})
    return " / ".join(Phrase([*each.figures, *each.whens]).text for each in pairings)


@pytest.mark.parametrize(
    ("pattern", "place"),
    [
        ("last", slice(1, 2)),
        ("last ~ SPAN|NUMBER day?", slice(1, 5)),
        ("rate last day?", slice(0, 2)),
        ("last SPAN", None),
        ("rate ~ SPAN", None),
    ],
)
def test_a_pattern_finds_a_run_of_tokens(pattern, place):
    assert tagged("rate last period coupon SPAN").find(pattern) == place


@pytest.mark.parametrize(
    ("tags", "pattern", "tag", "folded"),
    [
        ("last rate SPAN DATE", "last rate SPAN DATE", "X", [("rate", 1), ("X", 2)]),
        ("rate coupon day", "rate coupon", "X", [("X", None), ("day", 2)]),
        ("not rate", "not rate", "rate", [("rate", None)]),
        ("last day last", "last", "X", [("X", None), ("day", 1), ("X", None)]),
    ],
)
def test_a_fold_keeps_its_first_figure_and_the_plain_words_beside_it(tags, pattern, tag, folded):
    phrase = tagged(tags)
    phrase.fold(pattern, tag)
    assert [(token.tag, token.value) for token in phrase.tokens] == folded


def test_what_is_taken_is_no_longer_left():
    phrase = tagged("rate SPAN , not DATE")
    assert [token.tag for token in phrase.figures] == ["SPAN", "DATE"]
    assert phrase.take("SPAN DATE") == [1, 4]
    assert [token.tag for token in phrase.left] == ["not"]
    phrase.keep_plain()
    assert phrase.tags == ["rate", ","]


def test_a_swap_changes_one_token():
    phrase = tagged("rate NUMBER")
    phrase.swap(phrase.tokens[1], Token("PERCENT", ""))
    assert phrase.tags == ["rate", "PERCENT"]


@pytest.mark.parametrize(
    ("cell", "tag", "value"),
    [(datetime(2026, 1, 15), "DATE", date(2026, 1, 15)), (18.5, "NUMBER", 18.5)],
)
def test_a_cell_that_is_not_text_is_one_figure(cell, tag, value):
    assert [(token.tag, token.value) for token in phrase_of(cell).tokens] == [(tag, value)]


@pytest.mark.parametrize(
    ("text", "tag"),
    [("до оферты", "TO_PUT"), ("после оферты", "PAST_PUT"), ("последний купон", "LAST")],
)
def test_an_idiom_is_one_figure(text, tag):
    assert [token.tag for token in phrase_of(text).left] == [tag]


def test_a_phrase_has_at_most_2000_characters():
    assert phrase_of("ставка".ljust(2000)).tags == ["rate"]
    with pytest.raises(BondError, match=f"at most {LONGEST_PHRASE} characters"):
        phrase_of("ставка".ljust(2001))


def test_marks_part_clauses_brackets_make_asides_and_a_semicolon_ends_a_sentence():
    clauses = clauses_of(tagged("a , b ( c ( d ) ) e ; f , g ; h").tokens)
    assert [clause.tags for clause in clauses] == [[tag] for tag in "abcdefgh"]
    assert [clause.tags[0] for clause in clauses if clause.is_aside] == ["c", "d"]
    assert [clause.sentence for clause in clauses] == [0, 0, 0, 0, 0, 1, 1, 2]


PAIRINGS = {
    "P": "P",
    "c": "c",
    "c1 P1 c2 P2": "P1 c1 / P2 c2",
    "P1 c1 P2 c2": "P1 c1 / P2 c2",
    "P1 c1 M2 c2": "P1 c1 / M2 c2",
    "c1 P1 M1 c2 P2": "P1 M1 c1 / P2 c2",
    "P M c d": "P M c d",
    "c d P": "P c d",
    "P1 P2": "P1 / P2",
    "c1 , P1 ; c2 , P2": "P1 c1 / P2 c2",
    "P1 , c1 ; P2 , c2": "P1 c1 / P2 c2",
    "P1 ( c1 ) , P2 ( c2 )": "P1 c1 / P2 c2",
    "c P ( d )": "P c d",
    "c P , d": "P c / d",
    "P1 , except c , P2": "P1 / P2 c",
    "P1 , except c1 , c2 , P2": "P1 / P2 c1 c2",
    "c P ( M )": "P M c",
    "c P , M": "P c / M",
    "P1 ( P2 )": "P1 / P2",
    "P ( M c )": "P / M c",
    "( P )": "P",
    "c P d": "P c d",
    "c1 P1 c2 , P2": "P1 c1 / P2 c2",
    "c1 P1 d2 P2 d3": "P1 c1 / P2 d2 / d3",
    "c1 P1 , P2": "P1 c1 / P2",
}


@pytest.mark.parametrize(("text", "pairings"), PAIRINGS.items())
def test_each_figure_goes_with_its_own_coupons(text, pairings):
    assert paired(text) == pairings


@pytest.mark.parametrize("text", ["P1 c P2", "c P1 P2", "P3 P1 c P2"])
def test_a_figure_without_coupons_beside_one_that_has_them_is_unclear(text):
    with pytest.raises(BondError, match="not clear which coupons 'P2'"):
        paired(text)


def test_only_numbers_of_coupons_count_as_coupons():
    whens = phrase_of("купоны 16 и 9, 2-й год").tokens
    assert numbers_in(whens) == (9, 16)
    assert [names_coupons(when) for when in whens] == [True, False, False]
