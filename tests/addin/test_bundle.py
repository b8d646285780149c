"""What a bundle holds and refuses, on any system. Its whole life is tested under Wine."""

import sys
import zipfile
from pathlib import PurePosixPath

import pytest

from tests.support.examples import ROOT
from xlbond.bundle import setup
from xlbond.bundle.checksums import copy_checked
from xlbond.bundle.packing import pack
from xlbond.bundle.parts import LIBRARY, files_of, interpreter, needed_by
from xlbond.core import BadInputError


@pytest.fixture
def extracted(tmp_path):
    (tmp_path / "os.py").write_text("whole")
    pack({PurePosixPath("Lib/os.py"): tmp_path / "os.py"}, tmp_path / "bundle.zip")
    with zipfile.ZipFile(tmp_path / "bundle.zip") as archive:
        archive.extractall(tmp_path / "out")
    return tmp_path / "out"


@pytest.fixture
def addin(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "local"))
    monkeypatch.setattr(setup, "startup_path", lambda: tmp_path / "xlbond.xlam")
    monkeypatch.setattr(setup, "user_folder", lambda: tmp_path / "data")
    (tmp_path / "xlbond.xlam").write_text("previous")
    return tmp_path / "xlbond.xlam"


@pytest.mark.skipif(sys.platform == "win32", reason="there it would pack")
def test_a_bundle_is_refused_off_windows(cli, tmp_path):
    result = cli("bundle", "-o", tmp_path / "xlbond.zip")
    assert (result.exit_code, "run this on Windows" in result.output) == (2, True)
    assert not (tmp_path / "xlbond.zip").exists()


def test_a_bundle_must_be_named_as_a_zip(cli, tmp_path):
    assert "must end in .zip" in cli("bundle", "-o", tmp_path / "xlbond.exe").output


def test_only_what_xlbond_needs_is_taken_from_the_environment():
    needed = {distribution.name.lower(): distribution for distribution in needed_by("xlbond")}
    assert {"xlwings", "httpx", "httpcore", "h11"} <= needed.keys()
    assert needed.keys().isdisjoint({"numpy", "pandas", "pytest", "hypothesis", "pip"})
    names = {place.name for place in files_of(needed["httpx"])}
    assert ("METADATA" in names, "RECORD" in names, "httpx" in names) == (True, False, False)


def test_a_python_that_cannot_be_moved_is_refused(tmp_path):
    for name in ("python.exe", "pythonw.exe", f"{LIBRARY}.dll", "Lib/os.py", "DLLs/_ssl.pyd"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "Lib/site-packages").mkdir()
    (tmp_path / "Lib/site-packages/numpy.py").touch()
    assert len(interpreter(tmp_path)) == 5
    (tmp_path / "conda-meta").mkdir()
    with pytest.raises(BadInputError, match="cannot be moved"):
        interpreter(tmp_path)


def test_the_scripts_are_ascii_and_the_readme_is_in_both_languages(extracted):
    assert [path.read_bytes().isascii() for path in extracted.glob("*.cmd")] == [True, True]
    readme = (extracted / "README.txt").read_text("utf-8-sig")
    assert ("Закройте Excel" in readme, "Close Excel" in readme) == (True, True)


def test_the_self_check_lies_beside_the_scripts_and_the_readme_names_it(extracted):
    ours = (ROOT / "workbooks" / "self-check.xlsx").read_bytes()
    assert (extracted / "self-check.xlsx").read_bytes() == ours
    assert (extracted / "README.txt").read_text("utf-8-sig").count("self-check.xlsx") == 2


def test_only_the_listed_files_are_installed(extracted, tmp_path):
    (extracted / "python/Lib/stray.py").touch()
    copy_checked(extracted / "python", tmp_path / "copy")
    assert [path.name for path in (tmp_path / "copy/Lib").iterdir()] == ["os.py"]


@pytest.mark.parametrize("name", ["Lib/os.py", "SHA256SUMS"])
@pytest.mark.parametrize("damage", [lambda path: path.unlink(), lambda path: path.write_text("")])
def test_a_damaged_bundle_is_named_and_changes_nothing(extracted, addin, name, damage):
    damage(extracted / "python" / name)
    with pytest.raises(BadInputError, match=f"{name[-5:]} is missing or damaged"):
        setup.install(extracted / "python")
    assert (addin.read_text(), list(setup.program_folder().iterdir())) == ("previous", [])


def test_a_python_that_does_not_start_changes_nothing(extracted, addin):
    with pytest.raises(BadInputError, match="does not run"):
        setup.install(extracted / "python")
    assert (addin.read_text(), list(setup.program_folder().iterdir())) == ("previous", [])


def test_two_set_ups_do_not_run_at_once(addin):
    with setup.undisturbed(), pytest.raises(BadInputError, match="another"), setup.undisturbed():
        pass


def test_removal_from_the_zip_deletes_even_a_broken_install(addin, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path / "roaming"))
    monkeypatch.setattr(setup.build, "startup_path", lambda: addin)
    (setup.program_folder() / "python/Lib").mkdir(parents=True)
    (tmp_path / "local/xlbond/catalogue").mkdir(parents=True)
    setup.remove()
    assert (addin.exists(), setup.program_folder().exists()) == (False, False)
    assert (tmp_path / "local/xlbond/catalogue").exists()
    setup.remove()  # With nothing installed, there is nothing to refuse.


def test_removal_is_refused_while_it_would_delete_the_catalogue(addin, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path / "roaming"))
    monkeypatch.setattr(setup.build, "startup_path", lambda: addin)
    catalogue = setup.program_folder() / "catalogue"
    catalogue.mkdir(parents=True)
    monkeypatch.setenv("XLBOND_HOME", str(catalogue))
    with pytest.raises(BadInputError, match="move it"):
        setup.remove()
    assert (addin.exists(), catalogue.exists()) == (True, True)
