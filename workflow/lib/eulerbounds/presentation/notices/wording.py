"""A notice's words are templates for `str.format`, with a few more formats than Python's."""

from collections.abc import Callable, Mapping, Sequence
from string import Formatter
from typing import Any, NamedTuple

from eulerbounds.errors import listed, rows_text
from eulerbounds.presentation.names import REJECTED

Values = Mapping[str, Any]
# From a notice's values and samples, and the layout in use, to a key and its whole new value.
Fix = Callable[[Values, Values], tuple[str, Any]]


class Wording(NamedTuple):
    """A template can name any of the notice's values, and also these.

    {samples} lists its samples, each as `each` has it. {set:KEY} is the name of a setting, and
    {fix} is the `fix`, both as they are spelt where the user is.
    """

    says: str
    remedy: str = ""
    fix: Fix | None = None
    each: str = "{sample}"


def to(key: str, value: Any) -> Fix:
    """The fix that gives a setting one value, whatever the notice."""
    return lambda values, layout: (key, value)


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _item(item: Any) -> str:
    return f"{item:.10g}" if isinstance(item, float) else str(item)


def _interval(ends: list[Any]) -> str:
    return REJECTED if None in ends else "[{:z.3f}, {:z.3f}]".format(*map(float, ends))


_FORMATS: dict[str, Callable[[Any], str]] = {
    "list": lambda items: listed(map(_item, items), 6),
    "quoted": lambda items: listed(map(repr, items), 6),
    "labels": lambda pairs: listed(f"{code} {label!r}" for code, label in pairs),
    "readings": lambda pairs: listed(f"{word!r} as {number}" for word, number in pairs),
    "between": lambda pairs: listed(f"{first} and {second}" for first, second in pairs),
    "changes": lambda pairs: listed(f"{factor:.3g} in {year}" for year, factor in pairs),
    "jumps": lambda jumps: listed(f"{by:+.2f} from {start} to {end}" for start, end, by in jumps),
    "rows": rows_text,
    "amount": _amount,
    "interval": _interval,
}


class Words(Formatter):
    """{x:if:TEXT} and {x:unless:TEXT} give the text or nothing. An absent value counts as false."""

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        return kwargs.get(str(key))

    def format_field(self, value: Any, format_spec: str) -> str:
        condition, _, text = format_spec.partition(":")
        if condition in ("if", "unless"):
            return text if bool(value) == (condition == "if") else ""
        if callable(value):
            return value(format_spec)
        if value is None:
            return ""
        if format_spec in _FORMATS:
            return _FORMATS[format_spec](value)
        # JSON has infinite numbers as text.
        return format(
            float(value) if format_spec and isinstance(value, str) else value, format_spec
        )
