"""The put notice and the claim as letters. Every wording here is illustrative."""

from decimal import Decimal

import docx
import openpyxl
import pytest

from tests.support.examples import MTS, OTKRITIE, ROOT, card, plain, save_csv
from xlbond.core.terms.letters import PLACES
from xlbond.reports.in_words import sum_in_words

NOTICE = ("put-notice", "--quantity", 21, "--date", "30.04.2025")
CLAIM = ("claim", "--quantity", 1000, "--coupon", 2)


@pytest.fixture
def letter(cli, tmp_path):
    def write(issue, kind, *options, suffix="docx", status=0):
        if isinstance(issue, list):
            assert cli("import", save_csv(tmp_path / "card.csv", issue)).exit_code == 0
        path = tmp_path / f"letter.{suffix}"
        result = cli(
            "report", kind, "MINE" if isinstance(issue, list) else issue, *options, "-o", path
        )
        assert result.exit_code == status, result.output
        return docx.Document(path) if suffix == "docx" else openpyxl.load_workbook(path).active

    return write


def mine(*rows):
    return [*card(base=MTS, code="MINE"), *rows]


def fields(document):
    return {row.cells[0].text: row.cells[1].text for t in document.tables for row in t.rows}


def prose(document):
    return "\n".join(paragraph.text for paragraph in document.paragraphs)


def comments(document):
    return "\n".join(comment.text for comment in document.comments)


@pytest.mark.parametrize(
    ("amount", "currency", "words"),
    [
        ("21.01", "RUB", "Двадцать один рубль 01 копейка"),
        ("2012.14", "RUB", "Две тысячи двенадцать рублей 14 копеек"),
        ("0.22", "USD", "Ноль долларов США 22 цента"),
        ("1000002", "CNY", "Один миллион два юаня 00 фэней"),
        ("5.50", "CHF", "Пять и 50/100 CHF"),
    ],
)
def test_a_sum_in_words_agrees_with_its_units(amount, currency, words):
    assert sum_in_words(Decimal(amount), currency) == words


def test_a_notice_without_a_wording_asks_for_the_clause_to_be_checked(letter):
    document = letter(OTKRITIE, "put-notice", "--quantity", 2, "--date", "01.01.2019", status=1)
    assert (fields(document)["ISIN"], fields(document)["Currency"]) == ("RU000A0JVP21", "RUB")
    assert "Check clause 9.3" in comments(document)
    assert "Check clause" not in prose(document)


@pytest.mark.parametrize("later", [[], [["offer", "date", "price"], ["put", "09.07.2025", 100]]])
def test_a_put_with_no_window_and_no_date_gets_a_notice_with_blanks(letter, later):
    issue = [*plain(code="MINE", put_after_coupon=1), *later]
    document = letter(issue, "put-notice", "--quantity", 2, "--date", "01.07.2024", status=1)
    assert fields(document)["Purchase date"] == "_" * 30
    assert "put purchase" in comments(document)


def test_a_wording_keeps_its_lines_and_gets_its_values(letter):
    wording = ["текст уведомления", "=Продаём {Количество} шт.\n<b>{сумма}</b>, {holder}"]
    expected = ["=Продаём 21 шт.", f"<b>18\u00a0439,26</b>, {'_' * 30}"]  # 21 × 878.06
    document = letter(mine(wording), *NOTICE)
    assert "\n".join(expected) in prose(document)
    assert "Check clause" not in comments(document)
    cells = [cell for cell in letter("MINE", *NOTICE, suffix="xlsx")["A"] if cell.value in expected]
    assert [cell.data_type for cell in cells] == ["s", "s"]


def test_every_place_can_be_filled(letter):
    wording = ["claim wording", "|".join(f"{{{name}}}" for name in PLACES.values())]
    assert "|RUB|1\u00a0000|Одна тысяча|1\u00a0277,90|" in prose(
        letter(mine(wording), *CLAIM, "--paid", "20.05.2024")
    )


@pytest.mark.parametrize("text", ["{price}", "{quantity.__class__}", "{quantity", "x" * 10_001])
def test_a_wording_that_cannot_be_filled_is_refused_on_saving(cli, tmp_path, text):
    result = cli("import", save_csv(tmp_path / "card.csv", mine(["notice wording", text])))
    assert (result.exit_code, "card row" in result.output) == (2, True)


def test_a_claim_shows_its_workings_and_offers_the_nominal_only_after_a_default(letter):
    found = fields(letter(mine(), *CLAIM, "--date", "20.05.2024"))
    assert found["03.05.2024 – 20.05.2024:\n162,400.00 × 16.00% × 18 / 366"] == "1,277.90"
    assert found["Sum in words"] == (
        "Сто шестьдесят три тысячи шестьсот семьдесят семь рублей 90 копеек"
    )
    assert found["Nominal not yet due"] == "875,000.00"
    assert "Nominal not yet due" not in fields(letter("MINE", *CLAIM, "--paid", "06.05.2024"))


def test_foreign_interest_is_a_blank_whose_reason_is_not_printed(letter):
    options = ("claim", "--quantity", 10, "--coupon", 1, "--date", "01.01.2026")
    document = letter(plain(code="MINE", currency="CNY"), *options, status=1)
    assert set(fields(document)["We demand payment of"]) == {"_"}
    assert "roubles only" in comments(document)
    sheet = letter("MINE", *options, suffix="xlsx", status=1)
    last_printed = int(sheet.print_area.rpartition("$")[2])
    rows = [cell.row for row in sheet for cell in row if "roubles only" in str(cell.value)]
    assert min(rows) > last_printed


def test_a_page_of_a_letter_may_end_between_sections(cli, tmp_path):
    terms, out = ROOT / "workbooks" / "samples" / "card.csv", tmp_path / "claim.docx"
    cli(
        "report",
        "claim",
        terms,
        "--quantity",
        "1",
        "--coupon",
        "2",
        "--date",
        "20.05.2024",
        "-o",
        out,
    )
    sections = docx.Document(out).tables[:-1]
    ends = [table.rows[-1].cells[0].paragraphs[0].paragraph_format for table in sections]
    assert {end.keep_with_next for end in ends} == {False}
