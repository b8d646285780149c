"""A floater's index, its spread, and the day on which the index is taken."""

from tests.inputs.cards.cases import BOND, RATED, cases, check

KEY = "index | key rate"
FLOATER = f"{BOND} // {KEY} // spread | 2"


@cases(
    BOND,
    f"""
    Купон | КС + 2,5% => {KEY} // spread | 2,5
    Купон | RUONIA + 130 б.п. => index | ruonia // spread | 1,3%
    Купон | КС минус 2% => {KEY} // spread | -2
    Купон | КС + 14,99 => {KEY} // spread | 14,99
    Купон | КС + 15 => ! not understood
    Купон | КС + 15% => {KEY} // spread | 15
    Купон | 2% над КС => {KEY} // spread | 2
    Купон | сумма КС и 2% => {KEY} // spread | 2
    Купон | КС + 2% зюзя => ! not understood
    Купон | КС + 2% (сейчас КС 16%) => {KEY} // spread | 2 ~ not used: '16%'
    Купон | КС + спред => ! needs details
    Купон | КС + премия => ! needs details
    Купон | КС, плюс => {KEY}
    Купон | плавающий => ! needs details
    Купон | плавающий зюзя // Формула | КС + 2% => {KEY} // spread | 2
    Купон | КС 16% => ! needs details
    Значение базовой ставки | 16% // Купон | КС + 2% => {KEY} // spread | 2
    Купон | база, 16% => rate | 16
    Купон | 1 купон по КС 16%, далее КС + 2% => {KEY} // spread | 2 // coupon | rate // 1 | 16
    Базовая ставка 1 купона | 16% => coupon | rate // 1 | 16
    Ставка 5-12 купонов | КС // spread | 2 => ! give the rates of the others
    Ставка 1-12 купонов | КС, спред 2% => {KEY} // spread | 2
    Купон | КС // Надбавка к ставке | 2 => {KEY} // spread | 2
    Купон | КС // Премия | 2% => {KEY} // spread | 2
    Купон | КС // Премия, % | 2 => {KEY} // spread | 2
    Купон | КС // Премия в | 2 => ! not understood
    Премия к КС | 2% // call date | 14.01.2026 => {KEY} // spread | 2 // call date | 14.01.2026
    Премия | 2% // call date | 14.01.2026 => call premium | 2% // call date | 14.01.2026
""",
)
def test_an_index_and_its_spread(case):
    check(case)


@cases(
    FLOATER,
    """
    Купон | КС, лаг 5 дней => lookback | 5
    Купон | КС, лаг 5 => lookback | 5
    Купон | КС, 5 дней лаг => lookback | 5
    Купон | КС T-5 рд => lookback | 5 wd
    Купон | КС, без лага => lookback | 0
    Лаг ставки | нет => lookback | 0
    Лаг ставки | 5 => lookback | 5
    Лаг, рабочих дней | 5 => lookback | 5 wd
    Лаг ставки | 5 рабочих дней => lookback | 5 wd
    Купон | КС за 5 дней до даты начисления => lookback | 5
    Купон | КС на 5-й день до даты начисления => lookback | 5
    Купон | КС на 5-й день, предшествующий дате начисления => lookback | 5
    Купон | КС ежедневно, лаг 5 дней, пересмотр => lookback | 5
    Купон | КС на каждый день, лаг 5 дней, пересмотр => lookback | 5
    Купон | КС за 5 дней до начала периода => index fixing | 5
    Купон | эмитент берет КС за 5 дней до начала периода => index fixing | 5
    Купон | КС за 5 дней до купонного периода => index fixing | 5
    Купон | КС за 5 дней до окончания предыдущего периода => index fixing | 5
    Купон | КС за 5 дней до окончания предшествующего периода => index fixing | 5
    Купон | КС на каждый период, лаг 5 дней => index fixing | 5
    Купон | КС устанавливается на период, лаг 5 дней => index fixing | 5
    Купон | КС устанавливается ежеквартально, лаг 5 дней => index fixing | 5
    Купон | КС, пересмотр, лаг 5 дней => index fixing | 5
    Купон | КС ежедневно за 5 дней до начала периода => ! not understood
    Купон | КС за 5 дней до окончания периода => ! not understood
    Купон | КС на дату выплаты => ! not understood
    Ставка купонов | за 5 дней до окончания периода => ! not understood
    Купон | КС на начало периода => index fixing | 0
    Купон | КС на начало периода // index fixing | 5 => index fixing | 5
    Купон | КС на дату размещения => ! how long before each period
    Купон | КС, пересмотр каждый период => ! how long before each period
    Купон | КС, пересмотр ежедневно =>
    Купон | текущая КС на день =>
    Пересмотр ставки | каждый период => ! how long before each period
    Дата определения ставки | начало периода => index fixing | 0
    Ставка купонов | начало периода =>
    Дата купона | начало периода =>
    Ставка 1-12 купонов | КС на начало периода => index fixing | 0
    Ставка 1-12 купонов | КС, пересмотр ежеквартально => ! how long before each period
    Ставка 1-12 купонов | КС с даты начала размещения =>
    Ставка 1-12 купонов | плавающая, определяется в начале периода =>
    Купон | КС ежедневно с начала периода =>
    Купон | КС с начала периода => index fixing | 0
    Купон | КС на каждый день с даты начала периода, лаг 5 дней => lookback | 5
    Купон | КС на начало периода, начисляется ежедневно => index fixing | 0
""",
)
def test_an_index_is_taken_daily_or_once_for_each_period(case):
    check(case)


@cases(
    RATED,
    """
    Ставка устанавливается | эмитентом за 5 дней до начала периода =>
    Ставка устанавливается | эмитентом за 5 дней до окончания предыдущего периода =>
    Лаг ставки | 5 дней => ! needs details
    Дата определения ставки | начало периода =>
    Пересмотр ставки | каждый период => ! not set yet
    Ставка купонов | 18%, пересмотр ежедневно => ! not set yet
    Купон | 18%, текущий => ! not understood
""",
)
def test_without_an_index_a_time_before_the_period_is_no_lag(case):
    check(case)


@cases(
    "based on | X",
    """
    Дата определения ставки | начало периода => index fixing | 0
""",
)
def test_the_index_may_be_in_the_issue_that_a_card_adds_to(case):
    check(case)
