"""Term cards: an issue as a range of labels, values and tables.

A card is read in three steps, which `reading` walks:

1. `layout` and `headers` find its lines and tables.
2. Each is read into a `draft`. `values` reads what follows a label of xlbond's own. Any other line
   is cut into `tokens`; `subjects` says what each clause is about, and `wording` hands it to that
   subject's reader: `particulars`, `coupons`, `repayments` or `offers`. A reader takes what it
   understands from the `phrase`, and whatever is left refuses the line.
3. `settling` derives the terms that take several lines to state: the `schedule`, then the
   `options`, the repayments and the `rates`. `cross_checks` holds other lines against the result.
"""

from xlbond.inputs.cards.headers import table_headed_by
from xlbond.inputs.cards.layout import is_card
from xlbond.inputs.cards.reading import read_card
from xlbond.inputs.cards.writing import card_cell, write_card

__all__ = ["card_cell", "is_card", "read_card", "table_headed_by", "write_card"]
