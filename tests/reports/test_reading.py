"""Brokers' and depositories' reports, from the file to the figure. All the data is illustrative.

The bundled Otkritie issue has accrued 137.30 on 24.09.2018 and 137.64 on 25.09.2018, and pays a
coupon of 181.20 on 31.01.2019.
"""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.support.examples import SHARED, needs_shared, plain, save_csv, sheet_rows, sheet_text
from xlbond.catalog import open_catalog
from xlbond.commands.missing import unknown_isins
from xlbond.inputs import limits
from xlbond.inputs.reader import HELD, read_range

X = "RU000A0JVP21"
SHARE, UNKNOWN = "RU000TEST123", "RU000TEST131"


@pytest.fixture
def run(cli, tmp_path):
    """Gives the exit status, what was printed, and the rows of the report's table."""

    def run(kind, source, *options):
        if isinstance(source, str | bytes):
            data = source.replace("|", "\n").encode() if isinstance(source, str) else source
            source = tmp_path / "report.xls"
            source.write_bytes(data)
        day = ["--date", "25.09.2018"] if kind == "accruals" else []
        result = cli("report", kind, source, *day, *options, "-o", tmp_path / "out.xlsx")
        rows = sheet_rows(tmp_path / "out.xlsx") if result.exit_code < 2 else []
        return result.exit_code, result.output, [row for row in rows if isinstance(row[0], int)]

    return run


def held(outcome):
    status, said, rows = outcome
    assert status == 0, (said, rows)
    assert all(row[5] == pytest.approx(137.64 * row[2]) for row in rows)
    return sum(row[2] for row in rows)


