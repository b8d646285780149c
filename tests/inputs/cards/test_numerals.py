"""Numbers in words."""

import pytest

from xlbond.core import BondError
from xlbond.inputs.cards.numerals import in_figures

ALONE = {
    "один": "один",
    "один год": "1 год",
    "один купонный период": "1 купонный период",
    "на одну облигацию": "на одну облигацию",
    "одна тысяча рублей": "1000 рублей",
    "два купона": "2 купона",
    "девятнадцать дней": "19 дней",
    "двадцать": "20",
    "двадцать один день": "21 день",
    "двадцать девять": "29",
    "девяносто один день": "91 день",
    "сто": "100",
    "сто двадцать": "120",
    "сто восемьдесят два дня": "182 дня",
    "девятьсот девяносто девять": "999",
    "две тысячи сто восемьдесят четыре": "2184",
    "пять миллионов двести тысяч": "5200000",
    "три миллиарда": "3000000000",
    "тысяча рублей": "1000 рублей",
    "5 миллионов": "5 миллионов",
    "полтора года": "1,5 года",
    "с первого по четвёртый": "с 1º по 4º",
    "тридцать шестой купон": "36º купон",
    "сотый": "100º",
    "one year": "1 year",
    "twenty coupons": "20 coupons",
    "first coupon": "1º coupon",
    "36-й": "36º",
    "с 12-м купоном": "12º купоном",
    "из 5-ти": "из 5",
}
APART = {
    "два три": "2 3",
    "десять один": "10 один",
    "девятнадцать два": "19 2",
    "двадцать десять": "20 10",
    "сто сто": "100 100",
    "двадцатый второй": "20º 2º",
    "первые два": "первые 2",
}
BESIDE = {
    "12 (Двенадцать) купонов": "12 купонов",
    "1 000 (Одна тысяча) рублей": "1 000 рублей",
    "1 000 (тысяча)": "1 000",
    "1 000 (Одна тысяча рублей)": "1 000 рублей",
    "1 000 руб. (одна тысяча рублей)": "1 000 руб.",
    "1 092-й (Одна тысяча девяносто второй) день": "1 092º день",
    "91 (девяносто один день)": "91 день",
    "2 500 000 (два миллиона пятьсот тысяч)": "2 500 000",
    "16,5% (шестнадцать целых пять десятых процента)": "16,5%",
    "16,25 (шестнадцать целых и двадцать пять сотых)": "16,25",
    "0,125 (ноль целых сто двадцать пять тысячных)": "0,125",
    "16,00 (шестнадцать целых ноль сотых)": "16,00",
}
NO_NUMBER = [
    "12 (ежеквартально)",
    "91 (день)",
    "12 ( )",
    "12 (целых)",
    "12 (почти целых ноль сотых)",
    "12 (ноль целых много сотых)",
    "12 (ноль целых ноль долей)",
]


@pytest.mark.parametrize(("words", "figures"), ALONE.items())
def test_a_number_in_words_becomes_a_figure(words, figures):
    assert in_figures(words) == figures


@pytest.mark.parametrize(("words", "figures"), APART.items())
def test_numerals_that_make_no_one_number_are_not_added_up(words, figures):
    assert in_figures(words) == figures


@pytest.mark.parametrize(("words", "figures"), BESIDE.items())
def test_words_that_repeat_a_figure_are_dropped_and_their_unit_is_kept(words, figures):
    assert in_figures(words) == figures


@pytest.mark.parametrize("words", NO_NUMBER)
def test_brackets_that_hold_no_number_stay(words):
    assert in_figures(words) == words


@pytest.mark.parametrize(
    ("words", "number"),
    [("12 (двадцать)", "20"), ("16,5 (шестнадцать целых пять сотых)", "16.05"), ("1 (ноль)", "0")],
)
def test_words_that_contradict_their_figure_are_refused(words, number):
    with pytest.raises(BondError, match=f"its words say {number};"):
        in_figures(words)
