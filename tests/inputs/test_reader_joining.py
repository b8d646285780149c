"""Which blocks add up to one table, and which tell the same again. The data are illustrative."""

import pytest

from tests.inputs.test_reader_days import parts_of
from tests.inputs.test_reader_layouts import A, B
from tests.inputs.test_reader_rivals import D1, D2
from xlbond.inputs.reader.joining import MOST_TABLES, fullest, tables_in

H, OTHER_H, NAMED = "ISIN;Кол-во", "Код;Остаток", "Бумага;Штук"
ONE, TWO, BOTH = f"{H}|{A};10", f"{H}|{B};25", f"{H}|{A};10|{B};25"
NAMES = f"{NAMED}|Икс;10|Зет;25"
T, P = "ISIN;Кол-во;Дата расчётов", "ISIN;Кол-во;Дата выплаты;Сумма"
TRADE, LATER = f"{T}|{A};10;{D1}", f"{T}|{A};10;{D2}"
PAYMENT = f"{P}|{A};10;{D1};43,70"


def joined(report, *, is_dated=False):
    """The numbers of the blocks of each table."""
    parts = parts_of(report)
    tables = tables_in(parts, is_dated=is_dated)
    return " ".join("".join(str(parts.index(part) + 1) for part in table) for table in tables)


@pytest.mark.parametrize(
    ("report", "tables"),
    [
        (f"{ONE}|{T}|{B};25;{D1}", "1 2"),
        (f"{ONE}|{OTHER_H}|{A};5", "12"),
        (f"{ONE}|ISIN;Кол-во;Цена|{A};5;99", "1 2"),
        (f"{ONE}|Стр. 2|{H}|{A};5", "12"),
        (f"{ONE}|Список наблюдения|{TWO}", "1 2"),
        (f"{ONE}|Портфель|{H}|{A};5", "1 2"),
        (f"{NAMED}|Икс;10|Портфель|{NAMED}|Зет;5", "12"),
        (f"Клиент 1|{ONE}|Клиент 2|{H}|{A};5", "12"),
        (f"Клиент 1|{ONE}|Клиент 2|{OTHER_H}|{A};5", "1 2"),
        (f"Клиент 1|{ONE}|Оценка, клиент 2|{H}|{A};5", "1 2"),
        (f"Клиент 1|{ONE}|Рынок 2|{H}|{A};5", "1 2"),
        (f"Клиент 1|{ONE}|По данным клиента|{H}|{A};5", "1 2"),
        (f"{ONE}|Акции|{NAMED}|Икс;5", "12"),
        (f"{ONE}|Облигации|{NAMED}|Икс;5", "1 2"),
        (f"{ONE}|Облигации|{OTHER_H}|{B};5", "12"),
        (f"{ONE}|Облигации|{OTHER_H}|{B};5|Портфель|{H}|{B};7", "12 3"),
        (f"{TRADE}|Февраль|{TRADE}", "12"),
        (f"Заключённые|{TRADE}|Завершённые|{TRADE}", "1 2"),
        (f"Покупки|{TRADE}|Продажи исполненные|{TRADE}", "12"),
        (f"Покупки|{TRADE}|Покупки исполненные|{TRADE}", "1 2"),
        (f"Покупки|{TRADE}|Исполненные|{TRADE}", "1 2"),
        (f"Исполненные|{TRADE}|Покупки|{TRADE}", "1 2"),
        (f"Купоны|{PAYMENT}|Исполненная амортизация|{PAYMENT}", "12"),
        (f"Покупки|{ONE}|Продажи|{ONE}", "1 2"),
    ],
)
def test_a_further_block_of_a_sheet_is_added_only_if_it_shows_itself_to_be_more(report, tables):
    assert joined(report) == tables


