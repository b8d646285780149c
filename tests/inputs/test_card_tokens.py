"""The shapes of figures and the words of a card, as `shapes.toml` and `lexicon.toml` list them."""

import tomllib
from importlib.resources import files

import pytest

from xlbond.inputs.cards.tokens import GRAMMAR, tokens_of


@pytest.mark.parametrize(
    ("example", "tag"),
    [(example, shape["tag"]) for shape in GRAMMAR["shapes"] for example in shape["examples"]],
)
def test_each_example_opens_with_the_shape_that_it_stands_beside(example, tag):
    tags = [token.tag for token in tokens_of(example)]
    assert tags[:1] == ([] if tag == "filler" else [tag])


def test_no_word_stands_for_two_notions():
    lexicon = tomllib.loads((files("xlbond.inputs.cards") / "lexicon.toml").read_text("utf-8"))
    words = " ".join((lexicon["plain"] | lexicon["qualifying"]).values()).split()
    assert sorted({word for word in words if words.count(word) > 1}) == []
