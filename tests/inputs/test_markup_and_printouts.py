"""Each cell of a web page, an XML workbook or a printout keeps its row and its column."""

from datetime import datetime

import pytest

from tests.core.building import D, refusal
from xlbond.inputs import limits
from xlbond.inputs.markup import declared_text, read_markup
from xlbond.inputs.merges import Covered, mark_merges
from xlbond.inputs.printouts import dos_text, read_printout

A = "RU000TEST123"


def drawn(rows):
    """A covered cell is drawn as ^ and how far up its merged cell stands."""
    return "|".join(
        ";".join(f"^{c.rows_above}" if isinstance(c, Covered) else str(c or "") for c in row)
        for row in rows
    )


def table(*rows):
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def book(*rows, after=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheet = f'<Worksheet ss:Name="A"><Table>{"".join(rows)}</Table></Worksheet>'
    return f'<Workbook xmlns="{space}" xmlns:ss="{space}">{sheet}{after}</Workbook>'


def cell(text, marks="", kind="String"):
    return f'<Cell {marks}><Data ss:Type="{kind}">{text}</Data></Cell>'


@pytest.mark.parametrize(
    ("page", "rows"),
    [
        (table("<td colspan=3>a<td>b", "<td colspan=0>c<td colspan=x>d<td>e"), "a;;;b|c;d;e"),
        (table("<td>t", "<td rowspan=3>a<td>b", "<td>c", "<td>d", "<td>e"), "t|a;b|^1;c|^2;d|e"),
        (table("<td>a<td rowspan=2 colspan=2>b<td>c", "<td>d<td>e"), "a;b;;c|d;^1;^1;e"),
        (table("<td>10<sup>1</sup><td>НКД<sup>2</sup><td><sup>3</sup>5"), "10;НКД*;5"),
        (table("<td>Икс 5<sup>1</sup><td>5 шт<sup>1</sup>"), "Икс 5;5 шт*"),
        (table("<td>на<br>конец<td>1<!-- 7 -->0<script>7</script>0"), "на конец;100"),
        (f"<head><title>7</title></head><p>a</p><p>b</p>{table('<td>c')}d", "a|b|c|d"),
        (f"<div>a{table('<td>b')}</div>", "a|b"),
        (f"<p>Остатки <b>на</b> день</p>{table('<td>b')}", "Остатки на день|b"),
        ("<table><caption>a</caption><tr><th>b<td>c</table>", "a|b;c"),
        (table(f"<td>a<td>{table('<td>b<td>c')}"), "a|b;c"),
        (f"<div>{table('<td>a<td>b') * 3}</div>", "a;b|a;b|a;b"),
        (f"<html><xml><x:Workbook></x:Workbook></xml>{table('<td>a')}</html>", "a"),
    ],
)
def test_a_page_gives_its_lines_and_cells_without_footnotes_or_scripts(page, rows):
    assert drawn(read_markup(page)[""]) == rows


def test_a_table_inside_a_cell_of_a_row_of_data_does_not_break_that_row():
    (row,) = read_markup(table(f"<td>{A}<td>{table('<td>Икс')}<td>10"))[""]
    assert [text.strip() for text in row] == [A, "Икс", "10"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([cell("a") + cell("b", 'ss:Index="4"') + cell("c")], "a;;;b;c"),
        ([cell("a", 'ss:MergeAcross="2"') + "<Cell/>" + cell("b")], "a;;;;b"),
        (
            [cell("t"), cell("a") + cell("b", 'ss:MergeDown="2"'), *["<Cell/>" * 3] * 3],
            "t|a;b|;^1;|;^2;|;;",
        ),
    ],
)
def test_the_cells_of_an_xml_workbook_stand_where_their_index_and_merges_say(rows, expected):
    assert drawn(read_markup(book(*(f"<Row>{row}</Row>" for row in rows)))["A"]) == expected


def test_an_xml_workbook_keeps_types_and_row_numbers_and_leaves_out_hidden_sheets():
    cells = cell("1.500", kind="Number") + cell("2018-09-25T00:00:00", kind="DateTime") + cell("1")
    hidden = '<Worksheet ss:Name="B"><Visible>SheetHidden</Visible></Worksheet>'
    text = book(f"<Row>{cell('a')}</Row>", f'<Row ss:Index="4">{cells}</Row>', after=hidden)
    assert read_markup(text) == {"A": [["a"], [], [], [D("1.5"), datetime(2018, 9, 25), "1"]]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<p>a</p>", "not a table"),
        ("<!-- a -->", "not a table"),
        (book("<Row/>")[:-5], "cut short"),
        (table("<td>a") + "<div>" * 3000 + table("<td>b"), "cut short"),
    ],
    ids=["no table", "nothing", "cut short", "too deep"],
)
def test_markup_that_cannot_be_read_whole_is_refused(text, words):
    with refusal(words):
        read_markup(text)


