"""The bonds that a command's inputs name and the catalogue lacks, and fetching them."""

from collections.abc import Iterable

from xlbond.catalog import Catalog
from xlbond.commands.declare import Context
from xlbond.core.basics.errors import Text
from xlbond.inputs.reader import ReportTable
from xlbond.inputs.reader.names import codes_in
from xlbond.inputs.words import fold, is_security_code


def unknown_isins(catalog: Catalog, inputs: Iterable[object]) -> list[str]:
    """Each input is a table with a column of issues, or the cell given for one issue."""
    cells = [c for i in inputs for c in (_bonds_in(i) if isinstance(i, ReportTable) else [i])]
    names = dict.fromkeys(cell.strip() for cell in cells if isinstance(cell, str))
    # A code with dashes may fold to the shape of an ISIN, but is no business of the exchange's.
    codes = dict.fromkeys(fold(name) for name in names if name.isalnum())
    return [c for c in codes if is_security_code(c) and not catalog.directory.matches(c)]


def _bonds_in(table: ReportTable) -> list[str]:
    """The first ISIN of each row, but not of one that is known to be a share."""
    rows = {table.names(record): record for record in table}
    found = (codes_in(" ".join(names)) for names, row in rows.items() if not table.other_asset(row))
    return [codes[0] for codes in found if codes]


def fetch_missing(context: Context, isins: list[str]) -> list[Text]:
    """Gives the reason for each failure."""
    from xlbond.sources.importing import import_isins
    from xlbond.sources.outcomes import Status

    return [
        Text("{where}: {cause}", where=outcome.subject, cause=detail)
        for outcome in import_isins(context.catalog, isins, progress=context.progress)
        if outcome.status is Status.FAILED
        for detail in outcome.details
    ]
