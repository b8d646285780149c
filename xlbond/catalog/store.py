"""The catalogue as it is now: finding issues, and noticing when their files change."""

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from time import perf_counter

from xlbond.catalog import tomlfile
from xlbond.catalog.card_checks import check_meant, check_takes_effect
from xlbond.catalog.directory import BUNDLED, EXCHANGE_SUFFIX, Directory, read_catalogue_file
from xlbond.catalog.entry import Entry
from xlbond.catalog.market_files import (
    CALENDAR_FILE,
    currency_file,
    load_calendars,
    load_currency,
    load_series,
    series_file,
)
from xlbond.catalog.watch import Watch
from xlbond.core import (
    BadInputError,
    Bond,
    BondError,
    Calendars,
    Index,
    Issue,
    Market,
    MissingDataError,
    Origin,
    RateSeries,
)
from xlbond.core.basics.errors import Text, attempt, known, place
from xlbond.inputs import limits
from xlbond.inputs.currencies import read_currency
from xlbond.inputs.words import hint, is_security_code
from xlbond.storage import user_folder

_THOROUGH_MISSES = 10
"""Looking for near names is slow, so a column of unknown issues gets them only this often."""


class Catalog:
    """The issues and market data in a folder, each read once. `open_catalog` keeps it current."""

    def __init__(self, folder: Path, before: "Catalog | None" = None) -> None:
        self.folder = folder
        self.watch = Watch()
        self.watch.add(folder)
        self.bonds = _Bonds(self)
        self._by_code: dict[str, Entry | BondError] = {}
        self._series: dict[Index, RateSeries | BondError] = {}
        self._currencies: dict[str, RateSeries | BondError] = {}
        self._has_calendar = os.path.exists(folder / CALENDAR_FILE)  # noqa: PTH110
        self._exists = os.path.isdir(folder)  # noqa: PTH112 (pathlib raises if a share is down)
        self.is_lost = not self._exists and not os.path.isdir(folder.absolute().anchor)  # noqa: PTH112
        if before and not self._exists and (before._exists or before.is_lost):
            # What was in the folder must fail, not quietly give way to the bundled terms.
            self.is_lost = True
            self._has_calendar = before._has_calendar
            if "directory" in vars(before):
                self.directory = before.directory

    @cached_property
    def directory(self) -> Directory:
        try:
            if not self.is_lost:
                return Directory.of(self.folder, self.watch)
        except OSError:
            pass
        raise self.unreachable()

    @cached_property
    def market(self) -> Market:
        path = self.folder / CALENDAR_FILE
        self.watch.add(path)
        return Market(load_calendars(path) if self._has_calendar else Calendars(), self.series)

    def series(self, index: Index) -> RateSeries:
        if self.is_lost:  # The folder may hold newer or revised rates than those that ship.
            raise self.unreachable()
        if index not in self._series:
            self.watch.add(series_file(self.folder, index))
            self._series[index] = attempt(load_series, self.folder, index)
        return known(self._series[index])

    def currency_rates(self, code: str) -> RateSeries:
        """Roubles for one unit of a currency, by the day on which the rate is in force."""
        if self.is_lost:
            raise self.unreachable()
        code = read_currency(code)
        if code not in self._currencies:
            self.watch.add(currency_file(self.folder, code))
            self._currencies[code] = attempt(load_currency, self.folder, code)
        return known(self._currencies[code])

    def find(self, name: str, *, thorough: bool = True) -> Entry:
        """An issue by its code, ISIN, registration number or name."""
        return self._entry(self.key_of(name, thorough=thorough), ())

    def finder(self) -> Callable[[str], Entry]:
        """`find` for a long column of names."""
        found: dict[str, Entry | BondError] = {}
        misses = 0

        def find(name: str) -> Entry:
            nonlocal misses
            if name not in found:
                found[name] = attempt(self.find, name, thorough=misses < _THOROUGH_MISSES)
                misses += isinstance(found[name], BondError)
            return known(found[name])

        return find

    def adopt(self, card: Issue) -> Entry:
        """An issue that is not in the catalogue, though it may be based on one that is."""
        base = self.base_of(card)
        issue = base.issue.extended(card) if base else card
        own = card.changes[0]
        name = own.code or own.name or (base.name if base else "card")
        entry = Entry(name, issue, self.market, imported=bool(base and base.imported))
        check_meant(own)
        if base:
            check_takes_effect(base, card, entry)
        return entry

    def base_of(self, card: Issue) -> Entry | None:
        """The issue that a card adds to: the one it is based on or, with no nominal, names."""
        if card.based_on:
            return self.find(card.based_on)
        if any(change.nominal for change in card.changes):
            return None
        own = card.changes[0]
        names = filter(None, (own.code, own.isin, own.registration_number, own.name))
        return next((self.find(name) for name in names if self.directory.matches(name)), None)

    def key_of(self, name: str, *, but: str | None = None, thorough: bool = True) -> str:
        keys = self.directory.matches(name, but=but)
        if len(keys) > 1:
            raise BadInputError(
                "'{name}' could be any of {matches}; use one of these codes",
                name=name,
                matches=sorted(map(self.directory.code, keys)),
            )
        if not keys:
            raise self._unknown(name, thorough)
        return keys[0]

    def text(self, path: Path) -> str:
        if self.is_lost and path.parent == self.folder:
            raise self.unreachable()
        self.watch.add(path)
        with place(path):
            return read_catalogue_file(path)

    def read(self, path: Path) -> Issue:
        text, origin = self.text(path), Origin.USER
        if not self.directory.is_users(path):
            origin = Origin.DOCUMENT if path.parent == BUNDLED else Origin.EXCHANGE
        with place(path):
            return tomlfile.parse(text, origin)

    def stack(self, key: str, paths: list[Path], chain: tuple[str, ...] = ()) -> Issue:
        """The issue that files make when each is laid over those before it."""
        top = self.read(paths[-1])
        if top.based_on is None:
            return top
        with place(paths[-1]):
            if paths[:-1] and key in self.directory.matches(top.based_on):
                return self.stack(key, paths[:-1], chain).extended(top)
            base = self.key_of(top.based_on, but=key)
            if base in chain or len(chain) >= limits.NESTING:
                raise BadInputError("'based on' goes round in a circle, or too deep")
            return self._entry(base, (*chain, key)).issue.extended(top)

    def saw_saved(self, path: Path) -> None:
        """Take in a file that was just written, without reading the whole folder again."""
        self.directory.add_again(path)
        self._by_code.clear()
        self.bonds.clear()

    def unreachable(self) -> MissingDataError:
        return MissingDataError(
            "the catalogue folder {folder} cannot be reached; check the network and XLBOND_HOME",
            folder=self.folder,
        )

    def _entry(self, key: str, chain: tuple[str, ...]) -> Entry:
        if key not in self._by_code:
            self._by_code[key] = attempt(self._load, key, chain)
        return known(self._by_code[key])

    def _load(self, key: str, chain: tuple[str, ...]) -> Entry:
        paths = self.directory.layers(key)
        own = list(filter(self.directory.is_users, paths))
        if len(own) > 1:
            raise BadInputError("two files hold the same issue: {files}; keep one", files=own)
        issue = self.stack(key, paths, chain)
        imported = any(path.name.endswith(EXCHANGE_SUFFIX) for path in paths)
        with place(paths[-1]):
            return Entry(self.directory.code(key), issue, self.market, imported=imported)

    def _unknown(self, name: str, thorough: bool) -> BondError:
        if self.is_lost:
            return self.unreachable()
        # A near ISIN is another bond, so none is suggested.
        near = self.directory.near(name) if thorough and not is_security_code(name) else []
        absent = Text(" (the folder {folder} does not exist)", folder=self.folder)
        return MissingDataError(
            "unknown issue '{name}'{absent}{hint}",
            name=name[:60],
            absent=absent if os.environ.get("XLBOND_HOME") and not self._exists else "",
            hint=hint(near) or Text("; import it by its ISIN, or give a card"),
        )


