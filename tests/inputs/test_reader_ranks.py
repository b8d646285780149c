"""The order of rival headings, and what must not sway a reading. The data are illustrative."""

from datetime import date

import pytest

from tests.inputs.test_reader_layouts import A, B, read
from tests.inputs.test_reader_rivals import D1, D2, check, columns
from tests.inputs.test_reader_shapes import block, grid
from xlbond.inputs.reader import ReportTable, TableKind
from xlbond.inputs.reader.blocks import find_blocks
from xlbond.inputs.reader.columns import Columns
from xlbond.inputs.reader.joining import _held, tables_in
from xlbond.inputs.reader.ledgers import _make_journal
from xlbond.inputs.reader.names import codes_in, names_issue, registered_in, spellings
from xlbond.inputs.reader.operations import is_plain_deal, operation_in, payments_in
from xlbond.inputs.reader.remarks import doubts
from xlbond.inputs.reader.roles import claim_of
from xlbond.inputs.reader.row_days import RowDays
from xlbond.inputs.reader.sentences import count_in
from xlbond.inputs.reader.shapes import as_table
from xlbond.inputs.reader.surroundings import survey


@pytest.mark.parametrize(
    ("role", "order"),
    [
        ("quantity", "Остаток на конец = Текущий остаток < Quantity < Сальдо < Плановый остаток"),
        ("date", "Фактическая дата поставки < Дата поставки = Дата исполнения < Дата оплаты"),
        ("date", "Плановая дата оплаты < Дата < Дата выплаты < Дата купона < Дата фиксации"),
        ("date", "Дата фиксации < Дата отчёта < Дата икс"),
        ("trade date", "Дата сделки факт < Дата сделки факт/план < Дата сделки < Дата сделки план"),
        ("issue", "Выпуск < ISIN облигации < ISIN < Код актива < Тикер < Номер регистрации"),
        ("name", "Наименование < Краткое название = Актив < Эмитент"),
        ("currency", "Валюта расчётов < Валюта < Валюта цены"),
        ("portfolio", "Счёт = Account < Владелец"),
        ("coupon", "Купон до налога = Coupon < Купон < Купон за квартал < Купон на 1 облигацию"),
        ("amount", f"Брутто < Сумма < Сумма на {D1}"),
        ("net amount", "К выплате = Нетто"),
        ("tax", "Налог = Налог на конец"),
        ("repayment", "Погашение = Погашение на конец"),
    ],
)
def test_rival_headings_keep_their_order_and_their_ties(role, order):
    tiers = [set(map(claim_of, tier.split(" = "))) for tier in order.split(" < ")]
    assert [[claim.role for claim in tier] for tier in tiers] == [[role]] * len(tiers)
    ranks = [tier.pop().rank for tier in tiers]
    assert ranks == sorted(set(ranks))


@pytest.mark.parametrize("heading", ["Примечание", "Заметка", "Пометки", "Comment", "Note"])
def test_a_note_does_not_make_a_share_of_a_bond_with_a_series(heading):
    table = read(f"ISIN;Кол-во;Бумага;{heading}|{A};10;Икс БО-01;обмен на акции")
    assert [table.other_asset(row) for row in table] == [None]


@pytest.mark.parametrize(
    ("table", "roles"),
    [
        (f"Продажи: Кол-во;Дата продажи;Дата выбытия|10;{D1};{D2}", "date=CD"),
        (f"Дата покупки;Дата расчётов;Дата поставки|{D1};{D1};{D2}", "purchase date=CD"),
        ("Кол-во;Остаток на конец|10;7", "quantity=C"),
        ("Кол-во;Продано;Икс|10;4;6|25;5;20", "quantity=D"),
        ("Кол-во;Продано;Плановый остаток|10;4;6|25;5;20", "quantity=B"),
        ("Икс;Игрек;Продано|10;7;0|25;9;0", "quantity=BC"),
        ("Выплаченные купоны: Кол-во;НКД;Купон|10;1,00;43,70", "accrued=C"),
        ("Кол-во;Валюта;Погашение, руб.;Погашение|10;CNY;900,00;100,00", "repayment=E"),
        ("Кол-во;Погашение, руб.;Погашение|10;800,00;100,00", "repayment=CD"),
        ("Кол-во;Сумма;Доход;Налог|10;87,00;100,00;13,00", "amount=D, net amount=C"),
        (f"Дата;Кол-во;Сумма комиссии;Икс|{D1};10;4,37;43,70|{D1};20;4,37;87,40", "amount="),
        ("Кол-во;Купон;Налог;Купон к выплате|10;4,37;1,00;43,70|20;4,37;1,00;87,40", "coupon=C"),
        ("Кол-во;НКД на 1 шт;НКД на начало;Икс|10;4,37;2,10;21,00|20;4,37;2,10;42,00", "accrued="),
    ],
)
def test_a_role_moves_only_on_evidence_and_a_tie_stays_one(table, roles):
    check(table, roles)


