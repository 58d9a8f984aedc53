"""How settings become parts of file names."""

import hashlib
import json
import re
from typing import Any

from pydantic_core import to_jsonable_python


def slug(name: str) -> str:
    """A safe file name for any text. Different texts get different names."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", name):
        return name
    readable = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:30]
    return f"{readable or 'x'}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def shards(runs: int, size: int) -> list[str]:
    """Run numbers, as 'first-last'. A shard's name, not its position, says what it holds."""
    return [f"{first}-{min(first + size, runs) - 1}" for first in range(0, runs, size)]


def theta_name(theta: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(theta).removesuffix(".0")


def fingerprint(content: Any) -> str:
    text = json.dumps(to_jsonable_python(content), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:10]
