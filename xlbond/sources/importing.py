"""Files, folders and ISINs into the catalogue, each succeeding or failing alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from xlbond.catalog import Catalog
from xlbond.catalog.imports import save_facts
from xlbond.catalog.saving import save_card
from xlbond.catalog.writing import editing
from xlbond.core import BadInputError, BondError, Issue
from xlbond.core.basics.errors import Text, attempt, known
from xlbond.exchange.listing import Listing, is_listing, read_listing
from xlbond.exchange.reading import facts_of
from xlbond.exchange.replies import Reply, add_reply, read_blocks
from xlbond.inputs.cards import is_card, read_card
from xlbond.inputs.cells import Grid
from xlbond.inputs.files import parse_sheets, read_bytes
from xlbond.inputs.words import fold, is_security_code
from xlbond.progress import Progress, silent
from xlbond.sources.fetching import fetch_bonds
from xlbond.sources.listings import import_listing
from xlbond.sources.moex import Exchange
from xlbond.sources.outcomes import Outcome, alone, card_outcome, reply_outcome
from xlbond.sources.web import connect

_SUFFIXES = {".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"}


@dataclass(frozen=True)
class _ReadCard:
    card: Issue
    readings: list[Text]
    """How its doubtful lines were read."""


@dataclass(frozen=True)
class _Sheet:
    """A card, with where it came from and the name to fall back on."""

    subject: str
    file: Path
    name: str
    rows: Grid

    @cached_property
    def read(self) -> _ReadCard | BondError:
        return attempt(_read_card, self.rows)

    @property
    def is_based_on_another(self) -> bool:
        return not isinstance(self.read, BondError) and bool(self.read.card.based_on)

    def save(self, catalog: Catalog) -> Outcome:
        return _import_card(catalog, known(self.read), self.file, self.name)


def import_all(
    catalog: Catalog, sources: Sequence[str], url: str | None = None, progress: Progress = silent
) -> list[Outcome]:
    outcomes: list[Outcome] = []
    bonds: dict[str, list[Reply]] = {}
    cards: list[_Sheet] = []
    listings: list[Listing] = []
    expanded = list(_expand(sources))
    for path in progress([s for s in expanded if isinstance(s, Path)], Text("Reading")):
        if isinstance(error := attempt(_read, path, bonds, cards, listings), BondError):
            outcomes.append(alone(str(path), error))
    if bonds:
        with editing(catalog) as held:
            for replies in progress(list(bonds.values()), Text("Saving")):
                subject = ", ".join(dict.fromkeys(s for reply in replies for s in reply.sources))
                outcomes.append(alone(subject, attempt(_import_replies, held, replies)))
    if codes := list(dict.fromkeys(s for s in expanded if isinstance(s, str))):
        fetched = attempt(import_isins, catalog, codes, url, progress)
        outcomes += [alone(codes[0], fetched)] if isinstance(fetched, BondError) else fetched
    for listing in sorted(listings, key=lambda listing: listing.day):
        outcomes += import_listing(catalog, listing, progress)
    # Cards come last, since they may be based on the bonds above, and on each other in turn.
    cards.sort(key=lambda card: card.is_based_on_another)
    if cards:
        with editing(catalog) as held:
            for card in progress(cards, Text("Saving")):
                outcomes.append(alone(card.subject, attempt(card.save, held)))
    return outcomes


def import_isins(
    catalog: Catalog, codes: Sequence[str], url: str | None = None, progress: Progress = silent
) -> list[Outcome]:
    with connect() as web:
        return fetch_bonds(catalog, Exchange(web, url), codes, progress).outcomes


def import_card(catalog: Catalog, rows: Grid) -> Outcome:
    with editing(catalog) as held:
        return _import_card(held, _read_card(rows))


def _read_card(rows: Grid) -> _ReadCard:
    readings: list[Text] = []
    return _ReadCard(read_card(rows, readings), readings)


def _import_card(
    catalog: Catalog, read: _ReadCard, file: Path | None = None, name: str = ""
) -> Outcome:
    saved = save_card(catalog, read.card, file, name)
    return card_outcome(catalog, read.card, saved, read.readings)


def _import_replies(catalog: Catalog, replies: list[Reply]) -> Outcome:
    return reply_outcome(catalog, save_facts(catalog, list(map(facts_of, replies))))


def _expand(sources: Sequence[str]) -> Iterator[Path | str]:
    for source in dict.fromkeys(sources):
        path, code = Path(source), fold(source)
        if path.is_dir():
            files = (file for file in path.rglob("*") if file.suffix.lower() in _SUFFIXES)
            visible = (f for f in files if not any(p[0] in ".~" for p in f.relative_to(path).parts))
            yield from sorted(visible) or [path]
        else:
            yield code if not path.exists() and not path.suffix and is_security_code(code) else path


def _read(
    source: Path,
    bonds: dict[str, list[Reply]],
    cards: list[_Sheet],
    listings: list[Listing],
) -> None:
    if source.is_dir():
        raise BadInputError("the folder holds no replies or cards")
    blocks = read_blocks(data := read_bytes(source))
    if is_listing(blocks):
        listings.append(read_listing(blocks))
    elif blocks:
        add_reply(bonds, blocks, str(source))
    else:
        sheets = {name: rows for name, rows in parse_sheets(data).items() if is_card(rows)}
        if not sheets:
            raise BadInputError("it is neither a reply of the exchange nor a card")
        for name, rows in sheets.items():
            if len(sheets) > 1:
                cards.append(_Sheet(f"{source}, {name}", source, name, rows))
            else:
                cards.append(_Sheet(str(source), source, source.stem, rows))
