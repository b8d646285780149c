"""An issue's nominal, size and currency, from all the lines that speak of them."""

from xlbond.core.basics.errors import BadInputError, Text
from xlbond.inputs.cards.draft import Draft, Part, Said
from xlbond.inputs.cells import shown
from xlbond.inputs.fields import TERMS

_USUAL_NOMINAL = 1000


def settle_nominal(draft: Draft, part: Part) -> None:
    """What is outstanding serves for want of the original nominal, if it is the usual one."""
    values = part.section.values
    for said in part.all("nominal_now"):
        if said.value == _USUAL_NOMINAL and "placement_date" in values and "nominal" not in values:
            values["nominal"] = said.value
            label = shown(said.line.filled[0])
            draft.readings.append(Text("'{label}' was read as the original nominal", label=label))


def settle_size(draft: Draft, part: Part) -> None:
    """What is in circulation serves for want of the issue's size."""
    for name in ("size", "money_volume", "volume", "outstanding_size", "outstanding_money_volume"):
        for said in part.all(name):
            is_reduced = name.endswith("volume") and part.all("repaid")
            with draft.at(said.line):
                if name.startswith("outstanding") and ("size" in part.section.values or is_reduced):
                    draft.pass_over(said.line.filled[0])
                elif name.endswith("size"):
                    part.set("size", said.value)
                else:
                    _settle_volume(draft, part, name.removeprefix("outstanding_"), said)


def _settle_volume(draft: Draft, part: Part, name: str, said: Said) -> None:
    nominal, size = map(part.section.values.get, ("nominal", "size"))
    if name == "money_volume":
        if not nominal or said.value % nominal or size not in (None, said.value / nominal):
            raise BadInputError(
                "a volume of {volume} must be the card's nominal times its number of bonds",
                volume=said.value,
            )
        part.set("size", int(said.value / nominal))
    elif size and nominal and said.value == size * nominal:
        return
    elif size is None and TERMS.labels.get(said.line.filled[0]) != "size":
        draft.readings.append(Text("the volume could be money or a number of bonds; add its unit"))
    else:
        part.set("size", said.value)
        label = shown(said.line.filled[0])
        draft.readings.append(Text("{label} was read as a number of bonds", label=label))


def check_currencies(draft: Draft) -> None:
    sections = [part.section for part in draft.parts]
    stated = [each.values["currency"] for each in sections if "currency" in each.values]
    is_addition = not any("nominal" in each.values for each in sections)
    if is_addition and not stated and draft.currencies:
        stated = [draft.currencies[0][2]]  # The merge holds it against the issue's.
        sections[0].sums_in = stated[0]
    for said in (said for part in draft.parts for said in part.all("paid_in_roubles")):
        if stated and stated[0] != "RUB":
            draft.readings.append(
                Text(
                    "the sums are in {currency}, and are not converted to roubles",
                    currency=stated[0],
                )
            )
        elif said.value:
            with draft.at(said.line):
                raise BadInputError(
                    "a payment at an exchange rate needs the nominal's currency; add it"
                )
    for line, label, currency in draft.currencies:
        with draft.at(line):
            if currency not in (stated or ["RUB"]):
                raise BadInputError(
                    "'{label}' is in {unit}, and the issue is in {currency}; give the sum in the "
                    "issue's currency, or correct the currency",
                    label=label,
                    unit=currency,
                    currency=stated[0] if stated else "RUB",
                )
