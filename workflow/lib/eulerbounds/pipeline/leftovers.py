"""Results that the config no longer asks for. They are known by their records alone."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from eulerbounds.errors import listed
from eulerbounds.pipeline.records import Record, Records
from eulerbounds.pipeline.results import Results
from eulerbounds.sources import file_digest


class Leftovers(NamedTuple):
    outputs: list[Path]  # that are still as we wrote them
    with_them: list[Path]  # their steps' logs and settings, and last their records
    changed: list[Path]  # outputs that are no longer ours alone
    unrecorded: list[Path]  # in panels/, where a file may hold survey rows

    def remove(self, results: Results) -> None:
        files = [*self.outputs, *self.with_them]
        for file in files:
            file.unlink(missing_ok=True)
        for folder in sorted({file.parent for file in files}, reverse=True):
            results.remove_if_empty(folder)


def notice_of_other_panels(records: Records) -> str:
    results, names = records.results, set()
    for record in records.all():
        others = record.panels - results.panels.keys()
        if others and any(map(Path.exists, record.outputs)):
            names |= others
    if not names:
        return ""
    return (
        f"{results.folder}/ also holds results of panels that this config does not name: "
        f"{listed(sorted(names))}. They are kept, but a new report leaves them out. Add your "
        "--configfile to use them, or see `eulerbounds clean` to remove them."
    )


def leftovers(records: Records, wanted: Collection[str]) -> Leftovers:
    """`wanted` has the outputs of every step that the config has, whatever the target."""
    results, asked_for = records.results, set(map(Path, wanted))

    def is_left_over(record: Record) -> bool:
        named = record.panels <= results.panels.keys()
        return not named or not any(_is_among(file, asked_for) for file in record.outputs)

    left = []
    needed = {Path(file).resolve() for files in results.panels.values() for file in files}
    for record in records.all():
        if is_left_over(record):
            left.append(record)
        else:
            needed.update(file.resolve() for file in (*record.outputs, *record.side_files))

    def removable(files: Iterable[Path]) -> list[Path]:
        return [
            file for file in sorted({*files}) if file.is_file() and file.resolve() not in needed
        ]

    written = {pair for record in left for pair in record.outputs.items()}
    outputs = removable(file for file, _ in written)
    ours = [file for file in outputs if (file, file_digest(file)) in written]
    side_files = removable(file for record in left for file in record.side_files)
    return Leftovers(
        outputs=ours,
        with_them=[*side_files, *(record.path for record in left)],
        changed=sorted({*outputs} - {*ours}),
        unrecorded=removable({*(results.folder / "panels").rglob("*")} - {*outputs}),
    )


def _is_among(file: Path, outputs: Collection[Path]) -> bool:
    return any(path in outputs for path in (file, *file.parents))
