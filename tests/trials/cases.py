"""A file of trials. Each begins with a line of its answer, as in `== start=15.01.2026 rates=12`."""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path

FOLDER = Path(__file__).parent


class Outcome(StrEnum):
    READ = "read"
    REFUSED = "refused"
    MISREAD = "misread"


@dataclass(frozen=True)
class Case:
    place: str
    answer: dict
    lines: list


def cases_in(path):
    cases = []
    for number, line in enumerate(path.read_text("utf-8").splitlines(), start=1):
        if line.startswith("== "):
            answer = dict(part.split("=", 1) for part in line.split()[1:])
            cases.append(Case(f"{path.name}:{number}", answer, []))
        elif cases:
            cases[-1].lines.append(line)
    return cases


def day(text):
    return datetime.strptime(text, "%d.%m.%Y").date()


def typed(text):
    """A cell as a sheet holds it: `88.5` is a number and `2026-02-25` a date, but not `'88.5`."""
    if re.fullmatch(r"-?(0|[1-9]\d{0,13})(\.\d+)?", text):
        return float(text)
    if re.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?", text):
        return datetime.fromisoformat(text)
    return text.removeprefix("'").replace("\\n", "\n") or None


def grid(lines):
    rows = [[typed(cell) for cell in line.split("|")] for line in lines]
    width = max(map(len, rows))
    return [row + [None] * (width - len(row)) for row in rows]
