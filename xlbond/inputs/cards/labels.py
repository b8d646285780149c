"""A label in a card's own words, and a label that names two terms at once."""

import re

from xlbond.inputs.cards.phrase import Clause, Phrase, clauses_of, phrase_of
from xlbond.inputs.cards.tokens import Token
from xlbond.inputs.units import Measure, StatedUnit, rescales, split_unit, unit_alone, units_within

_ITEM_NUMBER = re.compile(r"^\d{1,2}(?:(?:\.\d{1,2})+\.?|[.)]) ?(?=[^\W\d])")
_FOR_ONE_BOND = re.compile(
    r"(?i),? (?:(?:на |за )?(?:1|одн\w+)|на|за) (?:шт|ед)\w*\.?|(?<=номинал) штуки"
)
_BETWEEN_LABELS = re.compile(r" ?/ ?| и | and |, |; ")
_BETWEEN_VALUES = (" ?/ ?", "; ", " [-–—] ", ", ", " и | and ", " от ")
_NEED_A_NOUN = (["count"], ["length"], ["date"], ["price"], ["size"])


def label_of(heading: object) -> tuple[Phrase, StatedUnit | None]:
    """Its words and its unit. An aside that says who decided, or where it is kept, is left out."""
    if not isinstance(heading, str):
        return phrase_of(heading), None
    text = _FOR_ONE_BOND.sub("", _ITEM_NUMBER.sub("", heading.strip()))
    words, unit = ("", unit) if (unit := unit_alone(text)) else split_unit(text)
    if re.search(r"\d ?%", text) or (unit and unit.measure is Measure.LOTS):
        words, unit = text, None
    first, *others = clauses_of(phrase_of(re.sub(r"(?<!\d)%", " ", words)).tokens) or [Clause([])]
    kept = [first, *(clause for clause in others if not clause.has("aside"))]
    label = Phrase([token for clause in kept for token in clause.tokens if token.tag != "or"])
    if not unit and label.find("interest nominal"):
        unit = unit_alone("%")  # As in "Процент номинальной стоимости".
    implied = {
        "yearly": unit and "год" in unit.text,
        "interest": unit and unit.measure is Measure.PERCENT and not label.tokens,
        "count": unit and unit.measure is Measure.PIECES,
    }
    label.tokens += [Token(tag, "") for tag, is_implied in implied.items() if is_implied]
    return label, unit


def halves_of(heading: object, value: object) -> list[tuple[str, str]]:
    """ "Срок обращения / купонный период" and "1820 дней / 182 дня" as two labels and values."""
    labels = _BETWEEN_LABELS.split(str(heading))
    # A multiple in one half may be meant for both.
    if len(labels) < 2 or any(map(rescales, units_within(heading))):
        return []
    noun = labels[-1].partition(" ")[2]
    labels = [
        f"{label} {noun}" if phrase_of(label).tags in _NEED_A_NOUN else label for label in labels
    ]
    for mark in _BETWEEN_VALUES:
        if len(values := re.split(mark, str(value))) == len(labels):
            return list(zip(labels, values, strict=True))
    return []
