"""What a panel leaves in the results when it is no longer in the config."""

from collections.abc import Iterator
from pathlib import Path

from eulerbounds.pipeline.records import Records

# Where a panel's own files are. They need no record: a step may have been killed, and the first
# release kept none.
_OWN_FILES = (
    ("panels", ".parquet"),
    ("panels/couples", ".parquet"),
    ("panels", ".bounds.json"),
    ("settings/panels", ".json"),
    ("settings/bounds", ".json"),
    ("logs/clean_panel", ".log"),
    ("logs/panel_bounds", ".log"),
)


def leftovers(records: Records) -> list[Path]:
    """Its rows, and everything that was made from them."""
    results = records.results
    sources = {Path(file).resolve() for files in results.panels.values() for file in files}
    found = [*records.files_of_panels(lambda name: name not in results.panels)]
    found += _own_files(results.folder, set(results.panels))
    return [
        file for file in dict.fromkeys(found) if file.is_file() and file.resolve() not in sources
    ]


def _own_files(results: Path, kept: set[str]) -> Iterator[Path]:
    for folder, suffix in _OWN_FILES:
        for file in sorted((results / folder).glob(f"[!.]*{suffix}")):
            removed = file.name.removesuffix(suffix) not in kept
            if removed and (suffix != ".parquet" or _is_ours(file)):
                yield file


def _is_ours(parquet: Path) -> bool:
    """A survey that the user keeps in this folder must never go."""
    from eulerbounds.surveys.panel import Panel

    return Panel.is_saved_in(parquet)