WHOLE_REPORT = (
    "Отчёт брокера за период с 01.09.2018 по 25.09.2018|Клиент:;Пример||Денежные средства"
    "|Валюта;Входящий остаток;Исходящий остаток|RUB;5;7||Портфель ценных бумаг"
    "|Основной рынок;;Начало периода;;Конец периода;;Изменение за период;Плановые показатели"
    "|Наименование;ISIN ценной бумаги;Количество, шт;НКД;Количество, шт;НКД ⁴;Количество, шт"
    f";Плановый исходящий остаток, шт|1;2;3;4;5;6;7;8|Площадка: Фондовый рынок|Пример;{X};4;0;10"
    f";1376,40;6;12|Первая;{SHARE};1;0;1;0;0;1|Итого по площадке;;;0;;1376,40||Сделки"
    "|Дата заключения;Дата расчётов;Код ЦБ;Вид;Количество, шт.;НКД"
    f"|21.09.2018;24.09.2018;{X};Покупка;6;823,80||Справочник"
    f"|Наименование;ISIN;Вид, категория|Первая;{SHARE};Акция обыкновенная|Пример;{X};Облигация"
)
TEN = {
    "a whole report": WHOLE_REPORT,
    "closing balance": f'ISIN;"Входящий\nостаток";"Исходящий оста-\nток, шт.*"|{X};4;10',
    "closing before planned": f"ISIN;Плановый исходящий остаток;Исходящий остаток|{X};12;10",
    "the later of two days": f"ISIN;Остаток на 25.09.2018;Остаток на 01.09.2018|{X};10;4",
    "qualifiers in the lower tier": f"ISIN;Остаток, шт.;;Цена|;на начало;на конец;|{X};4;10;99",
    "dates in the lower tier": f"ISIN;Остаток;|;01.09.2018;25.09.2018|{X};4;10",
    "three names": f"Бумага;Кол-во|Пример, 4B02-05-14406-A, {X};10",
    "contents alone": f"Что;Сколько|{X};10",
    "an ISIN under any heading": f"Наименование;Идентификатор;Количество|Пример;{X};10",
    "a share by its name": f"Название;ISIN;Количество|Первая ап;{SHARE};3|Пример;{X};10",
    "a share by its type": f"Вид ЦБ;ISIN;Количество|Акция;{SHARE};0,5|Облигация;{X};10",
    "a share by its board": f"Код класса;Код бумаги;Кол-во|TQBR;ABCD;3|TQCB;{X};10",
    "a share by its section": f"ISIN;Количество|Акции|{SHARE};3|Облигации|{X};10",
    "two columns of types": f"Вид актива;ISIN;Тип ЦБ;Кол-во|RUB;;;|Икс;{SHARE};АО;1|Б;{X};Обл.;10",
    "current balance": f"Код бумаги;Текущий остаток;Баланс;Доступно|{X};10;6;8",
    "sections of two cells": f"Бумага;ISIN;Кол-во;Цена|Раздел;Торговый счёт|А;{X};4;99"
    f"|Счёт: 2;Валюта: RUB|Раздел;Валюта счёта|А;{X};6;99",
    "a cash line": f"Актив;Количество|RUB;1500,25|{X};10",
    "a page break": f"ISIN;Цена;Кол-во|{X};99;4|Страница 1 из 2||ISIN;Кол-во;Цена|{X};6;99",
    "two portfolios": f"Портфель А|ISIN;Кол-во|{X};4|Итого;4|Портфель Б|ISIN;Кол-во|{X};6|Итого;6",
    "opening and closing tables": f"На начало периода|ISIN;Кол-во|{X};4||На конец периода"
    f"|ISIN;Кол-во|{X};10",
    "opening and closing sections": f"ISIN;Кол-во|Входящие остатки|{X};4|Исходящие остатки|{X};10",
    "trades alongside": f"ISIN;Кол-во;;ISIN;Операция;Кол-во|{X};10;;{X};Покупка;3|;;;{X};Продажа;1",
    "cash alongside": f"ISIN;Кол-во;;Валюта;Исходящий остаток|{X};10;;RUB;7",
    "a unit inside a heading": f"ISIN;Остаток, тыс. шт., на конец дня|{X};0,01",
    "names and a list of securities": f"Бумага;Остаток|Пример;10||Бумага;ISIN|Пример;{X}",
    "bare period headings": f"ISIN;На начало;Зачислено;Списано;На конец|{X};4;7;1;10",
    "a figure beside the header": f"Выпуск;Количество;;25.09.2018|{X};10",
    "totals and signatures": f"Бумага;ISIN;Кол-во;Стоимость|Пример;{X};10;9900|Итого USD;;;0|"
    "|Дата формирования:;26.09.2018|Руководитель;____;Иванов",
    "html": "<h3>Портфель</h3><table><tr><th rowspan=2>ISIN<th colspan=2>Количество<sup>1</sup>"
    f"<tr><th>на начало<th>на<br>конец<tr><td>{X}<td>4<td>10<sup>2</sup></table>",
    "html in its declared encoding": (
        f"<meta charset=koi8-r><table><tr><td><table><tr><td>ISIN<td>Входящий остаток<td>Остаток"
        f"<tr><td>{X}<td>4<td>10</table></table>"
    ).encode("koi8-r"),
    "SpreadsheetML": '<?xml version="1.0"?><Workbook '
    + " ".join(f'xmlns{p}="urn:schemas-microsoft-com:office:spreadsheet"' for p in ("", ":ss"))
    + '><Worksheet ss:Name="A"><Table><Row><Cell ss:MergeAcross="1"><Data>ISIN</Data></Cell><Cell>'
    f'<Data>Остаток</Data></Cell></Row><Row><Cell><Data>{X}</Data></Cell><Cell ss:Index="3">'
    '<Data ss:Type="Number">10</Data></Cell></Row></Table></Worksheet></Workbook>',
}


@pytest.mark.parametrize("layout", TEN)
def test_the_closing_holdings_are_found(run, layout):
    assert held(run("accruals", TEN[layout])) == 10


