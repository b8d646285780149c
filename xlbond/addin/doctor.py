"""`xlbond doctor`: each link from Excel to an answer, and the cure for a broken one."""

import os
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial
from tempfile import TemporaryFile

import xlwings

from xlbond.addin.build import read_settings
from xlbond.addin.findings import Diagnosis, Finding, Health
from xlbond.addin.generate import contents
from xlbond.addin.machine import Machine, startup_path
from xlbond.addin.policies import obstacles
from xlbond.addin.round_trip import ACCRUED, round_trip
from xlbond.catalog import open_catalog
from xlbond.catalog.market_files import stored_currencies
from xlbond.core import BadInputError, BondError, Index, MissingDataError
from xlbond.core.basics.errors import Text, attempt
from xlbond.core.basics.rates import INDEX_NAMES
from xlbond.sources.network import certificates_in_force, proxy_in_force
from xlbond.sources.sync_state import last_sync
from xlbond.sources.web import connect
from xlbond.storage import log_file
from xlbond.texts import language

_STALE = timedelta(days=14)
_CALENDAR_AHEAD = timedelta(days=90)


def examine() -> Iterator[Finding]:
    checks: list[tuple[Text, Callable[[], Diagnosis], bool]] = [
        (Text("Python"), _python, False),
        (Text("xlwings DLL"), _dll, True),
        (Text("Code page and paths"), _code_page, True),
        (Text("Add-in"), _addin, True),
        (Text("Round trip"), _round_trip, True),
        (Text("Catalogue"), _catalogue, False),
        *((name, partial(_rates, index), False) for index, name in INDEX_NAMES.items()),
        (Text("Currency rates"), _currencies, False),
        (Text("Last sync"), _last_sync, False),
        (Text("Replies"), _replies, False),
        (Text("Network"), _network, False),
        (Text("Calendar"), _calendar, False),
        (Text("Log"), lambda: (Health.OK, Text.of(str(log_file()))), False),
    ]
    for link, check, needs_windows in checks:
        if needs_windows and sys.platform != "win32":
            yield Finding(link, Health.SKIP, Text("needed on Windows only"))
        elif isinstance(verdict := attempt(check), BondError):
            yield Finding(link, Health.FAIL, verdict.text)
        else:
            yield Finding(link, *verdict)
    if sys.platform != "win32":
        yield Finding(Text("Policies"), Health.SKIP, Text("needed on Windows only"))
    else:
        clear = Finding(Text("Policies"), Health.OK, Text("the registry shows none in the way"))
        yield from policy_obstacles(Machine()) or [clear]


def policy_obstacles(machine: Machine) -> list[Finding]:
    found: list[Finding] = []
    if sys.platform == "win32":
        from xlbond.addin.policies.registry import WindowsRegistry

        found += obstacles(WindowsRegistry(), startup_path(), machine.python, machine.dll(64))
    return found


def _python() -> Diagnosis:
    """Started as the add-in starts it, which is stricter than a terminal."""
    python = Machine().python
    serves = "xlwings.serve" if sys.platform == "win32" else "xlwings.func"
    command = [str(python), "-E", "-P", "-c", f"import xlbond.udfs, xlwings; {serves}"]
    try:
        done = subprocess.run(command, capture_output=True, timeout=120, stdin=subprocess.DEVNULL)
        said = done.stderr.decode(errors="replace").strip() or "?"
        failure = said if done.returncode else None
    except (OSError, subprocess.TimeoutExpired) as error:
        failure = str(error)
    if failure:
        raise BadInputError(
            "{path} cannot load xlbond ({cause}); install xlbond into it again with pip",
            path=python,
            cause=failure.splitlines()[-1],
        )
    return Health.OK, Text.of(f"{sys.version.split()[0]}, {python}")


def _dll() -> Diagnosis:
    if missing := [path for path in map(Machine().dll, (32, 64)) if not path.exists()]:
        raise MissingDataError(
            "{files} not found; run: pip install --force-reinstall xlwings=={version}",
            files=missing,
            version=xlwings.__version__,
        )
    return Health.OK, Text.of(xlwings.__version__)


def _code_page() -> Diagnosis:
    return Health.OK, Text.of(Machine().server_command())


def _installed_settings() -> dict[str, str]:
    path = startup_path()
    try:
        return read_settings(path)
    except (OSError, zipfile.BadZipFile, KeyError, SyntaxError):
        raise MissingDataError(
            "{path} is missing or damaged; run: xlbond install", path=path
        ) from None


