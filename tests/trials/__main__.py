"""Counts how many trials in each file are read, refused and misread.

python -m tests.trials tests/trials/cards/*.txt
"""

import argparse
import os
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.trials import card_trial, table_trial
from tests.trials.cases import Outcome, cases_in


def count(path, folder, is_quiet):
    outcomes = Counter(dict.fromkeys(Outcome, 0))
    for case in cases_in(path):
        is_table = "file" in case.answer
        outcome, said = table_trial.judge(case, folder) if is_table else card_trial.judge(case)
        outcomes[outcome] += 1
        if outcome is not Outcome.READ and not is_quiet:
            print(f"{case.place} {outcome}: {said}")
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--quiet", action="store_true", help="print only the counts")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        os.environ.update(XLBOND_HOME=f"{folder}/home", XLBOND_LANG="en")
        os.environ.update(XLBOND_LOG=f"{folder}/log")
        table_trial.stock(Path(folder))
        for path in options.files:
            outcomes = count(path, Path(folder), options.quiet)
            print(f"{path.name}:", ", ".join(f"{n} {name}" for name, n in outcomes.items()))


if __name__ == "__main__":
    main()
