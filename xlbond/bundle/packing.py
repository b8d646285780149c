"""`xlbond bundle`: the zip."""

import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from xlbond import __version__
from xlbond.bundle.checksums import CHECKSUMS, checksum_line
from xlbond.bundle.parts import IMPORT_PATH, LIBRARY, Parts, parts
from xlbond.bundle.scripts import PYTHON_FOLDER, for_the_zip
from xlbond.core.basics.errors import BadInputError, Text
from xlbond.progress import Progress, silent
from xlbond.storage import replacing
from xlbond.texts import russian

_SELF_CHECK = "self-check.xlsx"


def make_bundle(output: Path, progress: Progress = silent) -> None:
    if output.suffix.lower() != ".zip":
        raise BadInputError("{path}: the name must end in .zip", path=output)
    if sys.platform != "win32":
        raise BadInputError(
            "a bundle is made from the running Python, so run this on Windows, with xlbond "
            "installed there by pip"
        )
    pack(parts(), output, progress)


def pack(files: Parts, output: Path, progress: Progress = silent) -> None:
    with replacing(output) as path, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for_the_user = {**for_the_zip(), "README.txt": _readme(), _SELF_CHECK: _self_check()}
        for name, data in for_the_user.items():
            archive.writestr(name, data)
        checksums = []
        for name, data in _python(files, progress):
            archive.writestr(f"{PYTHON_FOLDER}/{name}", data)
            checksums.append(f"{checksum_line(name, data)}\n")
        archive.writestr(f"{PYTHON_FOLDER}/{CHECKSUMS}", "".join(checksums))


def _python(files: Parts, progress: Progress) -> Iterator[tuple[str, bytes]]:
    yield f"{LIBRARY}._pth", "\r\n".join(IMPORT_PATH).encode()
    for place in progress(sorted(files), Text("Packing")):
        yield str(place), _read(files[place])


def _self_check() -> bytes:
    """A wheel has it beside this file, and a clone among its workbooks."""
    here = Path(__file__).parent
    installed, cloned = here / _SELF_CHECK, here.parents[1] / "workbooks" / _SELF_CHECK
    return _read(cloned if cloned.exists() and not installed.exists() else installed)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        raise BadInputError(
            "{path} cannot be read; install xlbond with pip into a new environment, and make "
            "the bundle there",
            path=path,
        ) from None


def _readme() -> bytes:
    steps = Text(
        "xlbond {version}\n\n"
        "1. Right-click the zip and choose Extract All.\n"
        "2. Close Excel.\n"
        "3. In the extracted folder, double-click Install.cmd. It installs or upgrades xlbond.\n"
        "4. Open self-check.xlsx and press Ctrl+Alt+F9. Every row must say OK.\n\n"
        "Uninstall.cmd removes it. The catalogue stays.",
        version=__version__,
    )
    both = f"{steps.render(russian().__getitem__)}\n\n\n{steps}\n"
    return both.replace("\n", "\r\n").encode("utf-8-sig")