def test_a_price_that_proves_the_best_quantity_leaves_its_rivals():
    part = columns("Остаток на конец;Кол-во;Цена;Стоимость", "10;7;99,5;9950", "20;9;98,5;19700")
    assert part.ranked["quantity"] == [1, 2]


@pytest.mark.parametrize(("figure", "tied"), [(0, [2]), (1, [1, 2])])
def test_a_column_of_zeros_is_empty_and_one_of_ones_is_not(figure, tied):
    rows = [["ISIN", "Кол-во А", "Кол-во Б"], [A, figure, 10], [B, figure, 25]]
    assert Columns(find_blocks("", rows)[0][0], {}).ties["quantity"] == tied


def test_an_untitled_table_under_the_same_headings_is_the_next_page():
    rows = grid(f"Оценка|ISIN;Кол-во;Икс|{A};10;RUB"), grid(f"ISIN;Кол-во;Икс|{A};5;")
    first, second = (Columns(find_blocks("", each)[0][0], {}) for each in rows)
    assert first.positions.keys() != second.positions.keys()
    second.block.rows = first.block.rows
    second.kind = first.kind = TableKind.TRADES
    second.issues = first.issues
    assert tables_in([first, second], is_dated=True) == [[first, second]]


def test_tables_are_compared_to_the_kopeck():
    assert _held([columns("Кол-во;НКД", "10;43,70")], ["accrued"]) == {f"{A} accrued": 4370}


def test_the_column_of_measures_is_no_debit():
    card = block(f"Дата;Дебет;Икс;Кредит|{D1};Кол.;10;5")
    _make_journal(card, 0, 1)
    assert list(card.headings) == ["Дата", "Дебет", "Икс", "Кредит"]


def test_a_name_in_a_sentence_has_up_to_four_words():
    found = spellings(["купон по Новый Северный Морской Порт 1Р2", "за Северный Морской Порт 1Р3"])
    assert "Северный Морской Порт 1Р3" in found
    assert "Новый Северный Морской Порт 1Р2" not in found


@pytest.mark.parametrize(
    ("finds", "text", "limit"),
    [
        (codes_in, A, 300),
        (names_issue, "26238RMFS", 300),
        (registered_in, "26238RMFS", 300),
        (lambda cell: "Икс 1Р2" in spellings([f"а{cell[1:]}"]), ", Икс 1Р2", 300),
        (operation_in, "репо", 300),
        (payments_in, "купон", 300),
        (lambda cell: not is_plain_deal(f"Покупка{cell[7:]}"), "ъъъ", 300),
        (lambda cell: count_in([cell]), "10 шт", 500),
    ],
)
def test_only_the_start_of_a_long_cell_is_searched(finds, text, limit):
    assert finds(text.rjust(limit))
    assert not finds(text.rjust(limit + 1))


def test_a_dividend_is_no_coupon():
    assert payments_in("выплата дивидендов и купонов") == ()


def report(*rows, **facts):
    table = ReportTable([["ISIN", "Кол-во", "Икс"], *rows])
    vars(table).update(facts)
    return table


@pytest.mark.parametrize(
    ("cells", "facts"),
    [
        ((0, 0), {"kind": TableKind.TRADES, "others": {2: "№ сделки"}}),
        (("", ""), {"sections": {2: "Портфель"}}),
        (("", ""), {"sections": {2: "Портфель", 3: "Страница 2"}}),
        (("Оборот", "Икс"), {"positions": {"issue": 0, "quantity": 1, "name": 2}}),
    ],
)
def test_no_number_no_title_a_page_or_a_name_does_not_flag_a_row(cells, facts):
    table = report(*([A, 10, cell] for cell in cells), **facts)
    assert doubts(table, as_held=True) == {}


def test_a_sold_bond_is_flagged_only_as_a_holding():
    table = report([A, 10, "продано"])
    assert [list(doubts(table, as_held=held)) for held in (True, False)] == [[2], []]