@pytest.mark.parametrize(
    "make",
    [
        lambda n: "<p>a</p>" * (n - 1) + table("<td>a"),
        lambda n: table(*["<td>a"] * n),
        lambda n: book(*["<Row/>"] * n),
    ],
)
def test_markup_is_read_up_to_the_limit_of_rows(monkeypatch, make):
    monkeypatch.setattr(limits, "ROWS", 3)
    assert list(map(len, read_markup(make(3)).values())) == [3]
    with refusal("3"):
        read_markup(make(4))


def test_a_page_is_decoded_as_it_declares_unless_it_was_saved_as_utf_8():
    page = '<meta charset="koi8-r">Остаток'
    assert declared_text(page.encode("koi8-r")) == page
    assert declared_text(page.encode()) is None
    assert declared_text("Остаток".encode("koi8-r")) is None


def test_a_merge_covers_only_the_empty_cells_under_its_first():
    rows = [["t", None], [None, None], [None, "b"], [None], [None, None], [None, None]]
    mark_merges(rows, [(1, 4, 1), (4, 9, 0)])
    assert drawn(rows) == "t;|;|;b||;^3|^1;"


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        (["a!b!c", "-----", "1!2!3", "Внимание!"], "a;b;c|;;|1;2;3|Внимание!"),
        (["  | a | b |  ", "  +---+---+", "  |   | 2 |"], "a;b|;|;2"),
        (["a  b  c", "1  2  3", "4     6", "   8  9"], "a;b;c|1;2;3|4;;6|;8;9"),
        (["a  b", "1  2", "   отчёт за день"], "a;b|1;2|отчёт за день"),
        (["a     b     c", "1     2     3", "4         6"], "a;b;c|1;2;3|4;;6"),
        (["a     b     c", "1     2     3", "4       6"], "a;b;c|1;2;3|4;6;"),
        (["aaaa  bbbb  c", "1        2  3", "4     5"], "a" * 4 + ";bbbb;c|1;2;3|4;5;"),
        (["aaaa  bbbb  c", "1     2     3", "4        5"], "aaaa;bbbb;c|1;2;3|4;5;"),
        (["aa  bbb  ccc", "1   222  333", "4   555 666"], "aa;bbb;ccc|1;222;333|4;555 / 666;"),
        (["a  bbbbb  c", "1  22222  3", "4  5 000"], "a;bbbbb;c|1;22222;3|4;5 000;"),
        (["a  bbbbb  c", "1  22222  3", "   4   5"], "a;bbbbb;c|1;22222;3|;4 / 5;"),
        (["a  на конец", "b  ccc  ddd", "1  222  333"], "a;на конец;|b;ccc;ddd|1;222;333"),
        (["a   b   c", "1   2   3", "4    55555"], "a;b;c|1;2;3|4;;55555"),
        (["aaaaaaaa  b  c", "1  2  3", "4  6"], "aaaaaaaa;b;c|1;2;3|4 6"),
        (["aaa  b    c", "1  2    3", "4         6"], "aaa;b;c|1;2;3|4;;6"),
        (["a  b  c", "Икс  2  3", "", "d       e", "4       5"], "a;b;c|Икс;2;3|;;|d;e|4;5"),
        (["a  b  c", "1  2  3", "отчёт", "4     6"], "a;b;c|1;2;3|отчёт|4;;6"),
        (["a;b  c", "1  2"], "a;b;c|1;2"),
        (["Остатки", "нет"], "Остатки|нет"),
        (["aaaaa  b   c", "1  2       3", "4  6"], "aaaaa;b;c|1;2;3|4 6"),
        (["a  b  ccccc", "1  2  33333", "4  на конец"], "a;b;ccccc|1;2;33333|4;на конец;"),
    ],
)
def test_a_printed_cell_goes_to_the_column_that_it_stands_under(lines, rows):
    assert drawn(read_printout("\n".join(lines))) == rows


@pytest.mark.parametrize("text", ["a;b\n1;2", "a  b;c\n1  2;3", "a|b\n1|2", "a\tb"])
def test_a_text_with_delimiters_is_no_printout(text):
    assert read_printout(text) is None


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ("Ведомость по депо".encode("cp866"), "Ведомость по депо"),
        ("Ведомо".encode("cp866"), None),
        ("Ведомое".encode("cp866"), "Ведомое"),
        ("Ведомость по депо".encode("cp1251"), None),
        (("«№1» ®" * 4 + "туфы" * 2).encode("cp1251"), None),
        (("ЮЮЮ «ЭХО»" * 4).encode(), None),
        (b"\xef\xbb\xbf" + ("ЮЭХ" * 4).encode() + b"\x98", None),
        ("Ведомость по депо".encode("cp866") + b"\0", None),
    ],
)
def test_a_text_is_of_dos_only_if_its_letters_clearly_are(data, text):
    assert dos_text(data) == text
