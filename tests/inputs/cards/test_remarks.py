"""Descriptions, denials and general rules."""

import pytest

from tests.inputs.cards.cases import RATED, cases, check
from xlbond.core import BondError
from xlbond.inputs.cards import remarks
from xlbond.inputs.cards.draft import Draft
from xlbond.inputs.cards.layout import Line
from xlbond.inputs.cards.phrase import clauses_of, phrase_of

LINE = Line(1, ["Вид", "облигации"])


def verdicts(yes, no):
    """The texts, parted by "|", for which a question's answer is yes, and those for no."""
    table = [(text.strip(), texts is yes) for texts in (yes, no) for text in texts.split("|")]
    return pytest.mark.parametrize(("text", "answer"), table)


def said(draft, name):
    return " ".join(each.value for each in draft.part.all(name))


@verdicts("по данным НРД | БО-01 | по закону | НРД, БО-01, по закону", "по ставке | не всегда | 5")
def test_a_harmless_remark_has_no_term_qualifier_or_figure(text, answer):
    assert remarks.is_harmless(text) is answer


@verdicts(
    "с 15.01.2026 | по 20 мая | на весь срок | плюс премия | до оферты",
    "проверено 15.01.2026 | годовых",
)
def test_a_comment_qualifies_a_term_by_a_time_or_a_qualifier(text, answer):
    assert remarks.qualifies(text) is answer


@pytest.mark.parametrize("text", ["по данным НРД", "второй год", "первая часть", "остаток"])
def test_a_remark_that_only_names_its_row_is_listed(text):
    remarks.pass_over_remark(draft := Draft(), text)
    assert draft.unused == [f"'{text}'"]


def test_any_other_remark_beside_a_row_is_refused():
    with pytest.raises(BondError, match="may bear on a figure"):
        remarks.pass_over_remark(Draft(), "после оферты")


@pytest.mark.parametrize(("cell", "tags"), [("«Вечный» колл", ["call"]), (5, ["NUMBER"])])
def test_a_name_in_quotes_describes_nothing(cell, tags):
    assert remarks.described(cell).tags == tags


@pytest.mark.parametrize(
    ("text", "promised"),
    [
        ("с амортизацией", "repayments"),
        ("без амортизации", ""),
        ("амортизация отсутствует", ""),
        ("без индексации", ""),
        ("флоатер", "index"),
        ("оферта 14.01.2026", "put"),
        ("колл через 2 года", "call"),
        ("с офертой", ""),
        ("рейтинг повышен", ""),
        ("купонные", ""),
    ],
)
def test_a_description_promises_the_features_that_it_names(text, promised):
    remarks.check_description(draft := Draft(), LINE, phrase_of(text))
    assert said(draft, "promised") == promised


@pytest.mark.parametrize("text", ["бессрочные", "ставка повышается"])
def test_a_description_of_what_cannot_be_calculated_is_refused(text):
    with pytest.raises(BondError, match="'облигации' may bear on a figure"):
        remarks.check_description(Draft(), Line(1, ["Вид", "любой", "облигации"]), phrase_of(text))


@pytest.mark.parametrize(
    ("text", "currencies"),
    [
        ("сектор юани", ["CNY"]),
        ("тип: БО-01 в юанях", ["CNY"]),
        ("тип: в рублях", []),
        ("счёт депо в юанях", []),
    ],
)
def test_the_currency_of_a_kind_of_bond_is_noted(text, currencies):
    remarks.check_description(draft := Draft(), LINE, phrase_of(text))
    assert draft.currencies == [(LINE, "Вид", currency) for currency in currencies]


@verdicts(
    "не предусмотрено | без амортизации | досрочно нет |"
    "без амортизации, частичного досрочного погашения, оферты, колла и индексации",
    "оферта | нет до оферты | не установлена | не выплачивается",
)
def test_a_denial_says_no_and_nothing_else(text, answer):
    assert remarks.is_denial(phrase_of(text)) is answer


@pytest.mark.parametrize(
    ("text", "absent"),
    [
        ("амортизация и оферта", "repayments put"),
        ("досрочно по усмотрению эмитента", "call"),
        ("частично досрочно по усмотрению эмитента", "repayments"),
        ("досрочно по требованию", ""),
        ("выкуп эмитентом", ""),
    ],
)
def test_a_denial_is_of_the_features_that_it_names(text, absent):
    remarks.deny(draft := Draft(), LINE, phrase_of(text))
    assert said(draft, "absent") == absent