def test_a_long_name_is_kept_whole():
    table = report([name := f"{'Облигации ' * 20}{A}", 10, ""])
    assert table.names(next(iter(table))) == (name,)


def test_a_settlement_code_moves_only_a_trade_date():
    rows = [A, 1, "T+2"], [A, 1, "T+2"], [A, 1, ""]
    table = report(*rows, others={2: "Икс"}, by_trade_day={2, 4})
    assert list(map(table.days_to_settle, table)) == [2, 0, 0]


def test_a_row_takes_no_day_from_a_title_that_has_none():
    days = RowDays(columns("Кол-во", "10"), None)
    assert (days.of([A, "10"]), days.taken) == (None, set())


@pytest.mark.parametrize("cell", [D1, "3.09.2018/", f"/{D1}"])
def test_a_day_is_read_without_the_stroke_of_a_missing_one(cell):
    days = RowDays(columns("Кол-во;Дата", f"10;{D1}"), None)
    assert days.of([A, "10", cell]) == cell.strip("/")


@pytest.mark.parametrize(
    "text",
    [
        f"ISIN;нет|Кол-во;5|ISIN;{A}|Кол-во;10|Икс;{B}",
        f"Икс;{A}|Кол-во;5|ISIN;{B}|Кол-во;10|ISIN;нет",
    ],
)
def test_cards_that_would_leave_out_an_issue_are_no_table(text):
    assert as_table(grid(text)) is None


@pytest.mark.parametrize("title", ["", "Портфель|"])
def test_a_card_may_end_with_its_issue(title):
    rows, _ = as_table(grid(f"{title}Кол-во;5|ISIN;{A}|Кол-во;10|ISIN;{B}"))
    assert [row for row in rows if row][-2:] == [["5", A], ["10", B]]


def test_issues_may_run_across_the_sheet_under_titles():
    rows, _ = as_table(grid(f"Отчёт|Портфель|Счёт 1|Бумага;{A};{B}|Кол-во;5;10"))
    assert rows[-2:] == [(A, "5"), (B, "10")]


@pytest.mark.parametrize(("count", "is_made"), [(5000, True), (5001, False)])
def test_only_a_short_sheet_is_made_into_a_table(count, is_made):
    rows = [["ISIN", A], ["Кол-во", "5"], *[[]] * (count - 2)]
    assert bool(as_table(rows)) == is_made


def surveyed(**sheets):
    grids = {name: grid(text) for name, text in sheets.items()}
    parts = [Columns(b, {}) for name in grids for b in find_blocks(name, grids[name])[0]]
    return survey(grids, parts), parts


def test_a_day_in_a_row_of_one_table_dates_no_other():
    around, _ = surveyed(a=f"ISIN;Кол-во;Икс|{A};10;на {D1}", b=f"ISIN;Кол-во|{B};5")
    assert (around.day, around.cover_day) == (None, None)


def test_the_first_row_of_a_bond_does_not_date_its_table():
    around, [part] = surveyed(a=f"Бумага;Кол-во|На {D1} {A};10|{B};5")
    assert around.day_of(part) is None


@pytest.mark.parametrize(("above", "day"), [(29, date(2018, 9, 3)), (30, None)])
def test_the_day_of_a_report_is_in_its_first_thirty_lines(above, day):
    top, table = f"{'Отчёт|' * above}Отчёт на {D1}", f"ISIN;Кол-во|{A};10"
    assert surveyed(a=top, b=table)[0].cover_day == day
    assert surveyed(a=f"{top}|{table}")[0].day == day


@pytest.mark.parametrize("choices", [{}, {"quantity": "B"}, {"accrued": "C"}])
def test_a_coupon_beside_the_accrued_is_a_term_though_a_column_is_chosen(choices):
    part = columns("Кол-во;НКД;Купон", "10;1,00;43,70", **choices)
    assert part.positions == {"issue": 0, "quantity": 1, "accrued": 2}


def test_the_day_of_maturity_dates_a_repayment():
    check(f"Кол-во;Погашение;Дата погашения|10;500;{D1}", "date=D")


@pytest.mark.parametrize(("length", "is_read"), [(150, True), (151, False)])
def test_a_paragraph_is_no_heading(length, is_read):
    assert bool(claim_of("Количество".ljust(length, "ъ"))) == is_read


def test_an_upper_tier_does_not_replace_a_known_heading():
    assert claim_of("Валюта", "Цена").role == "currency"
