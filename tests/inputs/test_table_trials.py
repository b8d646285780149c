"""Each trial of a report gives its answer, or is refused where its answer line says so."""

import pytest

from tests.trials import table_trial
from tests.trials.cases import FOLDER, Outcome, cases_in


@pytest.fixture(scope="module")
def stocked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trials")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XLBOND_HOME", str(folder / "home"))
        table_trial.stock(folder)
    return folder / "home"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("tables/*.txt")), ids=lambda path: path.stem)
def test_a_report_is_read_rightly_or_refused_as_marked(path, stocked, tmp_path, monkeypatch):
    monkeypatch.setenv("XLBOND_HOME", str(stocked))
    faults = []
    for case in cases_in(path):
        outcome, said = table_trial.judge(case, tmp_path)
        if outcome is not (Outcome.REFUSED if "refused" in case.answer else Outcome.READ):
            faults.append(f"{case.place} is {outcome}: {said}")
    assert faults == []
