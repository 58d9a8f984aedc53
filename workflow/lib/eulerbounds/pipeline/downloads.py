"""The PSID files that a run finds below data/raw, with no config."""

import filecmp
import os
from collections.abc import Sequence
from pathlib import Path

from eulerbounds.errors import InputError, listed
from eulerbounds.pipeline.panel_source import PanelSource

RAW = Path("data/raw")
# The panels' names. The second has its years, which are not the paper's, wherever it is shown.
BPP2008, BPS2016 = "bpp2008", "psid_1998_2008"


def find_bpp2008(folder: Path, listed_files: Sequence[Path] = ()) -> PanelSource | None:
    """The download of Blundell, Pistaferri and Preston, unless the config already reads it."""
    # data3.dta holds the authors' own sample and imputation, so it comes first.
    found = _named(folder, "data3.dta", "data.dta")
    if not found or found[0].resolve() in [file.resolve() for file in listed_files]:
        return None
    return PanelSource(path=found[0], layout="bpp2008")


def find_bps2016(folder: Path, listed_files: Sequence[Path] = ()) -> PanelSource | None:
    """That of Blundell, Pistaferri and Saporta-Eksten, unless the config already reads it."""
    found = _named(folder, "data4estimation.dta")
    if not found or any(_is_among(file, listed_files) for file in found):
        return None
    if not all(_is_among(file, found[:1]) for file in found):
        raise InputError(
            f"panels: these files differ: {listed(map(str, found))}. Move all but one out of "
            f"{folder}, or list the one to use under `panels`, with `layout: bps2016`."
        )
    return PanelSource(path=found[0], layout="bps2016")


FINDERS = {BPP2008: find_bpp2008, BPS2016: find_bps2016}


def _named(folder: Path, *names: str) -> list[Path]:
    """In the order of `names`, and then the nearest first."""
    found = [
        Path(parent, file)
        for parent, _, files in os.walk(folder, followlinks=True)
        for file in files
        if file.lower() in names
    ]
    return sorted(found, key=lambda path: (names.index(path.name.lower()), len(path.parts), path))


def _is_among(file: Path, others: Sequence[Path]) -> bool:
    """A copy under another name counts."""
    return any(
        file.resolve() == other.resolve()
        or (file.is_file() and other.is_file() and filecmp.cmp(file, other, shallow=False))
        for other in others
    )
