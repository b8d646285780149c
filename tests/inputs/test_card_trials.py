"""The cards of the trials, each against the answer that its writer gave."""

import pytest

from tests.trials.card_trial import judge
from tests.trials.cases import FOLDER, Outcome, cases_in

CASES = [case for path in sorted((FOLDER / "cards").glob("*.txt")) for case in cases_in(path)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.place)
def test_a_card_gives_its_writers_answer_unless_it_is_marked_as_refused(case):
    outcome, said = judge(case)
    assert outcome is (Outcome.REFUSED if "refused" in case.answer else Outcome.READ), said
