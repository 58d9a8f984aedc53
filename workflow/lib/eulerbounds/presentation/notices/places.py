"""How a setting is spelt in the place where the user gives it, so that it can be pasted."""

import json
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from eulerbounds.estimators.panel.options import all_options
from eulerbounds.surveys.layouts import Layout
from eulerbounds.yaml_file import one_line

# "print" is a table for a paper, whose readers have nothing to set.
Kind = Literal["flag", "keyword", "config", "layout", "print"]


@dataclass(frozen=True)
class Place:
    kind: Kind
    layout: Mapping[str, Any] = field(default_factory=dict)  # The one in use, as JSON.
    panel: str = ""  # Its name in the config.
    college_groups: bool = False

    def key(self, key: str) -> str:
        """A setting's name."""
        options = all_options()
        if self.kind == "print":
            return key.replace("_", " ")
        if self.kind == "flag":
            return f"`{options[key].flag}`" if key in options else f"the layout's `{key}`"
        return f"`{key}`"

    def setting(self, key: str, value: Any) -> str:
        """What to add to the command, the call or the layout, for `key` to have this value."""
        value = without_blanks(value)
        if self.kind == "flag":
            flag = all_options()[key].flag
            text = value if isinstance(value, str) else one_line(value)
            return f"`{flag}`" if value is True else f"`{flag} {shlex.quote(text)}`"
        if self.kind == "keyword":
            return f"`{key}={_as_python(value)}`"
        if self.kind == "config":
            entry = f"panels={one_line({self.panel: {'options': {key: value}}})}"
            return f"`--config {shlex.quote(entry)}`"
        return f"`{key}: {one_line(value)}`" + " in the layout" * (key in Layout.model_fields)


def without_blanks(value: Any) -> Any:
    """A stored layout spells out what its author left to the defaults."""
    if isinstance(value, Mapping):
        kept = (key for key, item in value.items() if item is not False and item not in (None, []))
        return {key: without_blanks(value[key]) for key in kept}
    if isinstance(value, list):
        return list(map(without_blanks, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_python(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
