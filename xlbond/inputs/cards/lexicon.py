"""What a word stands for, whatever its ending. The words are in `lexicon.toml`."""

import tomllib
from functools import lru_cache
from importlib.resources import files

UNKNOWN = "unknown"

_LEXICON = tomllib.loads(files(__package__).joinpath("lexicon.toml").read_text("utf-8"))
_NOTIONS: dict[str, str] = {
    word: notion
    for notion, words in (_LEXICON["plain"] | _LEXICON["qualifying"]).items()
    for word in words.split()
}
TURNS: dict[str, str] = _LEXICON["turns"]
PLAIN = frozenset(
    {*_LEXICON["plain"], "for_life", "day_count", "bids", "guidance", "counted", UNKNOWN}
)
"""The notions that cannot change what a figure means."""
_QUALIFYING_STEMS = [
    word[:-1]
    for word, notion in _NOTIONS.items()
    if notion not in {*PLAIN, "aside"} and word.endswith("*")
]


@lru_cache(maxsize=4096)
def notion_of(word: str) -> str:
    """A word may be cut short, as "разм." and "погаш-е" are, if all that it could be are alike."""
    head, _, tail = word.rstrip(".").partition("-")
    stems = (f"{head[:size]}*" for size in range(len(head), 2, -1))
    if not (tail and len(head) < 3):
        for form in (head, *stems):
            if form in _NOTIONS:
                return _NOTIONS[form]
    longer = {
        notion
        for known, notion in _NOTIONS.items()
        if known.startswith(head) and (len(head) > 2 or f"{tail[:1]}*" == known[-2:])
    }
    if len(longer) == 1 and (word != head or 3 < len(head) < 7):
        return longer.pop()
    return "hedge" if _is_a_slip(head) else UNKNOWN


def _is_a_slip(word: str) -> bool:
    """A mistyped qualifier must not be passed over as a word that is not known."""
    from rapidfuzz.distance import DamerauLevenshtein

    return any(
        DamerauLevenshtein.distance(stem, word[:size]) < 2
        for stem in _QUALIFYING_STEMS
        if len(stem) > 6
        for size in (len(stem) - 1, len(stem), len(stem) + 1)
    )
