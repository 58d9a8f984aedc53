"""Whether a file says of itself that it is synthetic, as all that we simulate does."""

from contextlib import suppress

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.formats.labelled import names
from eulerbounds.surveys.formats.table import Table
from eulerbounds.synthetic import MARK

((COLUMN, VALUE),) = MARK.items()


def may_be_the_mark(name: str) -> bool:
    return name.lower() == COLUMN


def is_marked(table: Table) -> bool:
    """A real survey may have a column `source` of its own, with anything in it."""
    for name in filter(may_be_the_mark, [*table.aside, *table.frame]):
        with suppress(InputError):
            if VALUE in names(Column.of(table, name)).categories:
                return True
    return False
