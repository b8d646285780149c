"""A report may be in the code page of DOS. Any other file of text is never taken to be."""

from xlbond.inputs.files import parse_sheets

SAVED = "Ведомость по депо;5\nНаименование;7\n".encode("cp866")


def test_a_report_from_a_dos_program_keeps_its_letters():
    assert parse_sheets(SAVED, markup=True)[""][0][0] == "Ведомость по депо"


def test_the_same_bytes_in_another_file_are_those_of_windows():
    assert parse_sheets(SAVED)[""][1][0] == "Наименование".encode("cp866").decode("cp1251").strip()
