"""From a user's files or DataFrames, by way of a layout, to a clean panel."""

from collections.abc import Iterable
from dataclasses import replace

from eulerbounds import progress
from eulerbounds.errors import listed
from eulerbounds.notices import Notice, with_notices
from eulerbounds.surveys.assembly.assemble import assemble
from eulerbounds.surveys.assembly.inputs import fingerprints, shared_folder
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.assembly.reading import short_names
from eulerbounds.surveys.checks.doubts import doubts
from eulerbounds.surveys.checks.waves import by_wave, uneven_losses
from eulerbounds.surveys.cleaning.formulas import described
from eulerbounds.surveys.cleaning.rows import clean_rows
from eulerbounds.surveys.layouts import Layout, LayoutLike, resolve_layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.panel import FILES, Panel
from eulerbounds.surveys.values import wanted


def load_panel(source: Survey, layout: LayoutLike = "default", couple: bool = False) -> Panel:
    """The layout's `couple` is read only on request, so that no other study needs its columns."""
    given = resolve_layout(layout)
    ledger = Ledger()
    with progress.shown(), with_notices(lambda: uneven_losses(ledger.tallies)):
        cells, layout, files, is_marked = assemble(source, wanted.narrowed(given, couple), ledger)
        progress.say("Checking the households' rows")
        with with_notices(lambda: cells.table.notices):
            rows, gaps, ids = clean_rows(cells, layout, ledger)
            waves, on_waves = by_wave(rows, layout, ledger)
            notices = [*cells.table.notices, *doubts(rows, cells, ids, layout), *on_waves]
    used = {role: parts for role, parts in wanted.sources(layout).items() if role in rows}
    columns, labels = described(cells, used, layout)
    if len(files) > 1:
        columns[FILES] = f"{listed(short_names(files), 8)} ({len(files)} in all)"
    return Panel(
        rows,
        measures=tuple(layout.consumption),
        wave_gaps=gaps,
        trim=layout.trim,
        drops=tuple(ledger.drops),
        notices=tuple(_completed(notices, layout, shared_folder(source))),
        columns=columns,
        labels=labels,
        controls={name: control.effect for name, control in layout.controls.items()},
        cross_sections=layout.cross_sections,
        waves=waves,
        is_marked=is_marked,
        layout=given.model_dump(mode="json"),
        inputs=fingerprints(source, layout, cells.table.frame.columns),
    )


def _completed(notices: Iterable[Notice], layout: Layout, folder: str) -> Iterable[Notice]:
    """With the roles of their columns. As results are shared, files lose the user's `folder`."""
    for notice in notices:
        values = {
            key: value.replace(folder, "") if isinstance(value, str) else value
            for key, value in notice.values.items()
        }
        if roles := wanted.roles_of(values.get("asked_as"), layout):
            values["roles"] = roles
        yield replace(notice, values=values)