def test_the_reading_is_printed_and_stands_in_the_footer(run, tmp_path):
    said = run("accruals", WHOLE_REPORT)[1]
    for words in (
        "Read table 2 «Портфель ценных бумаг» (balances, row 9)",
        "Quantity: E «Конец периода Количество, шт»",
        "table 3 «Сделки» (trades, row 18)",
        f"Row 14, {SHARE}, is passed over",
        "titles or totals: 11, 12, 15",
    ):
        assert words in said
        assert words in sheet_text(tmp_path / "out.xlsx")


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name.replace("_", "."), data)
    return buffer.getvalue()


def test_a_zipped_workbook_with_a_formatted_last_row(run):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["ISIN", "Количество", *"abcdefghijklmnopqrstuvwxyz"])
    book.active.append([X, 10])
    book.active.row_dimensions[limits.ROWS].height = 13
    book.active.cell(limits.ROWS - 1, 1).number_format = "0.00"
    book.save(buffer)
    assert held(run("accruals", zipped(a_xlsx=buffer.getvalue(), a_sig="signed"))) == 10


def test_a_zip_past_the_limit_or_without_a_report_is_refused(run, monkeypatch):
    assert "it holds: a.pdf" in run("accruals", zipped(a_pdf="x"))[1]
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    assert "limit of 1 MB" in run("accruals", zipped(a_csv=" " * 2 * limits.MB))[1]
    inner = zipped(**{"xl/a_xml": " " * (limits.MB * 2 // 3)})
    assert "limit of 1 MB" in run("accruals", zipped(a_xlsx=inner, b_xlsx=inner))[1]


@pytest.mark.parametrize(
    ("report", "named", "choice"),
    [
        (f"ISIN;Кол-во А;Кол-во Б|{X};4;10", "B «Кол-во А», C «Кол-во Б»", "количество=кол-во б"),
        (f"ISIN;Икс;Игрек|{X};4;10", "B «Икс», C «Игрек»", "quantity=C"),
        (f"ISIN;Входящий остаток|{X};10", "no column is known to be quantity", "quantity=Входящий"),
        (f"ISIN;Кол-во;;ISIN;Кол-во|{X};4;;{X};10", "table 2 (balances", "table=2"),
        (
            f"Остатки на 01.09.2018|ISIN;Кол-во|{X};4|Остатки на 24.09.2018|ISIN;Кол-во|{X};10",
            "table 1 «Остатки на 01.09.2018»",
            "таблица=на 24.09",
        ),
        (
            f"Оценка|ISIN;Кол-во;Цена|{X};4;99||Движение|ISIN;Исходящий остаток|{X};10",
            "more than one table",
            "quantity=Исходящий остаток",
        ),
        (f"ISIN;Операция;Кол-во|{X};Покупка;10", "known to be date", "side=-"),
    ],
)
def test_two_readings_are_named_and_a_choice_settles_them(run, report, named, choice):
    status, said, _ = run("accruals", report)
    assert (status, named in said) == (2, True), said
    assert held(run("accruals", report, "--column", choice)) == 10


@pytest.mark.parametrize(
    ("choice", "cause"),
    [("quantity", "NAME=HEADING"), ("quantty=B", "quantity"), ("quantity=Нет", "not match Нет")],
)
def test_a_choice_that_cannot_be_followed_is_refused(run, choice, cause):
    status, said, _ = run("accruals", f"ISIN;Кол-во|{X};10", "--column", choice)
    assert (status, cause in said) == (2, True), said


@pytest.mark.parametrize(
    ("report", "reason"),
    [
        (f"ISIN;Кол-во|{X};10|{UNKNOWN};5", "unknown issue"),
        (f"Название;ISIN;Кол-во|Пример;{X};10|АО Завод;{UNKNOWN};5", "unknown issue"),
        (f"Название;ISIN;Кол-во|Пример;{X};10|MTS-BO-03;{X};5", "another bond"),
        (f"ISIN;Кол-во|{X};10|{X};", "empty"),
        (f"ISIN;Кол-во|{X};10|OTKRITIE-BO-05;", "empty"),
        (f"ISIN;Кол-во;Дата продажи|{X};10;|{X};5;02.08.2017", "purchase date"),
        (f"ISIN;Кол-во;Дата покупки|{X};10;01.03.2017|{X};5;01.10.2010", "before the placement"),
    ],
)
def test_a_row_that_cannot_be_counted_keeps_its_place_and_its_reason(run, report, reason):
    status, _, (good, bad) = run("accruals", report)
    assert (status, good[5], bad[0], bad[5]) == (1, 1376.4, 3, "unknown")
    assert reason in bad[6]


def test_a_row_without_figures_does_not_cut_off_the_rows_below(run):
    report = f"Тип;Бумага;Кол-во|Облигация;{X};4||Облигация;Другая;н/д|Облигация;{X};6"
    status, _, rows = run("accruals", report)
    assert (status, [row[2] for row in rows]) == (1, [4, None, 6])


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        (f"Дата;ISIN;Остаток|24.09.2018;{X};4|26.09.2018;{X};10", "several days"),
        (f"ISIN;Кол-во|Остатки на 24.09.2018|{X};4|Остатки на 26.09.2018|{X};10", "several days"),
        (f"Отчёт, тыс. шт.|Валюта;Сумма|RUB;5||ISIN;Кол-во|{X};10", "the title says"),
        (f"ISIN;Кол-во|{X};4||ISIN;Кол-во, тыс. шт.|{X};6", "not the unit"),
        (f"ISIN;Кол-во, лотов|{X};4", "wrong unit"),
        (f"Код бумаги;Вид лимита;Текущий остаток|{X};T2;4|{X};T1;4", "several days: T1, T2"),
        (f"ISIN;Дней до погашения|{X};4", "no column is known to be quantity"),
        (f"ISIN;Куплено;Продано|{X};4;", "known to be date"),
        (f"Сделки|ISIN;Кол-во|{X};4||ISIN;Кол-во|{X};6", "known to be date"),
        (f"Сделки|ISIN;Кол-во|{X};4", "known to be date"),
    ],
)
def test_quantities_that_cannot_be_added_up_are_refused(run, report, cause):
    status, said, _ = run("accruals", report)
    assert (status, cause in said) == (2, True), said


@pytest.mark.parametrize(
    "report",
    [
        f"ISIN;24.09.2018;25.09.2018;26.09.2018|{X};4;10;12",
        f"ISIN;Остаток на 26.09.2018;Остаток на 25.09.2018|{X};4;10",
        f"Дата отчёта;ISIN;Кол-во|24.09.2018;{X};4|25.09.2018;{X};10|26.09.2018;{X};12",
        f"ISIN;Кол-во|Остатки на 25.09.2018|{X};10|Остатки на 26.09.2018|{X};4",
        f"На 25.09.2018|ISIN;Кол-во|{X};10||На 26.09.2018|ISIN;Кол-во|{X};4",
    ],
)
def test_the_balances_of_the_reports_own_day_are_taken(run, report):
    assert held(run("accruals", report)) == 10


def test_a_file_with_no_usable_table_says_what_it_holds(run):
    status, said, _ = run("accruals", "Деньги|Валюта;Сумма|RUB;5")
    assert (status, "«Деньги»" in said, "A «Валюта», B «Сумма»" in said) == (2, True, True)


@pytest.mark.parametrize(
    "statement",
    [
        "Дата заключения;Дата расчётов;Код инструмента;Операция;Количество;НКД ⁴"
        f"|24.09.2018 12:00:00;25.09.2018 09:00:00;{X};Покупка;10;1376,40",
        f"Код актива;Кол-во;Сумма (без НКД);НКД;Дата расчетов план/факт|{X};10;9900;1376,4"
        ";24.09.2018/25.09.2018",
        "ISIN;Кол-во;НКД;Дата поставки (план);Дата поставки (факт)"
        f"|{X};10;1376,4;24.09.2018;25.09.2018|{X};10;1373;24.09.2018;",
        f'"Дата сдел\nки";ISIN;Кол-во;НКД;Плановая дата поставки|21.09.2018;{X};10;1373;24.09.2018',
        f"Дата;Вид;Кол-во;НКД;Статус|Пример {X} RUR|25.09.2018;Покупка;10;1376,40;И|Итого;;10",
        f"ISIN;Дата;Куплено, шт;Продано, шт;НКД;Валюта|{X};25.09.2018;;10;1376,40;RUB/RUB",
        f"Выплаченные купоны|Дата;ISIN;Количество;Сумма|31.01.2019;{X};10;1812",
        f"Дата;Код бумаги;Кол-во;Операция;Купонный %|25.09.2018;{X};10;Купля;1376,40",
        f"Дата;ISIN;Тип операции;Количество;НКД|25.09.2018;{X};Продажа;-10;1376,40",
        f"Дата;Вид операции;ISIN;Кол-во ЦБ;НКД|31.01.2019;Погашение купона;{X};10;1812,00",
        f"Выписка по договору от 01.02.2016 на 25.09.2018|ISIN;Остаток, шт.;НКД|{X};10;1376,40",
        f"Выписка на 25.09.2018|ISIN;Остаток;НКД на 1 облигацию;Дата погашения|{X};10;137,64"
        ";01.01.2030",
        "Дата выплаты;ISIN;Вид выплаты;Кол-во;Валюта;Сумма дохода;Налог;Сумма к выплате"
        f"|31.01.2019;{X};Купон;10;RUR;1812;236;1576",
    ],
)
def test_a_true_statement_agrees(run, statement):
    status, said, rows = run("reconcile", statement)
    assert (status, {row[9] for row in rows}) == (0, {"agrees"}), said


def test_a_report_with_two_tables_to_reconcile_needs_a_choice(run):
    assert "more than one table" in run("reconcile", WHOLE_REPORT)[1]
    for table, amount in (("портфель", 1376.4), ("сделки", 823.8)):
        status, _, (row,) = run("reconcile", WHOLE_REPORT, "--column", f"table={table}")
        assert (status, row[7]) == (0, amount)


@pytest.mark.parametrize(
    "statement",
    [
        f"ISIN;Дата;Кол-во;Купон;Погашение номинала|{X};31.01.2019;10;1812;1",
        f"ISIN;Дата;Кол-во;Вид выплаты;Сумма|{X};31.01.2019;10;Частичное погашение;1812",
        f"ISIN;Дата;Кол-во;Операция;НКД|{X};25.09.2018;10;РЕПО покупка;1376,40",
        f"Сделки РЕПО|ISIN;Дата;Кол-во;Вид;НКД|{X};25.09.2018;10;Покупка;1376,40",
        f"ISIN;Дата;Кол-во;Операция;НКД|{X};25.09.2018;10;Мена;1376,40",
        f"ISIN;Дата;Кол-во;НКД;Валюта|{X};25.09.2018;10;1376,40;USD",
        "ISIN;Дата;Кол-во;НКД;Валюта расчетов|YUAN;13.07.2024;10;8,20;RUB",
        "ISIN;Дата;Кол-во;НКД|YUAN;13.07.2024;10;8,20 руб.",
    ],
)
def test_a_column_that_changes_the_meaning_never_lets_a_row_agree(run, cli, tmp_path, statement):
    cli("import", save_csv(tmp_path / "card.csv", plain(code="YUAN", currency="CNY")))
    status, _, rows = run("reconcile", statement)
    assert (status, rows[-1][9] == "agrees") == (1, False)


def test_only_the_bonds_of_a_report_are_offered_for_fetching():
    rows = [["Бумага", "Кол-во"], [f"Первая ао, {SHARE}", 1], [f"Пример, {UNKNOWN}", 2]]
    assert unknown_isins(open_catalog(), [read_range(rows, HELD)]) == [UNKNOWN]


CASES = SHARED.parent / "cases" / "tables"


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        *("portfolio-and-trades.csv", "closing-balance.csv", "two-tier-header.csv", "report.zip"),
        *("three-names-in-a-cell.csv", "column-numbers-and-sections.csv", "report.html"),
        *("empty-last-row.xlsx", "shares-beside-bonds.csv"),
    ],
)
def test_the_desks_own_holdings(run, name):
    assert held(run("accruals", CASES / name)) == (70 if name.startswith("portfolio") else 10)