class _Bonds(dict[str, Bond]):
    """The latest edition of each issue by the very name asked for, at the speed of a dict."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog

    def __missing__(self, name: str) -> Bond:
        self[name] = self._catalog.find(name, thorough=False).bond()
        return self[name]


class _Current:
    """Keeps one catalogue, and replaces it when its setting or its files change.

    Looking at the files may take a twentieth of the time: after a look, the catalogue is trusted
    for twenty times as long as that took. So a slow shared drive does not slow every cell.
    """

    def __init__(self) -> None:
        self._catalog: Catalog | None = None
        self._setting: str | None = None
        self._trusted_until = 0.0

    def get(self) -> Catalog:
        now = perf_counter()
        if now < self._trusted_until and self._catalog:
            return self._catalog
        setting = os.environ.get("XLBOND_HOME")
        old = self._catalog if setting == self._setting else None
        if old and not old.watch.changed():
            self._trusted_until = now + min(20 * (perf_counter() - now), 2.0)
            return old
        folder = Path(setting.strip('"')).expanduser() if setting else user_folder() / "catalogue"
        self._setting, self._catalog = setting, Catalog(folder, old)
        return self._catalog

    def forget(self) -> None:
        self._catalog = None


_current = _Current()
open_catalog = _current.get
forget_catalog = _current.forget
