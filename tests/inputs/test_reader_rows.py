"""Which rows of a table are positions, and of which bond. The data are illustrative.

The rows that are kept are written as their issues and quantities: `A 10, B 25`. A `?` is a gap,
for which the row is later flagged.
"""

import pytest

from tests.inputs.test_reader_layouts import A, B
from xlbond.inputs.merges import Covered
from xlbond.inputs.reader import AMOUNTS, HELD, Want, read_range

ANY = Want(AMOUNTS.kinds, ())
WIDE = "ISIN;Счёт;Цена;Кол-во|A;7;99;10"


def cells_of(text):
    """`A` and `B` stand for ISINs, and `^` is merged with the cell above."""
    rows = [[{"A": A, "B": B}.get(c, c) for c in line.split(";")] for line in text.split("|")]
    for number, row in enumerate(rows):
        for at in (at for at, cell in enumerate(row) if cell == "^"):
            row[at] = Covered.by(1 + getattr(rows[number - 1][at], "rows_above", 0))
    return rows


def listed(table, roles=("issue", "quantity")):
    rows = (
        " ".join(str(row.get(role)).removeprefix("None") or "?" for role in roles) for row in table
    )
    return ", ".join(rows).replace(A, "A").replace(B, "B")


def kept(text, want=HELD, **choices):
    return listed(read_range(cells_of(text), want, choices))


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        ("ISIN;Кол-во|1;2|A;10", "A 10"),
        ("ISIN;Кол-во|A;10|B;", "A 10, B ?"),
        (f"ISIN;Кол-во|A;10|Итого по {A};7", "A 10"),
        (f"ISIN;Кол-во|A;10|Выпуск {B} учтён по цене последней сделки этого дня", "A 10"),
        (
            "ISIN;Кол-во|A;10|Облигации ПАО Север серии 1Р2 с ипотечным покрытием",
            "A 10, Облигации ПАО Север серии 1Р2 с ипотечным покрытием ?",
        ),
        (
            "ISIN;Кол-во;Икс|A;10|Биржевые облигации ПАО Север серии 1Р2 с ипотечным покрытием;;1",
            "A 10, Биржевые облигации ПАО Север серии 1Р2 с ипотечным покрытием ?",
        ),
        ("ISIN;Кол-во|A;10|Север;5|B;25", "A 10, Север 5, B 25"),
        ("ISIN;Кол-во|A;10|Север;нет|B;25", "A 10, Север нет, B 25"),
        ("ISIN;Кол-во|A;10|Север;25.09.2018|B;25", "A 10, B 25"),
        ("ISIN;Кол-во|A;10|25.09.2018|B;25", "A 10, B 25"),
        ("ISIN;Икс;Кол-во|A;1,5;10|25.09.2018;1,5|B;1,5;25", "A 10, 25.09.2018 ?, B 25"),
        ("ISIN;Кол-во|A;10|Счёт 7;рубли|B;25", "A 10, B 25"),
        ("ISIN;Кол-во|A;10|Первый эшелон|B;25", "A 10, B 25"),
        ("ISIN;Кол-во|A;10|Север 01|B;25", "A 10, Север 01 ?, B 25"),
        ("ISIN;Кол-во|A;10|Север и Юг 01|B;25", "A 10, B 25"),
        ("ISIN;Кол-во|A;10|Север Юг 01|B;25", "A 10, Север Юг 01 ?, B 25"),
        ("ISIN;Наименование;Кол-во|A;Юг;10|нет;Север 01|B;Юг;25", "A 10, нет ?, B 25"),
        (f"{WIDE}|Север;;98;|B;7;98;25", "A 10, Север ?, B 25"),
        (f"{WIDE}|7;;;|B;7;98;25", "A 10, B 25"),
        (
            "Счёт;ISIN;Цена;Кол-во|Счёт 1;A;99;10|Счёт 2;Север;98;|Счёт 3;B;98;25",
            "A 10, Север ?, B 25",
        ),
        ("Счёт;ISIN;Цена;Кол-во|Счёт 1;A;99;10|Счёт 2;;98;|Счёт 3;B;98;25", "A 10, B 25"),
        ("Счёт;ISIN;Цена;Кол-во|Счёт 1;A;99;10|Счёт 2;Север 01;;|Счёт 3;B;98;25", "A 10, B 25"),
        ("Икс;ISIN;Цена;Кол-во|;A;99;10|Счёт 2;Север;98;|;B;98;25", "A 10, B 25"),
        ("Икс;ISIN;Цена;Кол-во|;A;99;10|Зет;Север;98;|;B;98;25", "A 10, Север ?, B 25"),
        (f"ISIN;Кол-во;Икс|A;10|Итого по {A};;7|B;25", "A 10, B 25"),
        (f"ISIN;Кол-во;Икс|A;10|Итого по {B};7;1|B;25", "A 10, B 25"),
        ("ISIN;Кол-во|A;10|Счёт 7;5|B;25", "A 10, Счёт 7 5, B 25"),
        ("ISIN;Кол-во|A;10|A;25.09.2018", "A 10, A 25.09.2018"),
    ],
)
def test_a_title_or_a_remark_is_passed_over_and_a_bond_without_a_quantity_is_not(report, rows):
    assert kept(report) == rows


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("Юг;;", ", Юг ?"),
        ("Счёт 7;;", ""),
        ("Счёт 7;;нет", ", Счёт 7 нет"),
        ("Юг;Счёт 7;", ", Юг ?"),
        (";Икс;", ""),
        ("Итого;;", ""),
        ("Всего Инвест;;3", ", Всего Инвест 3"),
        ("Всего Инвест;;", ""),
        ("Итого;;10|Юг;;нет", ", Юг нет"),
        ("Юг;;|Счёт 7;;", ", Юг ?"),
        ("Итого;;|Юг;;2,5", ", Юг 2,5"),
    ],
)
def test_among_plain_names_only_a_titles_words_make_a_line_no_bond(lines, rows):
    assert kept(f"Бумага;Икс;Кол-во|Север;;10|{lines}|Запад;;4") == f"Север 10{rows}, Запад 4"


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("Итого;;35|Доходность;;7,5", ""),
        ("Итого;;35|Количество выпусков;;2", ""),
        ("Итого;;35|;Число выпусков;2", ""),
        ("Итого;;35|Север;;2", ", Север 2"),
        ("Итого;;35|Север;;2 шт.", ", Север 2 шт."),
        ("Итого;;35|Север 1Р2", ", Север 1Р2 ?"),
        ("Итого;;35|Доходность;1;7,5|Дюрация;1;1,5", ""),
        (f"Итого;;35|Доходность;;7,5|Итого {A};1;10", ""),
        ("Доходность;;7,5", ", Доходность 7,5"),
        ("|Доходность;;7,5", ""),
        ("|Доходность;;7,5|Дюрация;;1,5", ""),
        ("|Север;99;7,5", ", Север 7,5"),
        ("Итого;;35|Север;;7,5|A;99;4", ", Север 7,5, A 4"),
        ("Итого;;35|Доходность;;7,5|A", ", A ?"),
        ("Итого;;35|A;;4|Итого;;4|Доходность;;7,5", ", A 4"),
        ("Итого;;35|Север;;7,5|A;;4", ", Север 7,5, A 4"),
    ],
)
def test_statistics_under_a_total_or_a_gap_are_passed_over(lines, rows):
    assert kept(f"ISIN;Цена;Кол-во|A;99;10|B;98;25|{lines}") == f"A 10, B 25{rows}"


