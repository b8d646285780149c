"""The reader of brokers' and depositories' reports. Its modules, in the order to read them:

What words and cells say
    names       which cells name a bond
    contents    numbers, dates, currencies and totals
    assets      bonds, as against shares, funds and cash
    operations  purchases, sales and payments
    dating      the day that a title speaks of
    stems       the words by which headings are known
    roles       what a heading says of its column

Finding the tables
    sentences   a letter, with a sentence for each bond
    shapes      sheets that must first be made a table
    blocks      where the tables stand on a sheet
    ledgers     the paired rows of 1C
    journals    bonds that came and went, in two columns
    implied     the columns that a table only implies

Their columns
    titles      what the lines above a table say of it
    claims      the role that each column claims
    neighbours  what a column means beside the others
    arithmetic  what the figures prove
    faces       positions stated by their face value
    proofs      which column is the quantity
    sums        which sums of money are stated
    columns     which column is which, and so what kind of table it is

The table that is taken
    surroundings  what the rest of the report says of it
    joining     which blocks make one table
    groups      rows that belong together
    asides      rows that are about no position
    row_days    the day of each row
    table       what the reports are given
    assembly    puts it together from its parts
    days        balances of several days
    remarks     words in a row that forbid counting it
    account     the reading in words
    choosing    which of a report's tables answers the question
"""

from xlbond.inputs.reader.choosing import AMOUNTS, HELD, Want, read_range, read_report
from xlbond.inputs.reader.columns import ChoiceError, Choices, TableKind, read_choices
from xlbond.inputs.reader.operations import Operation
from xlbond.inputs.reader.table import ReportTable

__all__ = [
    "AMOUNTS",
    "HELD",
    "ChoiceError",
    "Choices",
    "Operation",
    "ReportTable",
    "TableKind",
    "Want",
    "read_choices",
    "read_range",
    "read_report",
]
