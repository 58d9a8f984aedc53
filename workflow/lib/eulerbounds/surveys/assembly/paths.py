"""The files that a user names: one, a list, or a pattern such as hh_*.csv."""

import glob
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from eulerbounds.errors import InputError
from eulerbounds.files import require_file
from eulerbounds.surveys.formats.data_file import is_script, scripts_beside
from eulerbounds.surveys.formats.own_outputs import is_own_output
from eulerbounds.surveys.layouts import BPP_COMPANIONS, Layout

if TYPE_CHECKING:
    import pandas as pd

Survey: TypeAlias = "Path | str | pd.DataFrame | Sequence[Path | str | pd.DataFrame]"


def parts_of(survey: Survey) -> "list[Path | pd.DataFrame]":
    """With each pattern's files in its place, and no file twice."""
    given = list(survey) if isinstance(survey, list | tuple) else [survey]
    if not given:
        raise InputError("the list of files is empty. Check the pattern that made it.")
    found: dict[object, Path | pd.DataFrame] = {}
    for part in given:
        if isinstance(part, str | Path):
            for path in _matching(Path(part).expanduser()):
                found.setdefault(os.path.realpath(path), path)
        else:
            found[id(part)] = _frame(part)
    parts = list(found.values())
    return parts if len(parts) == 1 else [part for part in parts if not _is_ours(part)] or parts


def _is_ours(part: "Path | pd.DataFrame") -> bool:
    """A pattern, whether ours or the shell's, may match the output of an earlier run."""
    return isinstance(part, Path) and part.is_file() and is_own_output(part)


def paths_of(survey: Survey) -> list[Path]:
    return [part for part in parts_of(survey) if isinstance(part, Path)]


def _frame(part: object) -> "pd.DataFrame":
    import pandas as pd  # Only here, as the config must load quickly.

    if not isinstance(part, pd.DataFrame):
        raise InputError(f"expected a pandas DataFrame or a path, not {type(part).__name__}.")
    return part


def _matching(path: Path) -> list[Path]:
    """A file's own name is never a pattern."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder, not a file. To read its files, write '{path}/*'.")
    if path.exists() or not re.search(r"[*?]|\[.+\]", str(path)):
        return [path]
    # A folder may have brackets in its name.
    base = next(parent for parent in path.parents if parent.is_dir())
    names = glob.glob(str(path.relative_to(base)), root_dir=base, recursive=True)  # noqa: PTH207
    # Excel keeps a lock file beside a workbook that is open.
    files = [base / name for name in sorted(names) if not Path(name).name.startswith("~$")]
    if not (files := [file for file in files if not file.is_dir()]):
        raise InputError(f"{path}: no such file, and none matches it as a pattern. Check the path.")
    return files


def files_read(survey: Survey, layout: Layout) -> list[Path]:
    """With the scripts and the companions that are found beside them."""
    paths = paths_of(survey)
    beside = [
        other for path in paths for other in (*scripts_beside(path), *layout.companions(path))
    ]
    return list(dict.fromkeys([*paths, *beside]))


def check_files(survey: Survey, layout: Layout) -> None:
    for path in paths_of(survey):
        require_file(path)
        for companion in layout.companions(path):
            if not companion.is_file():
                raise InputError(
                    f"{companion}: no such file. Imputing non-durables for {path.name} needs "
                    f"{', '.join(BPP_COMPANIONS)} in the same folder. Copy them from the download, "
                    f"or rename {path.name} if it is not that of Blundell, Pistaferri and Preston."
                )


def survey_name(survey: Survey) -> str:
    """What the names of its files start with, or else their folder's."""
    paths = paths_of(survey)
    stems = [path.stem.removesuffix(".tar") for path in paths if not is_script(path.name)]
    if len(stems) < 2:
        return stems[0] if stems else "panel"
    shared = re.sub(r"[\W\d_]+$", "", os.path.commonprefix(stems))  # noqa: RUF071
    folder = os.path.commonpath([path.absolute().parent for path in paths])
    return shared if len(shared) > 2 else Path(folder).name or "panel"
