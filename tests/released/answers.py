"""Fill a catalogue, and print its answers, with whichever xlbond PYTHONPATH names.

    PYTHONPATH=OLD python tests/released/answers.py fill FOLDER ../shared/data
    PYTHONPATH=OLD python tests/released/answers.py dump FOLDER > old.json
    PYTHONPATH=.   python tests/released/answers.py dump FOLDER > new.json
    diff old.json new.json

The dump is a JSON list with one line for each value, and for each row of a table:
the issue, the function, its other arguments and the answer.
"""

import csv
import gc
import json
import os
import re
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from cards import CARDS, EDITS
from click.testing import CliRunner

import xlbond
from xlbond import udfs
from xlbond.cli import main

BUNDLED = {"GPB-002P-17", "MTS-BO-03", "OTKRITIE-BO-05"}
OTHER_NAMES = {"Example BO-01", "Пример БО-01", "RU000A0JVP21", "4B02-03-04715-A", "ВЭБ.РФ 21"}
DAYS = ["2024-02-15", "2024-12-31", "2025-07-09", "2026-02-16", "2026-03-10", "2026-06-30"]
FIELDS = ["code", "name", "isin", "nominal", "currency", "maturity date", "fitted formula"]
FIXINGS = [[2000], [2050], [2150], [1900], [2010]]

CALLS = [
    ("BOND_SCHEDULE",),
    ("BOND_OFFERS",),
    ("BOND_EVENTS",),
    ("BOND_INFO",),
    *(("BOND_INFO", field) for field in FIELDS),
    *((function, day) for function in ("BOND_NKD", "BOND_NOMINAL") for day in DAYS),
    ("BOND_YIELD", "2026-02-16", 98.5),
]
EARLIER_EDITIONS = {"OTKRITIE-BO-05": "2017-01-01", "OWN-EDITIONS": "2024-06-01"}


@click.group()
def script():
    gc.set_threshold(100_000)  # Every bond stays loaded, so there is little to collect.
    os.environ["XLBOND_LANG"] = "en"
    click.echo(f"Using {Path(xlbond.__file__).resolve().parent}", err=True)


@script.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.argument("data", type=click.Path(exists=True, path_type=Path))
def fill(folder, data):
    """Import the exchange's replies, RUONIA and the cards into a new folder."""
    folder.mkdir(parents=True)
    os.environ["XLBOND_HOME"] = str(folder)
    moex = data / "moex"
    replies = [moex / "replies", moex / "hard", *sorted(moex.glob("other/*.bondization.json"))]
    run("import", *replies, worst_status=1)  # The release refuses one of the hard replies.
    run("rates", "import", data / "rates" / "ruonia.xlsx")
    for text in CARDS.values():
        save([cell.strip() for cell in line.split("|")] for line in text.strip().splitlines())
    for issue, term in EDITS.items():
        first, *rest = udfs.BOND_INFO(issue)
        save([first, term, *rest])


@script.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
def dump(folder):
    """Print the answers for every issue in the folder."""
    os.environ["XLBOND_HOME"] = str(folder)
    stored = {path.name.partition(".")[0] for path in folder.glob("*.toml")}
    lines = (
        json.dumps([issue, function, arguments, plain(row)], ensure_ascii=False)
        for issue, function, arguments, answer in answers(sorted(stored | BUNDLED | OTHER_NAMES))
        for row in (answer if isinstance(answer, list) else [answer])
    )
    sys.stdout.buffer.write(("[\n" + ",\n".join(lines) + "\n]\n").encode())


def answers(issues):
    for issue in issues:
        for function, *arguments in CALLS:
            yield issue, function, arguments, getattr(udfs, function)(issue, *arguments)
    for issue, day in EARLIER_EDITIONS.items():
        yield issue, "BOND_SCHEDULE", [day], udfs.BOND_SCHEDULE(issue, day)
    yield "OWN-RANGE", "RANGE_INCOME", [], udfs.RANGE_INCOME(FIXINGS, 2000, "OWN-RANGE")


def plain(value):
    """A value as JSON holds it. Of an error only the code is kept: its reason may be reworded."""
    if isinstance(value, list):
        return [plain(cell) for cell in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str) and (error := re.match(r"(#N/A|#[A-Z]+!) ", value)):
        return error[1]
    return value


def save(card):
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "card.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter="\t").writerows(card)
        run("import", path)


def run(*arguments, worst_status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    if result.exit_code > worst_status:
        raise click.ClickException(result.output)


if __name__ == "__main__":
    script()
