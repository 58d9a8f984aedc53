"""The versions that a job with a Python of its own really imported. It states them in its log."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from eulerbounds.sources import package_versions, version_of

REQUEST = "EULERBOUNDS_STATE_VERSIONS"
_LINE = re.compile(r"^imported: (\{.*\})$", re.MULTILINE)


def state_if_asked() -> None:
    if os.environ.get(REQUEST):
        names = {name.partition(".")[0] for name in sys.modules} - sys.stdlib_module_names
        versions = {name: version_of(name) for name in sorted(names) if name[:1].isalpha()}
        known = {name: version for name, version in versions.items() if version}
        print(f"imported: {json.dumps(known)}", file=sys.stderr)


def stated_in(logs: Iterable[str]) -> dict[str, str]:
    for log in filter(Path.is_file, map(Path, logs if os.environ.get(REQUEST) else ())):
        if lines := _LINE.findall(log.read_text(encoding="utf-8", errors="replace")):
            return json.loads(lines[-1])
    return {}


def differences(stated: Mapping[str, str], code: Iterable[Path]) -> Iterator[str]:
    for name, expected in (pair for start in code for pair in package_versions(start).items()):
        if stated.get(name, expected) != expected:
            yield (
                f"steps ran with {name} {stated[name]}, where this run expects {expected}, so they "
                f"stay due. Install {name}=={expected} in the environment that jobs use."
            )
