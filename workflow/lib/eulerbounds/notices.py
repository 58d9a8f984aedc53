"""What a check or an estimator has to say, as facts. presentation/notices has the words."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from eulerbounds.errors import InputError

Method = Literal["data", "inequality", "savers", "paper", "gmm"]


@dataclass(frozen=True)
class Notice:
    """A warning or a note.

    Attributes
    ----------
    code
        Its kind, which the manual's page on warnings lists.
    severity
        "warning" if it can notably change the inequality interval, the savers' estimate or the GMM
        bounds, and otherwise "note".
    method
        What it is about: "data", "inequality", "savers", "paper" for Jørgensen's regressions, or
        "gmm".
    samples
        A dict for each sample that it concerns, with the `measure`, any `group`, and that sample's
        own numbers. It is empty if the notice concerns them all.
    values
        Its other numbers and names.
    """

    code: str
    severity: Literal["warning", "note"]
    method: Method = "data"
    samples: list[dict[str, Any]] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)

    def on(self, **sample: Any) -> Self:
        return replace(self, samples=[as_json(sample)])

    def with_values(self, **values: Any) -> Self:
        return replace(self, values=self.values | as_json(values))

    def as_note(self) -> Self:
        return replace(self, severity="note")


def warning(code: str, /, **values: Any) -> Notice:
    return Notice(code, "warning").with_values(**values)


def note(code: str, /, **values: Any) -> Notice:
    return warning(code, **values).as_note()


def gathered(notices: Iterable[Notice], method: Method = "data") -> list[Notice]:
    """As notices of that `method`. Those that differ only in their samples become one."""
    found: dict[str, Notice] = {}
    for notice in notices:
        blank = replace(notice, method=method, samples=[])
        found.setdefault(repr(blank), blank).samples.extend(notice.samples)
    return list(found.values())


@contextmanager
def with_notices(notices: Callable[[], Iterable[Notice]]) -> Iterator[None]:
    """A refusal's cause is often in a warning that was given on the way to it."""
    try:
        yield
    except InputError as error:
        error.notices = [*error.notices, *notices()]
        raise


def as_json(value: Any) -> Any:
    """In the types of strict JSON: NaN is None, and infinities are "inf" and "-inf"."""
    value = value.tolist() if hasattr(value, "tolist") else value  # NumPy's and pandas' types
    if isinstance(value, Mapping):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_json, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