@needs_shared
@pytest.mark.parametrize(
    ("name", "kind", "status"),
    [
        ("date-in-the-title", "reconcile", 0),
        ("name-against-isin", "accruals", 1),
    ],
)
def test_the_desks_own_tables_of_imported_bonds(run, cli, name, kind, status):
    replies = (SHARED / "moex" / "replies").iterdir()
    wanted = [path for path in replies if re.search("RU000A10DS74|RU000A1038V6|26238", path.name)]
    cli("import", *wanted)
    outcome, _, (row,) = run(kind, CASES / f"{name}.csv")
    assert (outcome, "another bond" in str(row) or row[9] == "agrees") == (status, True)


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        *(f"headings-{number}" for number in range(1, 6)),
        *("trade-and-delivery-dates", "sale-with-negative-quantity", "coupon-headed-accrued"),
    ],
)
def test_the_desks_own_statements(run, name):
    status, _, (row,) = run("reconcile", CASES / f"{name}.csv")
    assert (status, row[9]) == (0, "agrees")


FACE = "may be face values"


@pytest.mark.parametrize(
    ("report", "words"),
    [
        (f"ISIN;Кол-во;Статус|{X};10;|{X};4;Отменена", "passed over as cancelled: 3."),
        (f"ISIN;Кол-во|{X};10|в т.ч. в залоге;4", "as parts of others, or as other money: 3."),
        (f"ISIN;Свободно;В залоге, шт.|{X};6;4", "the sum of Свободно, В залоге, шт."),
    ],
)
def test_the_reading_tells_of_it(run, report, words):
    status, said, _ = run("accruals", report)
    assert (status, words in said) == (0, True), said


