"""Learns which mutants each test infects, and keeps that between runs."""

import pickle
import signal
import sys
from functools import cache
from hashlib import sha1
from time import process_time, time
from typing import NamedTuple

import pytest

from tests.mutation import probes
from tests.mutation.running import in_parallel

SLOWEST_TEST = 0.8
"""Seconds of processor time, with the probes. A slower test is left out."""


class Trace(NamedTuple):
    digest: bytes
    """Of the test's file."""
    written: float
    """When the file was first seen as it is."""
    outcome: str
    seconds: float
    hits: frozenset[str]


def traces_of(runner, program, units, file, workers):
    """A test is traced again when its file changes, or a function or a constant that it met."""
    kept = pickle.loads(file.read_bytes()) if file.exists() else {}
    keys = {item.key for unit in units for item in (unit, *unit.mutants)}
    modules, now = {unit.module for unit in units}, time()
    digest_of = cache(lambda path: sha1(path.read_bytes()).digest())
    digests = {test: digest_of(item.path) for test, item in runner.items.items()}
    traces = {test: trace for test, trace in kept.items() if trace.digest == digests.get(test)}

    def is_fresh(test):
        return test in traces and traces[test].outcome != "failed" and traces[test].hits <= keys

    def trace(test):
        program.forget(modules)
        probes.hits.clear()
        signal.signal(signal.SIGPROF, _give_up)
        signal.setitimer(signal.ITIMER_PROF, SLOWEST_TEST)
        start = process_time()
        outcome = runner.outcome(test)
        signal.setitimer(signal.ITIMER_PROF, 0)
        written = traces[test].written if test in traces else now
        seconds = process_time() - start
        return test, Trace(digests[test], written, outcome, seconds, frozenset(probes.hits))

    stale = [test for test in runner.items if not is_fresh(test)]
    for test, found in in_parallel(trace, stale, workers, lambda: program.plant_probes(units)):
        traces[test] = found._replace(hits=frozenset(map(sys.intern, found.hits)))
    file.write_bytes(pickle.dumps(traces))
    for test in stale:
        if traces[test].outcome == "failed":
            print(f"Left out, as it fails with no mutant: {test}")
    print(f"Traced {len(stale)} of {len(traces)} tests in {time() - now:.0f} s", flush=True)
    return {test: trace for test, trace in traces.items() if trace.outcome == "passed"}


def _give_up(_, frame):
    """Skips the test, as soon as it is in the package's code, where that harms no library."""
    if frame.f_globals.get("__name__", "").startswith("xlbond."):
        pytest.skip("too slow")
    signal.setitimer(signal.ITIMER_PROF, 0.005)
