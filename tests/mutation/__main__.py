"""Mutation testing, on Linux, in a copy of the project that has no `../shared` beside it.

    python -m tests.mutation core values
    python -m tests.mutation cards --only 'rates|periods'
    python -m tests.mutation cards --survivors

Traces and verdicts are kept in `.mutants`. While a function stays the same, its caught mutants
are not tried again, and its survivors meet only the tests of new and changed files.
"""

import argparse
import json
import random
import re
from collections import Counter
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.mutation.mutants import units_of
from tests.mutation.planting import Program
from tests.mutation.running import Runner, in_parallel
from tests.mutation.tracing import traces_of
from tests.mutation.trial import CAUGHT, Trial
from tests.support.examples import SHARED

INPUTS = Path("xlbond/inputs")
OF_TABLES = ("tables", "records", "totals", "merges", "markup", "printouts")
TABLES = {INPUTS / f"{name}.py" for name in OF_TABLES}
PARTS = {
    "core": {*Path("xlbond/core").rglob("*.py")},
    "values": {*Path("xlbond/exchange").rglob("*.py"), *INPUTS.glob("*.py")} - TABLES,
    "cards": {*INPUTS.glob("cards/**/*.py")},
    "tables": {*INPUTS.glob("reader/**/*.py"), *filter(Path.exists, TABLES)},
}
TESTS = ("core", "udfs", "inputs", "sources", "catalog", "reports", "trials")
PYTEST = ["-qq", "-s", "--disable-warnings", "--assert=plain", "-m", "not wine and not libreoffice"]
PYTEST += ["-p", "no:cacheprovider", "-p", "no:faulthandler", "-p", "no:hypothesispytest"]
FOLDER = Path(".mutants")


class Part:
    def __init__(self, name, options):
        self.name, self.options, self.log = name, options, FOLDER / f"{name}.jsonl"
        self.units = [unit for path in sorted(PARTS[name]) for unit in units_of(path)]
        chosen = [unit for unit in self.units if re.search(options.only, str(unit.path))]
        self.mutants = [mutant for unit in chosen for mutant in unit.mutants]
        if options.sample:
            sample = set(random.Random(options.seed).sample(self.mutants, options.sample))
            self.mutants = [mutant for mutant in self.mutants if mutant in sample]
        lines = self.log.read_text("utf-8").splitlines() if self.log.exists() else []
        self.verdicts = {row["key"]: row for row in map(json.loads, lines)}

    def run(self, runner):
        workers = self.options.workers
        traces = traces_of(runner, Program(), self.units, FOLDER / f"{self.name}.traces", workers)
        # A test of each file is run now, so that no mutant waits for an import.
        by_time = sorted((t for t in traces if traces[t].hits), key=lambda t: -traces[t].seconds)
        for test in {test.partition("::")[0]: test for test in by_time}.values():
            runner.outcome(test)
        for library in ("openpyxl", "xlsxwriter", "python_calamine", "holidays"):
            __import__(library)
        trial = Trial(runner, Program(), self.units, traces, self.options.patience)

        def try_all(mutants):
            return [trial.verdict(mutant, self._earlier(mutant)) for mutant in mutants]

        waiting = [mutant for mutant in self.mutants if not self._stays_caught(mutant, traces)]
        jobs = [list(group) for _, group in groupby(waiting, lambda mutant: mutant.unit)]
        with self.log.open("a", encoding="utf-8", buffering=1) as log:
            for rows in in_parallel(try_all, jobs, workers):
                self.verdicts |= {row["key"]: row for row in rows}
                log.writelines(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)

    def _earlier(self, mutant):
        row = self.verdicts.get(mutant.key, {})
        return {"test": row.get("test")} if self.options.again else row

    def _stays_caught(self, mutant, traces):
        row = self._earlier(mutant)
        return row.get("verdict") in CAUGHT and (row["test"] is None or row["test"] in traces)

    def _verdict(self, mutant):
        return self.verdicts.get(mutant.key, {}).get("verdict", "untried")

    def print_survivors(self):
        for path, group in groupby(self.mutants, lambda mutant: mutant.unit.path):
            mutants = sorted(group, key=lambda mutant: mutant.old.lineno)
            left = [mutant for mutant in mutants if self._verdict(mutant) not in CAUGHT]
            print(f"{path}: {len(left)} of {len(mutants)} left")
            for mutant in left:
                print(f"  {mutant}  [{self._verdict(mutant)}]")

    def print_score(self):
        counts = Counter(map(self._verdict, self.mutants))
        caught, total = sum(counts[verdict] for verdict in CAUGHT), len(self.mutants)
        print(f"{self.name}: {caught} of {total} caught, {caught / total:.1%}; {dict(counts)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--only", default="", metavar="REGEX", help="the paths to mutate")
    parser.add_argument("--survivors", action="store_true", help="list them, and run nothing")
    parser.add_argument("--again", action="store_true", help="trust no earlier verdict")
    parser.add_argument("--sample", type=int, help="how many mutants of each part to try")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--patience", type=float, default=0.5, help="seconds for one mutant")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    if SHARED.exists():
        parser.error("run it in a copy of the project that has no ../shared beside it")
    FOLDER.mkdir(exist_ok=True)
    parts = [Part(name, options) for name in options.parts]

    def work(runner):
        for part in parts:
            part.run(runner)

    if not options.survivors:
        with TemporaryDirectory() as scratch:
            tests = [f"tests/{name}" for name in TESTS]
            if failure := pytest.main([*tests, *PYTEST], plugins=[Runner(work, scratch)]):
                return failure
    for part in parts:
        if options.survivors:
            part.print_survivors()
        part.print_score()
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
