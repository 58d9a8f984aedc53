"""Keywords that an editor can show, and that the settings then check."""

import inspect
import textwrap
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar, cast

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.settings import Option

Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")
_WIDTH = 92
# A column, a list of columns to add up, or {"columns": [...], "subtract": [...]}.
Columns: TypeAlias = str | Sequence[str] | Mapping[str, Any]


@dataclass(frozen=True, repr=False)
class _Default:
    value: object

    def __repr__(self) -> str:
        return repr(self.value)


def default(value: Value) -> Value:
    """A default that can be told from the same value when typed, which would override a layout."""
    return cast(Value, _Default(value))


def keywords_of(arguments: Mapping[str, Any], apart: Collection[str] = ()) -> dict[str, Any]:
    """From a function's `locals()` as it starts, without what was left at a `default`."""
    named = {key: value for key, value in arguments.items() if key not in apart}
    named |= named.pop("layout_keys", {})
    return {key: value for key, value in named.items() if not isinstance(value, _Default)}


def takes(
    keywords: Callable[Arguments, Any], options: Mapping[str, Option]
) -> Callable[[Callable[..., Value]], Callable[Arguments, Value]]:
    """Shows `options` as a function's own parameters, where its `**` and its docstring's mark are.

    An editor takes their types from the settings class `keywords`.
    """
    types = {
        key: kind
        for base in cast(type, keywords).__mro__[::-1]
        for key, kind in inspect.get_annotations(base).items()
    }

    def decorated(function: Callable[..., Value]) -> Callable[Arguments, Value]:
        signature, only = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
        *own, rest = signature.parameters.values()
        added = [
            inspect.Parameter(key, only, default=one.default, annotation=types[key])
            for key, one in options.items()
        ]
        cast(Any, function).__signature__ = signature.replace(parameters=[*own, *added, rest])
        entries = (
            f"{key}\n{textwrap.indent(textwrap.fill(one.description, _WIDTH), '    ')}"
            for key, one in options.items()
        )
        function.__doc__ = (inspect.getdoc(function) or "").replace("{options}", "\n".join(entries))
        return function

    return decorated


def names_unknown_keywords(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """A misspelt keyword is an `InputError` with advice, and not Python's `TypeError`."""
    known = inspect.signature(function).parameters

    @wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        for key in (key for key in keywords if key not in known):
            raise InputError(f"{function.__name__}: {key}: unknown key. {did_you_mean(key, known)}")
        return function(*arguments, **keywords)

    return checked
