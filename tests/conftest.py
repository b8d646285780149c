import gc
from itertools import count

import pytest
from hypothesis import settings

from tests.support import windows_xlwings

# At Python's own threshold, the collector takes much of the run in searching what the tests keep.
gc.set_threshold(100_000)
windows_xlwings.activate()

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a process, for its fixtures. So do all that use one Wine or Calc."""
    for item in items:
        programs = (name for name in ("wine", "libreoffice") if item.get_closest_marker(name))
        item.add_marker(pytest.mark.xdist_group(next(programs, item.path.stem)))


def pytest_collection_finish():
    """The modules and the tests live to the end, so the collector need not search them."""
    gc.freeze()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty catalogue, and settings that keep a test inside its folder and on loopback."""
    from xlbond.catalog.store import forget_catalog

    folder = tmp_path / "home"
    monkeypatch.setenv("XLBOND_HOME", str(folder))
    monkeypatch.setenv("XLBOND_LANG", "en")
    monkeypatch.setenv("XLBOND_LOG", str(tmp_path / "xlbond.log"))
    monkeypatch.setenv("XLBOND_REPORTS", str(tmp_path / "reports"))
    monkeypatch.setenv("XLBOND_ISS_URL", "no address")
    monkeypatch.setenv("XLBOND_CBR_URL", "no address")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("XLBOND_PROXY", "none")
    monkeypatch.delenv("XLBOND_CA_FILE", raising=False)
    forget_catalog()
    return folder


@pytest.fixture(autouse=True)
def nothing_unexpected(tmp_path):
    """A failure that was logged, and not foreseen, fails the test that met it."""
    yield
    log = tmp_path / "xlbond.log"
    assert not log.exists(), log.read_text("utf-8")


@pytest.fixture
def cli():
    from click.testing import CliRunner

    from xlbond.cli import main

    return lambda *args: CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)


@pytest.fixture
def save(cli, tmp_path):
    """Imports a card, or a reply of the exchange, from a file of its own. Gives what is said."""
    from tests.support import replies
    from tests.support.examples import save_xlsx

    numbers = count()

    def save(given, status=0):
        name = f"saved-{next(numbers)}"
        if isinstance(given, dict):
            path = replies.save(tmp_path, given, name=f"{name}.json")
        else:
            path = save_xlsx(tmp_path / f"{name}.xlsx", given)
        result = cli("import", path)
        assert result.exit_code == status, result.output
        return result.output

    return save


@pytest.fixture
def watchful(monkeypatch):
    """With a clock that stands still, the catalogue is never trusted between two looks."""
    from xlbond.catalog import store

    monkeypatch.setattr(store, "perf_counter", lambda: 1e12)
    monkeypatch.setattr(store._current, "_trusted_until", 0.0)


@pytest.fixture
def server(monkeypatch):
    """An HTTP server on loopback that stands for the exchange and the central bank."""
    from tests.support.http import LoopbackServer
    from xlbond.sources import web

    with LoopbackServer() as running:
        monkeypatch.setenv("XLBOND_ISS_URL", f"{running.url}/iss")
        monkeypatch.setenv("XLBOND_CBR_URL", f"{running.url}/cbr")
        monkeypatch.setattr(web, "PAUSE_SECONDS", 0)
        yield running
