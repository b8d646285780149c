"""Makes a trial's file, runs its report, and holds the total against the answer.

    == file=report.xlsx accruals=25.02.2026 total=101528.55
    == file=notice.html reconcile=all total=11278.90

In a workbook, a line `--- NAME` starts a sheet, `|` parts the cells, and a cell `<` or `^` is
merged with its neighbour. So too in HTML, where a line with no `|` is a paragraph between tables.
Any other file is its lines as they stand, in the `encoding`. `zip=NAME` packs the file.
"""

import csv
import html
import io
import zipfile
from decimal import Decimal
from itertools import groupby, takewhile

import openpyxl
from click.testing import CliRunner

from tests.trials.bonds import BONDS
from tests.trials.cases import Outcome, typed
from xlbond.cli import main


def stock(folder):
    """Saves the bonds to the catalogue."""
    for bond in BONDS:
        with (path := folder / f"{bond.isin}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";").writerows(bond.card())
        assert CliRunner().invoke(main, ["import", str(path)]).exit_code == 0


def _cells(lines):
    """The row, the column, the text, the height and the width of each."""
    rows = [line.split("|") for line in lines]
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            if text not in ("<", "^"):
                below = takewhile(["^"].__eq__, (other[x : x + 1] for other in rows[y + 1 :]))
                beside = takewhile("<".__eq__, row[x + 1 :])
                yield y, x, text, 1 + len(list(below)), 1 + len(list(beside))


def _workbook(lines):
    sheets = {}
    for line in lines if lines[0].startswith("--- ") else ["--- Лист1", *lines]:
        if line.startswith("--- "):
            rows = sheets[line[4:]] = []
        else:
            rows.append(line)
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for y, x, text, height, width in _cells(rows):
            sheet.cell(y + 1, x + 1, typed(text))
            if height * width > 1:
                sheet.merge_cells(None, y + 1, x + 1, y + height, x + width)
    book.save(saved)
    return saved.getvalue()


def _page(lines, encoding):
    parts = [f'<html><head><meta charset="{encoding}"></head><body>']
    for is_table, run in groupby(lines, lambda line: "|" in line):
        if not is_table:
            parts += [f"<p>{html.escape(line)}</p>" for line in run]
            continue
        rows = [["<tr>"] for _ in run] if (run := list(run)) else []
        for y, _, text, height, width in _cells(run):
            words = html.escape(text.removeprefix("'")).replace("\\n", "<br>")
            rows[y].append(f'<td rowspan="{height}" colspan="{width}">{words}</td>')
        parts += ["<table>", *("".join(row) + "</tr>" for row in rows), "</table>"]
    return "\n".join([*parts, "</body></html>"]).encode(encoding, "xmlcharrefreplace")


def make_file(case, folder):
    path, encoding = folder / case.answer["file"], case.answer.get("encoding", "utf-8")
    if path.suffix == ".xlsx":
        path.write_bytes(_workbook(case.lines))
    elif path.suffix in (".html", ".xls"):
        path.write_bytes(_page(case.lines, encoding))
    else:
        path.write_bytes("\r\n".join(case.lines).encode(encoding, "replace"))
    if "zip" not in case.answer:
        return path
    with zipfile.ZipFile(folder / case.answer["zip"], "w") as archive:
        archive.write(path, path.name)
    return folder / case.answer["zip"]


def _number(text):
    return Decimal(text.replace(",", "."))


def judge(case, folder):
    """The outcome, and what was said. A report with a flagged row counts as refused."""
    out, day = folder / "report-out.csv", case.answer.get("accruals")
    out.unlink(missing_ok=True)
    kind = ["accruals", "--date", day] if day else ["reconcile"]
    arguments = ["report", *kind, str(make_file(case, folder)), "-o", str(out)]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    said = result.output.replace(f"{folder}/", "")
    if not out.exists():
        return Outcome.REFUSED, said
    rows = list(csv.DictReader(out.read_text("utf-8-sig").splitlines(), delimiter=";"))
    notes = [row.get("Note") or row.get("Result") for row in rows]
    said += "\n".join(note for note in dict.fromkeys(notes) if note and note != "agrees")
    if any(row.get("Result", "").startswith("break") for row in rows):
        return Outcome.MISREAD, said
    if result.exit_code:
        return Outcome.REFUSED, said
    if day:
        total = sum(_number(row["Accrued"]) for row in rows if row["Issue"] == "Total")
    else:  # An answer counts a sale as positive, whatever sign the statement gives it.
        total = sum(abs(_number(row["Ours"])) for row in rows if row["Row"].isdigit())
    is_right = total == Decimal(case.answer["total"])
    return (Outcome.READ, said) if is_right else (Outcome.MISREAD, f"{said}\nThe total is {total}.")
