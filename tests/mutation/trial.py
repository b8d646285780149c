"""Tries on each mutant the tests that infect it, the likeliest to catch it first."""

import ast
import signal
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path
from time import process_time, time

from tests.mutation.running import apart

NEAREST_TESTS = {"core": "tests/core/", "inputs": "tests/inputs/", "exchange": "tests/sources/"}
CAUGHT = ("caught", "timed out")


class Trial:
    def __init__(self, runner, program, units, traces, patience):
        self.runner, self.program, self.traces, self.patience = runner, program, traces, patience
        self.tests_of = defaultdict(list)
        for test, trace in traces.items():
            for key in trace.hits:
                self.tests_of[key].append(test)
        self.tests_naming = _tests_by_name(traces)
        imported = list(program.modules)  # A module is listed after those that it imports.
        constants = [unit for unit in units if unit.names]
        self.constants = sorted(constants, key=lambda unit: imported.index(unit.module))
        self.made_with = apart(lambda: self._hits_in_making(units))
        self.catches = defaultdict(Counter)
        self.is_sound = cache(self._is_sound)

    def _hits_in_making(self, units):
        copies = self.program.plant_probes(units)
        return [self.program.hits_in_making(c, copies.get(c, c.node)) for c in self.constants]

    def _constants(self, mutant):
        """Those that come out otherwise with the mutant, in the order in which they are set."""
        found, keys = [], {mutant.key}
        for constant, hits in zip(self.constants, self.made_with, strict=True):
            adds_to_one = isinstance(constant.node, ast.AugAssign) and any(
                other.path == constant.path and other.names == constant.names for other in found
            )
            if adds_to_one or not keys.isdisjoint(hits):
                found.append(constant)
                keys.add(constant.key)
        return tuple(found)

    def _infecting(self, mutant, constants):
        """A test may also read a constant itself, where there is no probe."""
        tests = {test for item in (mutant, *constants) for test in self.tests_of[item.key]}
        return tests.union(*(self.tests_naming[name] for c in constants for name in c.names))

    def _in_order(self, tests, unit, last_catcher):
        """The quick and the near come first, and those that caught the mutant's neighbours.

        A test is put off if an earlier one is a case of the same function, or took the same path.
        """
        own, near = {mutant.key for mutant in unit.mutants}, NEAREST_TESTS[unit.path.parts[1]]
        cost = {t: self.traces[t].seconds / (4 if t.startswith(near) else 1) for t in tests}
        for test in tests:
            if test.partition("::")[0].endswith(f"{unit.path.parent.name}/test_{unit.path.name}"):
                cost[test] /= 100  # The module's own tests.
        seen = Counter()
        for test in sorted(tests, key=lambda test: (cost[test], test)):
            function, path = test.partition("[")[0], self.traces[test].hits & own
            seen.update([function, path])
            cost[test] *= (seen[function] * seen[path]) ** 0.5
            cost[test] /= 1 + 20 * self.catches[unit][test] + self.catches[unit.path][test]
        return sorted(tests, key=lambda test: (test != last_catcher, cost[test], test))

    def verdict(self, mutant, earlier):
        """`earlier` is the last verdict. The tests that it has answered for are not run again."""
        constants = self._constants(mutant)
        tests = self._infecting(mutant, constants)
        verdict = {"key": mutant.key, "when": time(), "patience": self.patience}
        if not tests and not constants:
            return verdict | {"verdict": "not infected"}
        was = earlier.get("verdict")
        is_settled = was == "survived" or (
            was == "outlasted" and earlier["patience"] >= self.patience
        )
        if is_settled:
            tests = {test for test in tests if self.traces[test].written > earlier["when"]}
        tests = self._in_order(tests, mutant.unit, earlier.get("test"))
        result, test = (
            (was, None) if is_settled and not tests else self._try(mutant, constants, tests)
        )
        if test:
            self.catches[mutant.unit][test] += 1
            self.catches[mutant.unit.path][test] += 1
        result = was if is_settled and result == "survived" else result
        return verdict | {"verdict": result, "test": test}

    def _try(self, mutant, constants, tests):
        """A failure counts only if the test passes when the same is planted with no mutation."""

        def with_mutant():
            mutant.apply()
            return self._first_failure(mutant.unit, constants, tests)

        for _ in range(5):
            result, test = apart(with_mutant) or ("timed out", None)
            if not test or self.is_sound(test, mutant.unit if constants else None, constants):
                return result, test
            tests = tests[tests.index(test) + 1 :]
        return "not planted", None

    def _is_sound(self, test, unit, constants):
        if unit is None:
            return apart(lambda: self.runner.outcome(test)) == "passed"
        return apart(lambda: self._first_failure(unit, constants, [test])) == ("survived", None)

    def _first_failure(self, unit, constants, tests):
        signal.setitimer(signal.ITIMER_PROF, 2)
        try:
            self.program.plant(unit, constants)
        except Exception:
            if not constants:
                raise
            return "caught", None  # The constant's module cannot be imported, so any test fails.
        for test in tests:
            if process_time() > self.patience:
                return "outlasted", None
            signal.setitimer(signal.ITIMER_PROF, 1.5 + 3 * self.traces[test].seconds)
            if self.runner.outcome(test) == "failed":
                return "caught", test
        return "survived", None


def _tests_by_name(tests):
    """The tests whose source holds each name or attribute."""
    cases, found = defaultdict(set), defaultdict(set)
    for test in tests:
        cases[test.partition("[")[0]].add(test)
    for file in {test.partition("::")[0] for test in tests}:
        for function in ast.parse(Path(file).read_text("utf-8")).body:
            if isinstance(function, ast.FunctionDef):
                for name in {getattr(n, "attr", getattr(n, "id", "")) for n in ast.walk(function)}:
                    found[name] |= cases[f"{file}::{function.name}"]
    return found
