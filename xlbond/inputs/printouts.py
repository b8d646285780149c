"""A text whose columns are kept apart by spaces or by drawn lines, as a printer gives it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from xlbond.inputs.cells import Grid

_FEW = 5
_BAR = "|│┃║¦"
_RULE = re.compile(rf"[\s+:{_BAR}]*[-=_─-╿]{{3}}[-=_+:\s{_BAR}─-╿]*")
_RULER = re.compile(r" *-{3,}(?: -+){2,} *")
"""A database client underlines each column, and leaves only one space between them."""
_DELIMITED = re.compile(
    r"\t|;.|[^\d\s],\S|,[^\d\s]|,  |^(?!.*(?:  |: | [-–—] |[|│])).*, ?-?\d+(?:\.\d+)?(?:,|$)"
)
_FIGURE = re.compile(r"[-+(]?\d[\d\s.,]*\)?|[A-Z]{2}[A-Z\d]{9}\d")


@dataclass(frozen=True)
class _Piece:
    start: int
    end: int
    text: str

    def overlap(self, other: "_Piece") -> int:
        """Below zero, the gap between the two."""
        return min(self.end, other.end) - max(self.start, other.start)


def read_printout(text: str) -> Grid | None:
    """A row for each line; None if the text is rather a CSV. A sentence stays one cell."""
    lines = [line.replace("!", "|") if line.count("!") > 1 else line for line in text.splitlines()]
    is_ruled = any(map(_RULE.fullmatch, lines))
    ruler = next(filter(_RULER.fullmatch, lines), "")
    pieces = [[] if _RULE.fullmatch(line) else _pieces(line, ruler) for line in lines]
    laid_out = sum(len(line) > 1 for line in pieces)
    delimited = sum(bool(_DELIMITED.search(line)) for line in lines)
    if (delimited and laid_out <= delimited) or (not is_ruled and "|" in text):
        return None
    return [row for table in _tables(pieces) for row in _rows(table)]


def _pieces(line: str, ruler: str) -> list[_Piece]:
    columns = _found("-+", ruler, 0)
    cut = [replace(column, text=line[column.start : column.end].strip()) for column in columns]
    if cut and all(piece.text for piece in cut) and _words(cut) == line.split():
        return cut
    is_barred = re.search(f"[{_BAR}]", line)
    return _found(f"[^{_BAR}]+" if is_barred else r"\S+(?: \S+)*", line.rstrip(), _indent(line))


def _words(pieces: list[_Piece]) -> list[str]:
    return " ".join(piece.text for piece in pieces).split()


def _indent(line: str) -> int:
    margin = re.match(rf" *[{_BAR}]", line)
    return margin.end() if margin else 0


def _found(pattern: str, line: str, start: int) -> list[_Piece]:
    return [_Piece(*m.span(), m[0].strip()) for m in re.compile(pattern).finditer(line, start)]


def _has_figures(line: list[_Piece]) -> bool:
    return any(_FIGURE.fullmatch(piece.text) for piece in line)


def _tables(lines: list[list[_Piece]]) -> Iterator[list[list[_Piece]]]:
    """Each table has columns of its own. It begins where headings follow figures."""
    start, follows_figures = 0, False
    for number, line in enumerate(lines):
        if len(line) > 1:
            if follows_figures and not _has_figures(line):
                yield lines[start:number]
                start = number
            follows_figures = _has_figures(line)
    yield lines[start:]


def _rows(lines: list[list[_Piece]]) -> Iterator[list[str]]:
    """The fullest lines go by the order of their cells, and show where the others' belong."""
    width = max(map(len, lines))
    columns = [
        _Piece(min(piece.start for piece in pieces), max(piece.end for piece in pieces), "")
        for pieces in zip(*(line for line in lines if len(line) == width), strict=True)
    ]
    is_aligned = all(left.end <= right.start for left, right in pairwise(columns))
    for line in lines:
        if len(line) in (1, width):
            yield [piece.text for piece in line]
        elif is_aligned:
            yield _placed(line, columns)
        else:
            yield [" ".join(piece.text for piece in line)]


def _placed(line: list[_Piece], columns: list[_Piece]) -> list[str]:
    """A heading over several columns stands in the first. Two figures are never made one."""
    cells: list[list[str]] = [[] for _ in columns]
    for piece in line:
        under = [at for at, column in enumerate(columns) if piece.overlap(column) > 0]
        nearest = max(range(len(columns)), key=lambda at: piece.overlap(columns[at]))
        if len(under) > 1 and _FIGURE.fullmatch(piece.text):
            cells[under[0]].append(piece.text.replace(" ", " / "))
        else:
            cells[under[0] if under else nearest].append(piece.text)
    return [" / ".join(filter(None, texts)) for texts in cells]


def dos_text(data: bytes) -> str | None:
    """The text, if its bytes are rather the letters of a DOS program than those of Windows."""
    dos = sum(map(data.count, "вдекмноп".encode("cp866")))
    windows = sum(map(data.count, "туфхчыья".encode("cp1251")))
    is_utf8 = data.startswith(b"\xef\xbb\xbf") or "\ufffd" not in data.decode("utf-8", "replace")
    return data.decode("cp866") if dos > windows + _FEW and not is_utf8 and 0 not in data else None