@pytest.mark.parametrize(
    "report",
    [
        f"ISIN;Остаток, шт.|{X};25000",
        f"ISIN;Остаток|{X};25001",
        f"ISIN;Остаток;Цена;Стоимость|{X};25000;99,5;24875000",
    ],
)
def test_a_sure_number_of_bonds_gets_no_warning(run, report):
    assert FACE not in run("accruals", report)[1]


@pytest.mark.parametrize(("quantity", "status"), [(5000, 0), (5001, 1)])
def test_nobody_holds_more_than_the_issue(run, save, quantity, status):
    save(plain(["issue size", 5000], code="SMALL", placement_date="10.01.2018"))
    outcome, _, (row,) = run("accruals", f"Выпуск;Остаток, шт.|SMALL;{quantity}")
    assert (outcome, "more than the issue's 5000 bonds" in str(row)) == (status, bool(status))


@pytest.mark.parametrize(
    ("heading", "second", "status"),
    [("НКД", "137,64", 0), ("НКД", "137,30", 1), ("НКД", "550,56", 1), ("Сумма НКД", "137,64", 1)],
)
def test_a_bare_accrued_is_of_one_bond_only_if_every_row_is(run, heading, second, status):
    report = f"На 25.09.2018|ISIN;Кол-во;{heading}|{X};10;137,64|{X};4;{second}"
    outcome, said, _ = run("reconcile", report)
    is_of_one = heading == "НКД" and second.startswith("137")
    assert (outcome, "taken as the accrued of one bond" in said) == (status, is_of_one)
