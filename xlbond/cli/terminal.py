"""What the commands share: options, progress, printed values and exit statuses."""

import io
import sys
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from xlbond.cli.russian import click_in_russian, in_russian, translated
from xlbond.core.basics.errors import BadInputError, BondError, Text
from xlbond.storage import unexpected
from xlbond.texts import language, say

T = TypeVar("T")

DONE, SOME_FAILED, UNUSABLE = 0, 1, 2

PATH = click.Path(path_type=Path, readable=False)
SHEET_HELP = "The sheet to read, if several could be meant."

_WORTH_A_BAR = 1000


class Program(click.Group):
    """Gives a reason and status 2 in place of any traceback."""

    def main(self, *args: Any, **settings: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # A redirected Windows console is not UTF-8.
        if language() == "en":
            return super().main(*args, **settings)
        with click_in_russian():
            return click.Group.main(translated(self, in_russian), *args, **settings)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except BondError as error:
            refusal = error
        except Exception:
            refusal = unexpected(" ".join(sys.argv))
        click.echo(f"xlbond: {say(refusal)}", err=True)
        sys.exit(UNUSABLE)


def finish(problems: int) -> NoReturn:
    sys.exit(SOME_FAILED if problems else DONE)


def check_not_input(output: Path, source: Path) -> None:
    if output.exists() and source.exists() and output.samefile(source):
        raise BadInputError("{path} is the input; give the result another name", path=output)


def show_progress(items: Iterable[T], doing: Text, total: int | None = None) -> Iterable[T]:
    """A bar on a terminal. In a log, one line for each long stage."""
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    total = len(items) if isinstance(items, list) else total
    if not console.is_terminal and (total or 0) < _WORTH_A_BAR:
        return items
    return track(items, say(doing), total, console=console, transient=console.is_terminal)


def printed(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        text = f"{value:.15g}"
        has_one_decimal = text[-2:-1] == "."  # Money is shown as 181.20, and not as 181.2.
        return f"{text}0" if has_one_decimal else text
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def aligned(rows: list[list[str]], widest: int = sys.maxsize) -> list[str]:
    """A cell longer than `widest` pushes only its own row aside."""
    widths = [
        max((len(cell) for cell in column if len(cell) <= widest), default=0)
        for column in zip(*rows, strict=True)
    ]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
