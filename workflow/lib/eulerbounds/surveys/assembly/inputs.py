"""What a survey was read from, in a form that is the same on every machine."""

import hashlib
import os
from collections.abc import Collection

import pandas as pd

from eulerbounds.sources import file_digest
from eulerbounds.surveys.assembly.paths import Survey, files_read, parts_of, paths_of
from eulerbounds.surveys.assembly.reading import named_frames, short_names
from eulerbounds.surveys.formats.header import header_names
from eulerbounds.surveys.layouts import Layout


def fingerprints(survey: Survey, layout: Layout, read: Collection[str]) -> list[dict[str, str]]:
    """Each input's `name` and `sha256`. A DataFrame's is of the columns that were `read`."""
    files = files_read(survey, layout)
    names = short_names([file.absolute().as_posix() for file in files])
    digests = dict(zip(names, map(file_digest, files), strict=True))
    for name, frame in named_frames(parts_of(survey)).items():
        used = frame.loc[:, [column in read for column in header_names(list(frame.columns))]]
        digests[name] = hashlib.sha256(pd.util.hash_pandas_object(used).to_numpy()).hexdigest()
    return [{"name": name, "sha256": digest} for name, digest in digests.items()]


def shared_folder(survey: Survey) -> str:
    """The start of the absolute paths among its files, up to the last separator that they share."""
    folders = [path.parent for path in paths_of(survey) if path.is_absolute()]
    shared = os.path.commonpath(folders) if len({one.anchor for one in folders}) == 1 else ""
    return "" if shared in ("", os.sep) else shared + os.sep