def test_a_cancelled_row_is_passed_over():
    assert kept("ISIN;Кол-во;Статус|A;10;исполнена|B;25;отменена") == "A 10"


@pytest.mark.parametrize(
    ("line", "rows"),
    [
        ("Комиссия;A;10;5;", ""),
        ("Перевод;;;500;", ""),
        ("Перевод;;0;500;", ""),
        ("Покупка;B;25;24750;", ""),
        ("Прочее;B;;500;", ", B ?"),
        ("Прочее;;25;500;", ", ? 25"),
        ("Прочее;;;;", ", ? ?"),
        ("Прочее;B;25;500;налог удержан", ", B 25"),
        ("Прочее;B;;500;налог удержан", ""),
        (f"Прочее;B;25;500;налог по {B}", ""),
        ("Прочее;;;500;купон", ", ? ?"),
        ("Комиссия;B;;;", ", B ?"),
        ("Купон;B;25;500;налог удержан", ", B 25"),
        ("Купон;B;25;500;Налог 13%", ", B 25"),
        ("Купон;B;;500;Налог 13%", ", B ?"),
    ],
)
def test_among_payments_the_fees_transfers_and_trades_are_passed_over(line, rows):
    paid = "25.09.2018;Купон;A;10;300;"
    report = f"Дата;Вид выплаты;ISIN;Кол-во;Сумма;Примечание|{paid}|25.09.2018;{line}|{paid}"
    assert kept(report, AMOUNTS) == f"A 10{rows}, A 10"