@pytest.mark.parametrize(
    ("report", "tables"),
    [
        (f"Счёт 1 = {ONE} ## Счёт 2 = {ONE}", "12"),
        (f"Счёт 1 = {BOTH} ## Счёт 2 = {BOTH}", "1 2"),
        (f"Счёт 1 = {BOTH} ## Счёт 2 = {TWO}", "12"),
        (f"Счёт 1 = {ONE} ## Счёт 2 = {OTHER_H}|{B};25", "1 2"),
        (f"Счёт 1 = {ONE} ## Счёт 2 архив = {TWO}", "1 2"),
        (f"Счёт 1 = {ONE} ## Счёт = {TWO}", "1 2"),
        (f"Счёт = {ONE} ## Счёт 2 = {TWO}", "1 2"),
        (f"Счёт май = {ONE} ## Счёт июнь = {TWO}", "1 2"),
        (f"Счёт 1 = {ONE} ## Счёт 2 = По данным банка|{TWO}", "1 2"),
        (f"Оценка счёта 1 = {ONE} ## Оценка счёта 2 = {TWO}", "1 2"),
        (f"Счёт 1 {D1} = {ONE} ## Счёт 2 {D2} = {TWO}", "1 2"),
        (f"А = Отчёт|Икс БО-01|{ONE} ## Б = Отчёт|Зет БО-02|{TWO}", "12"),
        (f"А = Икс БО-01|{ONE} ## Б = {TWO}", "1 2"),
        (f"А = {TRADE} ## Б = {LATER}", "12"),
        (f"А = {TRADE} ## Б = {TRADE}", "1 2"),
        (f"Счёт 1 = {TRADE} ## Счёт 2 = {TRADE}", "12"),
        (f"А = Сделки|{ONE} ## Б = Сделки|{TWO}", "1 2"),
        (f"А = {H};Дата|{A};10;{D1} ## Б = {H};Дата|{A};10;{D2}", "1 2"),
        (f"Купоны = Отчёт|{PAYMENT} ## Амортизация = Отчёт|{PAYMENT}", "12"),
    ],
)
def test_sheets_add_up_if_they_are_of_other_accounts_issues_or_events(report, tables):
    assert joined(report) == tables


def test_balances_of_two_days_are_one_table_only_where_each_row_keeps_its_day():
    report = f"Счёт 1 {D1} = {ONE} ## Счёт 2 {D2} = {TWO}"
    assert joined(report, is_dated=True) == "12"


def test_the_search_stops_once_there_are_too_many_tables():
    parts = parts_of(f"Список|{ONE}") * (MOST_TABLES + 5)
    assert len(tables_in(parts, is_dated=True)) == MOST_TABLES + 1


FOUR, SIX = f"{H}|{A};4", f"{H}|{A};6"


@pytest.mark.parametrize(
    ("report", "tables"),
    [
        (f"Счёт 1|{FOUR}|Счёт 2|{SIX}|Стр. 2|{ONE}", "3"),
        (f"Счёт 1|{FOUR}|Счёт 2|{SIX}|Счёт 3|{ONE}", "123"),
        (f"Счёт 1|{FOUR}|Клиент 2|{SIX}|Счёт 3|{ONE}", "3 12"),
        (f"Свод, счёт 1|{FOUR}|Свод, счёт 2|{SIX}|Свод, счёт 3|{ONE}", "3"),
        (f"Счёт 1|{BOTH}|Счёт 1|{BOTH}", "1"),
        (f"Счёт 1|{BOTH}|Счёт 2|{BOTH}", "12"),
        (f"Счёт 1|{ONE}|Счёт 1|{ONE}", "12"),
        (f"Сделки|{TRADE}|{B};5;{D1}|Сделки|{TRADE}|{B};5;{D1}", "12"),
    ],
)
def test_a_block_that_sums_the_others_is_counted_once_unless_it_is_their_peer(report, tables):
    assert joined(report) == tables


C, SOLD = "RU000TEST149", f"{T}|{A};-10;{D1}"


@pytest.mark.parametrize(
    ("tables", "kept"),
    [
        ([ONE, ONE], "1"),
        ([ONE, BOTH], "12"),
        ([BOTH, f"{BOTH}|{C};5"], "2"),
        ([BOTH, f"{BOTH}|{C};|Итого {A};35|Прочее;7"], "1"),
        ([BOTH, f"{H}|{A};25|{B};10"], "12"),
        ([BOTH, BOTH, TWO], "123"),
        ([NAMES, BOTH], "2"),
        ([f"{NAMED}|Икс;10", ONE], "12"),
        ([f"{NAMED}|Икс;10|Зет;7", BOTH], "12"),
        ([ONE, TRADE], "12"),
        ([TRADE, SOLD], "1"),
        ([f"ISIN;Кол-во;Дата сделки|{A};10;{D1}", TRADE], "2"),
        ([f"{TRADE}|{B};5;{D1}", f"{TRADE}|{B};5;{D1}|{C};7;{D1}"], "12"),
        ([f"Портфель, счёт 1|{ONE}", f"Портфель, счёт 2|{ONE}"], "12"),
        ([f"Иванов|{ONE}", f"Портфель|{ONE}"], "12"),
        ([f"Остатки на {D1}|{ONE}", f"Остатки на {D2}|{ONE}"], "12"),
        ([f"Остатки на {D1}|{ONE}", f"Портфель|{ONE}"], "1"),
    ],
)
def test_one_table_stands_for_the_others_only_if_it_says_all_that_they_do(tables, kept):
    parts = [parts_of(table) for table in tables]
    assert "".join(str(parts.index(table) + 1) for table in fullest(parts, ["quantity"])) == kept