@verdicts(
    "Оферта | Оферта по купону | Порядок",
    "Купон при дефолте | Условия купона | Без индексации | Округление",
)
def test_a_feature_may_be_denied_and_a_term_may_not(text, answer):
    assert remarks.is_deniable(phrase_of(text)) is answer


def is_dropped(text):
    label, value = text.split(":")
    return remarks.drop_conventions(phrase_of(label), clauses_of(phrase_of(value).tokens))


@verdicts(
    """Выходные: следующий рабочий день | Перенос: первый рабочий | Перенос: на 1 рабочий день |
    Выходные: следующий рабочий день без начисления | Выходные: следующий рабочий день без доплаты
    | Выплата: перенос на следующий рабочий день""",
    """Выходные: следующий день | Выплата: следующий рабочий день | Перенос: рабочий день |
    Перенос: на 2 рабочих дня | Перенос: следующий или предыдущий рабочий день |
    Business day convention: modified following | Перенос: следующий рабочий день с начислением |
    Перенос: следующий рабочий день с дополнительной доплатой""",
)
def test_only_a_move_to_the_next_working_day_without_interest_is_general(text, answer):
    assert is_dropped(text) is answer


@verdicts(
    "Округление: до копейки | Округление: до 1 коп. | Округление: до 0,01 (копейки)",
    """Округление: до 10 коп. | Округление: до 1 или 10 коп. | Округление: до копейки вниз |
    Округление: до копейки каждый день | Округление: до целых""",
)
def test_only_rounding_once_to_the_kopeck_is_general(text, answer):
    assert is_dropped(text) is answer


@verdicts(
    "Фиксация списка: рабочий день до выплаты | Фиксация списка: за 1 рабочий день до выплаты",
    """Фиксация списка: за 1 день до выплаты | Фиксация списка: рабочий день выплаты |
    Фиксация ставки: рабочий день до выплаты | Выплата: рабочий день до срока |
    Фиксация списка: за 3 рабочих дня до выплаты""",
)
def test_only_a_record_date_on_the_working_eve_is_general(text, answer):
    assert is_dropped(text) is answer


@verdicts(
    """Округление: до копейки для 1-го купона | Округление: до копейки, 2-й знак |
    Округление: до копейки за 1 день""",
    """Округление: до копейки для 2-го купона | Округление: до копейки за 2 дня |
    Округление: до копейки 18% | Округление: до копейки при оферте |
    Округление: до копейки за 1 день или 2 дня | Округление: копейки 1-го купона, копейки 5%""",
)
def test_a_term_within_a_general_rule_is_kept(text, answer):
    assert is_dropped(text) is answer


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("18%, с точностью до копейки", "18%"),
        ("18%, вниз, с точностью до копейки", "18% вниз"),
        ("начало следующего периода", "начало следующего периода"),
        ("18%; начало следующего периода", "18%"),
        ("18%; начало 1-го периода", "18%"),
        ("18%; окончание последнего периода", "18%"),
        ("18%; для 1-го периода", "18% 1º периода"),
        ("18%; начало раньше", "18% начало раньше"),
        ("18%; выбор формы не предусмотрен", "18%"),
        ("18%; купон не выплачивается", "18% купон не выплачивается"),
        ("18%; владельцы купон не выбирают", "18%"),
    ],
)
def test_a_further_sentence_that_only_explains_is_dropped(text, kept):
    clauses = clauses_of(phrase_of(text).tokens)
    assert not remarks.drop_conventions(phrase_of("Купон"), clauses)
    assert " ".join(clause.text for clause in clauses if clause.tokens) == kept


@pytest.mark.parametrize(
    ("cell", "answer"),
    [("оферта", True), ("проверено", False), ("оферта" * 400, False)],
    ids=range(3),
)
def test_a_note_reads_like_a_term_when_it_names_one(cell, answer):
    assert remarks.reads_like_a_term(cell) is answer


@verdicts(
    "доходность 12,5% | по данным брокера | рейтинг не присвоен",
    "по данным | доходность купона | 12,5% доходность | без налога",
)
def test_an_aside_is_of_another_matter_from_its_first_word_or_has_no_figure(text, answer):
    assert remarks.is_aside(phrase_of(text)) is answer


@verdicts("18% | 15.01.2026", "это | 18% годовых")
def test_a_second_value_has_figures_alone(text, answer):
    assert remarks.has_only_figures(text) is answer


@cases(
    RATED,
    """
    Вид облигаций | с амортизацией долга => ! needs details
    Вид облигаций | в юанях => ! CNY
    Оферта | нет // put after coupon | 4 => ! says otherwise
""",
)
def test_a_card_must_agree_with_its_descriptions_and_denials(case):
    check(case)