def _addin() -> Diagnosis:
    installed = _installed_settings()
    if installed.get("language") != language():
        return Health.WARN, Text(
            "its language is not the system's; to change it, close Excel and run: xlbond install"
        )
    if installed.get("fingerprint") != contents(Machine()).fingerprint:
        raise BadInputError(
            "it was built for another version or Python; close Excel and run: xlbond install"
        )
    return Health.OK, Text.of(str(startup_path()))


def _round_trip() -> Diagnosis:
    """By the installed add-in's own settings, which may name another Python than this."""
    settings = attempt(_installed_settings)
    if isinstance(settings, BondError) or not {"command", "dll32", "dll64"} <= settings.keys():
        return Health.SKIP, Text("The add-in is not installed.")
    round_trip(settings)
    return Health.OK, Text("{answer} came through the DLL and the COM server", answer=ACCRUED)


def _catalogue() -> Diagnosis:
    catalog = open_catalog()
    codes = [catalog.directory.code(key) for key in catalog.directory.names]
    problems = []
    for code in codes:
        entry = attempt(catalog.find, code)
        if isinstance(entry, BondError):
            problems.append(entry.at(code))
            continue
        # Terms that are left open are no fault; terms that disagree are.
        bond = attempt(entry.bond)
        if isinstance(bond, BondError) and not isinstance(bond, MissingDataError):
            problems.append(bond.at(code))
    if problems:
        raise BadInputError("{items}", items=problems)
    found = Text("{folder}; issues: {count}", folder=catalog.folder, count=len(codes))
    try:
        TemporaryFile(dir=catalog.folder).close()
    except FileNotFoundError:
        # The default folder starts out absent. One that was asked for may be a slip.
        health = Health.WARN if os.environ.get("XLBOND_HOME") else Health.OK
        return health, Text("{found}; the folder will be made by the first import", found=found)
    except OSError:
        return Health.WARN, Text(
            "{found}; it is read-only, so imports need write access", found=found
        )
    return Health.OK, found


def _rates(index: Index) -> Diagnosis:
    through = open_catalog().series(index).known_through
    extent = Text("known through {day}", day=through) if through else Text("none is loaded")
    if through and date.today() - through <= _STALE:
        return Health.OK, extent
    return Health.WARN, Text("{extent}; run: xlbond rates update", extent=extent)


def _currencies() -> Diagnosis:
    catalog = open_catalog()
    codes = stored_currencies(catalog.folder)
    through = {code: catalog.currency_rates(code).known_through or date.min for code in codes}
    extents = [Text("{code} through {day}", code=code, day=day) for code, day in through.items()]
    found = Text("{items}", items=extents) if extents else Text("none is loaded")
    return _by_age(min(through.values(), default=None), found)


def _last_sync() -> Diagnosis:
    day = last_sync(open_catalog().folder)
    return _by_age(day, Text("{items}", items=day) if day else Text("never"))


def _replies() -> Diagnosis:
    """Each bond is as old as its schedule or, if it has none, its latest listing."""
    catalog = open_catalog()
    entries = (attempt(catalog.find, names[0]) for names in catalog.directory.names.values())
    days = {
        entry.name: entry.issue.amendments[0].source.day
        for entry in entries
        if not isinstance(entry, BondError) and entry.imported
    }
    if not days:
        return Health.OK, Text("no bond has been imported")
    dated = sorted((day, name) for name, day in days.items() if day)
    undated = Text("without a date: {count}", count=len(days) - len(dated))
    if not dated:
        return _by_age(None, undated)
    (oldest, issue), (newest, _) = dated[0], dated[-1]
    found = Text(
        "the oldest is of {oldest} ({issue}), the newest of {newest}; {undated}",
        oldest=oldest,
        issue=issue,
        newest=newest,
        undated=undated,
    )
    # A sync leaves a reply alone for as long as the listing agrees with it.
    return _by_age(max(oldest, last_sync(catalog.folder) or oldest), found)


def _by_age(day: date | None, found: Text) -> Diagnosis:
    if day and date.today() - day <= _STALE:
        return Health.OK, found
    return Health.WARN, Text("{found}; run: xlbond sync", found=found)


def _network() -> Diagnosis:
    """Only the settings are tried: nothing is contacted."""
    with connect():
        return Health.OK, Text(
            "{proxy}; certificates: {roots}", proxy=proxy_in_force(), roots=certificates_in_force()
        )


def _calendar() -> Diagnosis:
    calendars = open_catalog().market.calendars
    ahead = calendars.working.following(date.today() + _CALENDAR_AHEAD)
    if calendars.is_provisional(ahead):
        return Health.WARN, Text(
            "{year} is provisional; upgrade the package holidays, or fill in calendar.csv",
            year=ahead.year,
        )
    return Health.OK, Text("the days off of {year} are known", year=ahead.year)
