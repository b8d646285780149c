"""A pytest plugin that runs single tests on demand, and the processes to run them in."""

import gc
import importlib
import os
import pickle
import pkgutil
import resource
import signal
import sys
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from _pytest.runner import runtestprotocol
from hypothesis import Phase, settings

import xlbond

MEMORY = 4 << 30
HOSTS = ("xlbond.__main__", "xlbond.libreoffice", "xlbond.addin", "xlbond.bundle")


class Runner:
    """Calls `work(runner)` in the place of pytest's own loop."""

    def __init__(self, work, scratch):
        self.work, self.scratch = work, scratch

    def pytest_collection(self):
        phases = [Phase.explicit, Phase.generate]
        settings.register_profile("few", settings.default, max_examples=8, phases=phases)
        settings.load_profile("few")

    def pytest_runtest_makereport(self, item, call):
        """Spares pytest the putting of a failure into words."""
        item.repr_failure = item._repr_failure_py = lambda *_, **__: "failed"

    def pytest_runtestloop(self, session):
        assert not session.testsfailed, "the tests could not be collected"
        for module in pkgutil.walk_packages(xlbond.__path__, "xlbond."):
            if not module.name.startswith(HOSTS):
                importlib.import_module(module.name)
        self.folders = session.config._tmp_path_factory
        self.items = {i.nodeid: i for i in session.items if "server" not in i.fixturenames}
        sys.addaudithook(_stay_in_process)
        self.work(self)
        return True

    def outcome(self, test):
        """One of "passed", "failed" and "skipped"."""
        with TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
            self.folders._basetemp = Path(folder)
            outcomes = {report.outcome for report in runtestprotocol(self.items[test], log=False)}
        return next(outcome for outcome in ("failed", "skipped", "passed") if outcome in outcomes)


def _stay_in_process(event, _):
    if event in ("subprocess.Popen", "socket.connect", "socket.bind"):
        pytest.skip("leaves the process")


def apart(work):
    """What `work()` gives in a process of its own, or None if a signal ends that process."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            gc.disable()
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            with os.fdopen(writer, "wb") as pipe:
                pickle.dump(work(), pipe)
        except BaseException as error:
            sys.excepthook(type(error), error, error.__traceback__)
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader, "rb") as pipe:
        answer = pipe.read()
    return None if os.WIFSIGNALED(os.waitpid(child, 0)[1]) else pickle.loads(answer)


def in_parallel(work, jobs, workers, prepare=None):
    """`work(job)` for each job, in any order. The workers inherit both, so neither is pickled."""
    global _work
    _work = lambda number: work(jobs[number])  # noqa: E731
    if jobs:
        gc.freeze()
        with get_context("fork").Pool(workers, prepare) as pool:
            yield from pool.imap_unordered(_do, range(len(jobs)))
        gc.unfreeze()


def _do(number):
    return _work(number)
