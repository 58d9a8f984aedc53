"""The entries of --config, in which Snakemake takes null for text and a dotted key for an error."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

import yaml

from eulerbounds.errors import InputError
from eulerbounds.settings import merged

_KEY = re.compile(r"[a-zA-Z_][\w-]*\w")  # what Snakemake accepts
_NULL = "tag:yaml.org,2002:null"


class _TextOrNull(yaml.BaseLoader):
    """As Snakemake reads a value, but for null. The settings turn text into numbers."""


_TextOrNull.add_implicit_resolver(_NULL, re.compile(r"(~|null|Null|NULL)$"), list("~nN"))
_TextOrNull.add_constructor(_NULL, lambda loader, node: None)


def nested(entry: str) -> str:
    """model.beta=0.9 as Snakemake takes it: model={"beta": "0.9"}."""
    key, equals, text = entry.partition("=")
    first, *rest = key.split(".")
    if not (equals and _KEY.fullmatch(first) and all(rest)):
        raise InputError(f"--config cannot read '{entry}'. Write KEY=VALUE, as in model.beta=0.9.")
    if not rest:
        return entry
    value = reduce(lambda inner, name: {name: inner}, reversed(rest), _value(text))
    return f"{first}={json.dumps(value, ensure_ascii=False)}"


def with_nulls(parsed: Mapping[str, Any], entries: Iterable[str]) -> dict[str, Any]:
    """`parsed` is Snakemake's reading of `entries`. A null in quotes stays text."""
    pairs = (entry.partition("=") for entry in entries)
    ours: dict[str, Any] = reduce(merged, ({key: _value(text)} for key, _, text in pairs), {})
    return merged(parsed, _nulls(ours))


def _value(text: str) -> Any:
    try:
        return yaml.load(text, _TextOrNull)
    except yaml.YAMLError:
        return text


def _nulls(block: Mapping[str, Any]) -> dict[str, Any]:
    inner = {key: _nulls(value) for key, value in block.items() if isinstance(value, Mapping)}
    return {key: None for key, value in block.items() if value is None} | inner
