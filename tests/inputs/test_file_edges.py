"""Bytes into sheets: encodings, delimiters, printouts, zips, hidden sheets and the limits."""

import codecs
import io
import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

from tests.core.building import refusal
from xlbond.catalog.market_files import load_calendars
from xlbond.inputs import limits
from xlbond.inputs.files import choose_sheet, decode, parse_csv, parse_sheets, read_bytes
from xlbond.inputs.workbooks import zipped_reports

SAVED = Path(__file__).parent / "saved"


def workbook(hidden=(), **sheets):
    book, buffer = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("text", "encoding"), [("Итого", "utf-16"), ("123456", "utf-16-le"), ("123456", "utf-16-be")]
)
def test_utf_16_is_known_by_its_mark_or_by_its_zeros(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_few_zeros_at_the_end_are_padding():
    assert decode(b"12345" + b"\0" * 5) == "12345"


@pytest.mark.parametrize("data", [codecs.BOM_UTF8 + "Итого".encode("cp1251"), b"1\x002"])
def test_text_that_belies_its_mark_or_holds_a_zero_is_refused(data):
    with refusal("neither text nor a workbook"):
        decode(data)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("sep=,\na;b,c", [[], ["a;b", "c"]]),
        ("a,5;1\nb,5;2\nc,5", [["a,5", "1"], ["b,5", "2"], ["c,5"]]),
        ("a,1;x\nb,2\nc,3", [["a", "1;x"], ["b", "2"], ["c", "3"]]),
        ('a; "b;c"', [["a", "b;c"]]),
        ('"Fund" A;1', [["Fund A", "1"]]),
        ('="012";x "y";="z"1', [["012", 'x "y"', '="z"1']]),
    ],
)
def test_csv_is_split_as_its_author_meant(text, rows):
    assert parse_csv(text) == rows


def test_only_a_report_may_be_a_printout_a_web_page_or_a_zip():
    assert parse_sheets(b"A  1\nB  2") == {"": [["A  1"], ["B  2"]]}
    with refusal("web page"):
        parse_sheets(b"<table><tr><td>1</table>")
    with refusal("damaged"):
        parse_sheets(zipped({"a.csv": "a;1"}))


def test_a_zip_names_each_sheet_by_its_file():
    files = {"a.csv": "a;1", "b.txt": "A  1\nB  2", "c.xlsx": workbook(X=[["x"]], Y=[["y"]])}
    assert parse_sheets(zipped(files), markup=True) == {
        "a.csv": [["a", "1"]],
        "b.txt": [["A", "1"], ["B", "2"]],
        "c.xlsx/X": [["x"]],
        "c.xlsx/Y": [["y"]],
    }


def test_hidden_and_blank_sheets_are_left_out_and_cells_keep_their_places():
    data = workbook(["Old"], Old=[["x"]], Blank=[[" "]], New=[[], [None, "y"]])
    assert parse_sheets(data) == {"New": [["", ""], ["", "y"]]}
    with refusal("it is empty"):
        parse_sheets(workbook())


def test_an_xls_gives_dates_times_and_flags_and_not_its_hidden_sheet():
    data = (SAVED / "kinds.xls").read_bytes()
    ((day, moment, flag, clock),) = parse_sheets(data).pop("Shown")
    assert list(parse_sheets(data)) == ["Shown"]
    assert (day, moment, clock) == (date(2025, 1, 6), datetime(2025, 1, 6, 12), 0.25)
    assert flag is True


def test_a_cell_under_a_merged_one_is_marked_in_an_xls():
    rows = parse_sheets((SAVED / "merged.xls").read_bytes())["Sheet"]
    assert rows[2][0].rows_above == 1


def test_the_sheet_is_the_one_asked_for_or_the_only_likely_one_or_the_first():
    sheets = {"A": [[1]], "B": [[2]]}
    assert choose_sheet(sheets, "B", ["A"]) == choose_sheet(sheets, None, ["B"]) == [[2]]
    assert choose_sheet(sheets, None, []) == [[1]]


@pytest.mark.parametrize(("name", "likely"), [("C", ["A"]), (None, ["A", "B"])])
def test_an_absent_sheet_or_two_likely_ones_need_a_choice(name, likely):
    with refusal("--sheet: A, B"):
        choose_sheet({"A": [[1]], "B": [[2]]}, name, likely)


def test_a_table_is_found_on_the_sheet_that_has_its_header(tmp_path):
    days = [["date", "kind"], ["05.01.2025", "working"]]
    (tmp_path / "days").write_bytes(workbook(Notes=[["Illustrative"]], Days=days))
    assert load_calendars(tmp_path / "days").working.is_open(date(2025, 1, 5))


def test_a_file_as_large_as_the_limit_is_read_whole(tmp_path):
    (tmp_path / "file").write_bytes(b"12345")
    assert read_bytes(tmp_path / "file", 5) == b"12345"
    with refusal("more than the limit"):
        read_bytes(tmp_path / "file", 4)


def test_the_cells_of_a_csv_file_and_of_all_files_of_a_zip_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 4)
    assert len(parse_csv("a\nb\nc\nd\n")) == 4
    assert len(parse_sheets(zipped({"a.csv": "a;b", "b.csv": "c;d"}), markup=True)) == 2
    with refusal("2 rows by 3 columns"):
        parse_csv("a;b;c\nd")
    with refusal("its files hold more than 4 cells"):
        parse_sheets(zipped({"a.csv": "a;b", "b.csv": "c;d;e"}), markup=True)


@pytest.mark.parametrize(
    ("limit", "most"), [("ZIPPED_FILES", 2), ("FILE_BYTES", 6), ("UNPACKED_BYTES", 6)]
)
def test_a_zip_is_read_up_to_each_limit(monkeypatch, limit, most):
    data = zipped({"a.csv": "a;1", "b.csv": "b;2"})
    monkeypatch.setattr(limits, limit, most)
    assert list(zipped_reports(data)) == ["a.csv", "b.csv"]
    monkeypatch.setattr(limits, limit, most - 1)
    with refusal("limit|must hold from"):
        zipped_reports(data)


def test_the_limits_are_those_that_the_manual_states():
    sizes = limits.FILE_BYTES, limits.UNPACKED_BYTES, limits.CATALOGUE_FILE_BYTES
    assert sizes == (100_000_000, 500_000_000, 1_000_000)
    assert (limits.ZIPPED_FILES, limits.CARD_ROWS) == (100, 10_000)