@pytest.mark.parametrize(
    ("line", "rows"),
    [
        ("Комиссия;A;;5", ""),
        ("Комиссия;A;0;5", ""),
        ("Комиссия;A;10;5", ", A 10"),
        ("Перевод;;;500", ""),
        ("Продажа;A;;5", ", A ?"),
        ("Купон;A;;5", ", A ?"),
    ],
)
def test_among_trades_only_other_money_without_a_quantity_is_passed_over(line, rows):
    report = f"Дата;Операция;ISIN;Кол-во;НКД|25.09.2018;Покупка;B;25;9|25.09.2018;{line}"
    assert kept(report, AMOUNTS) == f"B 25{rows}"


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("A;Икс;10|^;Зет;25|^;Игрек;4", "A 10, A 25, A 4"),
        ("A;Икс;10|^;Зет;10", "A 10, A 10"),
        ("A;Икс;10|^;Зет;6|^;Игрек;4", "A 10"),
        ("A;Икс;10|^;Зет;25|^;Итого;35", "A 10, A 25"),
        ("A;Икс;10|^;Зет;|B;Икс;25", "A 10, B 25"),
        ("A;План;10|^;Зет;25", "A 10, ? 25"),
        ("A;Всего;10|^;Зет;4", "A 10, ? 4"),
        ("План-Инвест 1Р2;Икс;10|^;Зет;25", "План-Инвест 1Р2 10, План-Инвест 1Р2 25"),
        ("^;Икс;10|B;Икс;25|B;Икс;4", "? 10, B 25, B 4"),
    ],
)
def test_a_merged_issue_holds_for_rows_that_add_up(lines, rows):
    assert kept(f"ISIN;Место;Кол-во|{lines}") == rows


def test_a_merged_date_and_issue_hold_for_each_trade_and_a_merged_sum_does_not():
    lines = "25.09.2018;A;Покупка;10;43|^;^;Продажа;6;^|^;^;Продажа;4;9"
    table = read_range(cells_of(f"Дата;ISIN;Операция;Кол-во;НКД|{lines}"), AMOUNTS)
    assert listed(table, ("date", "issue", "accrued")) == (
        "25.09.2018 A 43, 25.09.2018 A ?, 25.09.2018 A 9"
    )


def test_a_merged_account_holds_for_each_bond_whatever_their_quantities():
    table = read_range(cells_of("Счёт;ISIN;Кол-во|7;A;10|^;B;6|^;B;4"), HELD)
    assert table.column("portfolio") == ["7", "7", "7"]


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("B;4;;;-", "B 0"),
        ("B;4;;4;", "B 0"),
        ("B;4;3;-7;", "B 0"),
        ("B;4;3;6;", "B ?"),
        ("B;4;;;", "B ?"),
        ("B;4;;4;5", "B 5"),
        ("Север;4;;;-", "Север -"),
    ],
)
def test_a_dash_or_a_gap_where_all_has_gone_is_nothing_left(line, row):
    header = "ISIN;Входящий остаток;Зачислено;Списано;Исходящий остаток"
    assert kept(f"{header}|A;4;6;0;10|{line}") == f"A 10, {row}"


