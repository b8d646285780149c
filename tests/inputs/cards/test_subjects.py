"""What a label or a clause is about."""

import pytest

from xlbond.inputs.cards.phrase import phrase_of
from xlbond.inputs.cards.subjects import subject_of_clause, subject_of_label


@pytest.mark.parametrize(
    ("label", "value", "subject"),
    [
        ("Рейтинг", "AA", "remark"),
        ("Погашение", "12.01.2028", "maturity"),
        ("Погашение", "по 25% в даты 9-12 купонов", "repayments"),
        ("Оферта", "после 4 купона", "put"),
        ("Оферта", "колл после 4 купона", "call"),
        ("Купон", "18%", "coupons"),
        ("Цвет", "синий", None),
    ],
)
def test_the_label_and_the_value_both_tell_the_subject(label, value, subject):
    assert subject_of_label(phrase_of(label), phrase_of(value)) == subject


@pytest.mark.parametrize(
    ("clause", "current", "subject"),
    [
        ("91 день", "maturity", "maturity"),
        ("ежеквартально", "maturity", "coupons"),
        ("ежеквартально", "repayments", "repayments"),
        ("ставка 18%", "put", "coupons"),
        ("оферта через 2 года", "coupons", "put"),
        ("500 штук", "nominal", "size"),
        ("500 штук", "coupons", "coupons"),
        ("ставка", "basis", "basis"),
        ("91 день", None, None),
    ],
)
def test_a_clause_keeps_the_subject_before_it_unless_it_names_another(clause, current, subject):
    assert subject_of_clause(phrase_of(clause), current) == subject
