"""Small files that tell Snakemake when a step is stale.

Snakemake does not see edits to imported code, two params swapped, or an input replaced by an
older file. So a step's settings, and checksums of its code and of users' files, are kept in
files that are rewritten only when they change, and the step takes those as inputs.
"""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from eulerbounds.files import json_text, write_text
from eulerbounds.pipeline.project import ROOT
from eulerbounds.sources import file_digest, imported_packages, source_digests

# An upgrade of these can change results.
LIBRARIES = (
    "casadi", "linearmodels", "matplotlib", "numba", "numpy", "pandas", "scipy", "statsmodels",
)  # fmt: skip


class Stamps:
    def __init__(self, folder: Path, writable: bool) -> None:
        self.folder, self.writable = folder, writable

    def path(self, name: str) -> str:
        return str(self.folder / f"{name}.json")

    def settings(self, name: str, /, files: Iterable[Path] = (), **content: Any) -> str:
        """Record a step's settings, and the content of the `files` that it reads."""
        path = Path(self.path(name))
        if self.writable:
            if checksums := [file_digest(file) for file in files]:
                content["checksums"] = checksums
            text = json_text(to_jsonable_python(content))
            if not path.is_file() or path.read_bytes() != text.encode():
                write_text(path, text)
        return str(path)

    def code(self, script: str) -> str:
        """Record the code that a script runs."""
        if not self.writable:
            return self.path(f"code/{script}")
        path = ROOT / "scripts" / f"{script}.py"
        used = sorted(imported_packages(path).intersection(LIBRARIES))
        versions = {name: version_of(name) for name in used}
        return self.settings(f"code/{script}", sources=source_digests(path), libraries=versions)


@cache
def version_of(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def fingerprint(content: Any) -> str:
    text = json.dumps(to_jsonable_python(content), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:10]