@pytest.mark.parametrize(
    "report", ["ISIN;Кол-во|B;-", "ISIN;Кол-во;Входящий остаток;Операция|B;-;4;Покупка"]
)
def test_a_dash_is_no_zero_in_a_trade_or_without_an_opening_balance(report):
    assert kept(report, ANY) == "B -"


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("A;;10|;в т.ч. в залоге;4", "A 10"),
        ("A;;10|A;в т.ч. в залоге;10", "A 10"),
        ("A;;10|A;в т.ч. в залоге;", "A 10"),
        ("A;;10|A;в т.ч. в залоге;11", "A 10, A 11"),
        ("A;;|A;в т.ч. в залоге;", "A ?, A ?"),
        ("A;;0|A;в т.ч. в залоге;1", "A 0, A 1"),
        ("A;;10|B;в т.ч. в залоге;4", "A 10, B 4"),
        ("A;;10|Север;;7|;в т.ч. в залоге;4", "A 10, Север 7, ? 4"),
        ("A;в т.ч. в залоге;4|B;;25", "A 4, B 25"),
        ("A;;10|;в т.ч. в залоге;4|Икс;;7|Зет;;3", "A 10"),
        ("A;;10|;в т.ч. в залоге;4|;Икс;4|;Зет;6", "A 10"),
    ],
)
def test_a_named_part_is_passed_over_under_its_own_bond_that_has_as_many(lines, rows):
    assert kept(f"ISIN;Место;Кол-во|{lines}") == rows


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("Икс;10|A;10|Зет;25|B;25", "A 10, B 25"),
        ("Все;35|Икс;10|A;10|Зет;25|B;25", "A 10, B 25"),
        ("1;2|Икс;35|A;10|B;25|Итого;35", "A 10, B 25"),
        ("Икс;10|A;10", "Икс 10, A 10"),
        ("Икс;10|A;10|Зет;24|B;25", "Икс 10, A 10, Зет 24, B 25"),
        ("Икс;35|A;10|B;25|Зет;4", "Икс 35, A 10, B 25, Зет 4"),
        ("A;10|Икс;4|Зет;6", "A 10"),
        ("B;25|A;10|Икс;4|Зет;6|B;7", "B 25, A 10, B 7"),
        ("A;10|Икс;4|Зет;6|B;25|Икс;25", "A 10, B 25"),
        ("A;10|Икс;4|Зет;6|B;25|Икс;24", "A 10, Икс 4, Зет 6, B 25, Икс 24"),
        ("A;10|Икс;10|B;25", "A 10, Икс 10, B 25"),
        ("A;10|Икс;4|Раздел 2|Зет;6", "A 10"),
        ("A;10|Икс;4|Зет;7", "A 10, Икс 4, Зет 7"),
        ("A;10|Икс;4|Зет;6|B;25|Икс;20|Зет;5|A;7|Икс;7", "A 10, B 25, A 7"),
    ],
)
def test_lines_that_sum_bonds_or_add_up_to_one_are_passed_over_unless_by_chance(lines, rows):
    assert kept(f"ISIN;Кол-во|{lines}") == rows


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("A;1;10|;2;25", "A 10, A 25"),
        ("A;1;10|;2;25|;3;4|B;1;7|;2;3", "A 10, A 25, A 4, B 7, B 3"),
        ("A;1;10|;1;25", "A 10, ? 25"),
        ("A;1;10|;;25", "A 10, ? 25"),
        ("A;1;10|;2;25||;3;4", "A 10, A 25, ? 4"),
        (";1;10|;2;25|B;1;4", "? 10, ? 25, B 4"),
        ("A;;10|;;25|Итого;;35", "A 10, A 25"),
        ("A;;10|;;25|;Итого;35", "A 10, A 25"),
        ("A;;10|;;25|B;;35", "A 10, ? 25, B 35"),
        ("A;1;10|;2;25|Итого по выпуску;;36", "A 10, ? 25"),
        ("B;1;1|A;1;10|;2;25|Итого;;36", "B 1, A 10, A 25"),
        ("A;1;10|;Плановый;25", "A 10, ? 25"),
        ("B;1;7|;2;3|A;1;10|;2;4|;3;6", "B 7, B 3, A 10, ? 4, ? 6"),
        ("A;1;10|;2;4|;3;6", "A 10"),
        ("A;1;10|;2;25|Раздел 2|;3;4|;4;3", "A 10, A 25, ? 4, ? 3"),
        ("A;1;10|B;2;25|;3;4", "A 10, B 25, B 4"),
        (";1;10|A;2;10|;3;25|B;4;25", "A 10, B 25"),
        (";;10|;;25|Итого;;35|B;1;4", "? 10, ? 25, B 4"),
    ],
)
def test_an_issue_named_once_needs_a_total_or_an_account_for_each_row(lines, rows):
    assert kept(f"ISIN;Счёт;Кол-во|{lines}") == rows


@pytest.mark.parametrize(
    ("report", "rows"),
    [
        ("ISIN;Наименование;Счёт;Кол-во|A;Юг;1;10|;Север;2;25", "A 10, ? 25"),
        ("ISIN;Счёт;Дата покупки;Кол-во|A;;24.09.2018;10|;;25.09.2018;25", "A 10, A 25"),
        ("ISIN;Счёт;Операция;Кол-во|A;1;Покупка;10|;2;Покупка;25", "A 10, ? 25"),
    ],
)
def test_an_issue_named_once_holds_for_lots_and_not_for_trades_or_other_names(report, rows):
    assert kept(report, ANY) == rows


def test_a_lone_quantity_under_a_bonds_line_is_not_lost():
    assert kept("Место;Кол-во|A|Икс;10|Зет;7|;4") == "A 10, A 7, ? 4"


def test_a_total_among_plain_names_takes_no_day_from_the_title():
    report = "На 25.09.2018|Икс;Бумага;Кол-во;НКД|;Север;10;43|;Юг;25;9|Итого;;35;52"
    assert kept(report, AMOUNTS) == "Север 10, Юг 25"
