"""What a word stands for."""

import pytest

from xlbond.inputs.cards.lexicon import notion_of


@pytest.mark.parametrize(
    ("word", "notion"),
    [
        ("дата", "date"),
        ("ставками", "rate"),
        ("гасится", "redemption"),
        ("купон", "coupon"),
        ("долг", "filler"),
        ("дополнительно", "later"),
        ("дополнительный", "hedge"),
        ("индексация", "exotic"),
        ("не", "not"),
    ],
)
def test_the_longest_stem_gives_the_notion(word, notion):
    assert notion_of(word) == notion


@pytest.mark.parametrize(
    ("word", "notion"),
    [
        ("разм.", "placement"),
        ("погаш-е", "redemption"),
        ("ном-л", "nominal"),
        ("ст-ка", "rate"),
        ("ст-м", "value"),
        ("ст-мь", "value"),
        ("по-у", "unknown"),
        ("офе.", "put"),
        ("офер", "put"),
        ("амортиз.", "amortisation"),
        ("продолжит.", "length"),
        ("приобр", "purchase"),
        ("приобре", "unknown"),
        ("офе", "unknown"),
        ("оф.", "unknown"),
        ("ег.", "unknown"),
        ("пла.", "unknown"),
    ],
)
def test_a_word_cut_short_is_known_only_if_all_that_it_could_be_are_alike(word, notion):
    assert notion_of(word) == notion


@pytest.mark.parametrize(
    "word", ["амротизация", "амартизация", "индкесация", "инддексация", "инексация"]
)
def test_a_mistyped_qualifier_is_not_passed_over(word):
    assert notion_of(word) == "hedge"


@pytest.mark.parametrize(
    "word", ["омартизация", "дасрочно", "арганизатор", "пириодичность", "кедр"]
)
def test_a_word_that_is_not_one_slip_from_a_long_qualifier_is_unknown(word):
    assert notion_of(word) == "unknown"
