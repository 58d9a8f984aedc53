"""The base of all settings: unknown keys and wrong types are errors that name the key."""

import argparse
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, NamedTuple, Self, cast, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_core import ErrorDetails

from eulerbounds.errors import InputError, did_you_mean

Count = Annotated[int, Field(ge=1)]
Runs = Annotated[int, Field(ge=1, le=1_000_000)]


class Settings(BaseModel):
    # Not strict: Snakemake's --config and YAML's 1e-8 both deliver numbers as text.
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    @field_validator("*", mode="before")
    @classmethod
    def _booleans_are_not_numbers(cls, value: Any, info: ValidationInfo) -> Any:
        items = value if isinstance(value, list | tuple) else [value]
        expected = cls.model_fields[str(info.field_name)].annotation
        if any(isinstance(item, bool) for item in items) and bool not in _types_in(expected):
            raise ValueError("true, false, yes and no are not allowed here; put text in quotes")
        return value

    @field_validator("*", mode="before")
    @classmethod
    def _powers_of_ten_are_whole(cls, value: Any, info: ValidationInfo) -> Any:
        expected = _types_in(cls.model_fields[str(info.field_name)].annotation)
        if int not in expected or str in expected:
            return value
        return list(map(_whole, value)) if isinstance(value, list) else _whole(value)

    @classmethod
    def keys_that_take_words(cls) -> list[str]:
        """Those with a `Literal` among their types."""
        types = {key: _types_in(field.annotation) for key, field in cls.model_fields.items()}
        return [key for key in types if any(isinstance(kind, str) for kind in types[key])]

    @classmethod
    def parse(cls, data: Any, source: str, prefix: str = "") -> Self:
        """Validate `data`. Errors name `source`, if any, and each key after `prefix`."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            details = error.errors()
            # A bad item also makes its list look too short; the item is the cause.
            causes = [detail for detail in details if detail["type"] != "too_short"] or details
            problems = "\n  ".join(_explain(cls, detail, prefix) for detail in causes)
            raise InputError(f"{source}:\n  {problems}" if source else problems) from None


def option(section: str, metavar: str | None, description: str, **field: Any) -> Any:
    """A setting that is a config key, a keyword and a flag, with one text of help for all three.

    `section` is its heading in the help. A switch has no `metavar`.
    """
    flag: Any = {"section": section, "metavar": metavar}
    return Field(description=description, json_schema_extra=flag, **field)


class Option(NamedTuple):
    key: str
    section: str
    metavar: str | None
    description: str
    default: Any

    @property
    def flag(self) -> str:
        return "--" + self.key.replace("_", "-")


def options_of(*kinds: type[Settings]) -> dict[str, Option]:
    """The settings that were declared with `option`."""
    return {
        key: Option(
            key,
            description=str(field.description),
            default=field.get_default(call_default_factory=True),
            **cast(dict[str, Any], field.json_schema_extra),
        )
        for kind in kinds
        for key, field in kind.model_fields.items()
        if field.json_schema_extra
    }


def is_unset(value: Any) -> bool:
    """For `exclude_if`. A new key is stored only if set, so that finished steps stay finished."""
    return not value


def number(kind: Any) -> Callable[[str], Any]:
    """The type of a flag that is checked as a setting of this kind would be."""

    def checked(text: str) -> Any:
        try:
            return TypeAdapter(kind, config={"allow_inf_nan": False}).validate_python(text)
        except ValidationError as error:
            problem = error.errors()[0]["msg"].removeprefix("Input ")
            raise argparse.ArgumentTypeError(f"'{text}' {problem}") from None

    return checked


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def from_python(value: Any, spell_booleans: bool = False) -> Any:
    """With NumPy's and pandas' values as plain ones, and if asked True and False as text."""
    value = value.tolist() if hasattr(value, "tolist") and not hasattr(value, "items") else value
    if isinstance(value, Mapping):
        return {from_python(key): from_python(item, spell_booleans) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [from_python(item, spell_booleans) for item in value]
    return str(value) if spell_booleans and isinstance(value, bool) else value


def alone_if_one(values: tuple[Any, ...] | None) -> Any:
    """As such keys were written when they took one value, so stored settings stay the same."""
    return values[0] if values and len(values) == 1 else values


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes` laid over it. Mappings merge key by key; lists are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both_nest = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if both_nest else value
    return result


def _whole(value: Any) -> Any:
    """YAML takes 1e4 for text."""
    if isinstance(value, str) and re.fullmatch(r"\d{1,20}(\.\d*)?[eE]\+?\d{1,2}", value):
        exact = Decimal(value)
        return int(exact) if exact == int(exact) else value
    return value


def removed_entries(block: Settings) -> Iterator[tuple[tuple[str, ...], dict[str, Any]]]:
    """The keys that lead to each null in a block of named entries, and that block."""
    for key, field in type(block).model_fields.items():
        value, kinds = getattr(block, key), get_args(field.annotation)
        if isinstance(value, Settings):
            yield from (((key, *path), entries) for path, entries in removed_entries(value))
        elif isinstance(value, dict) and kinds and type(None) in get_args(kinds[-1]):
            yield from (((key, name), value) for name in value if value[name] is None)


def _types_in(annotation: Any) -> list[Any]:
    return [annotation, *(inner for part in get_args(annotation) for inner in _types_in(part))]


def _explain(root: type[Settings], detail: ErrorDetails, prefix: str) -> str:
    path = detail["loc"]
    key = ".".join(str(part) for part in (prefix, *path) if part != "")
    message = detail["msg"].removeprefix("Value error, ").replace("Input should", "should")
    if path and re.match(rf"{re.escape(key)}[.:]", message):
        return message  # a block that was parsed apart has named its keys
    if detail["type"] in ("extra_forbidden", "invalid_key"):
        message = f"unknown key. {did_you_mean(str(path[-1]), _keys_at(root, path[:-1]))}"
    elif detail["type"] == "missing":
        message = "this key is required"
    elif detail["type"] in ("model_type", "dict_type"):
        message = f"should be a block of 'key: value' lines (got {detail['input']!r})"
    elif not isinstance(detail["input"], Mapping):
        message = f"{message.replace('valid tuple', 'list')} (got {detail['input']!r})"
    return f"{key}: {message}" if key else message


def _keys_at(block: type[Settings], path: tuple[int | str, ...]) -> list[str]:
    for part in path:
        if field := block.model_fields.get(str(part)):
            block = block_in(field.annotation) or block
    return list(block.model_fields)


def block_in(annotation: Any) -> type[Settings] | None:
    return next((kind for kind in _types_in(annotation) if hasattr(kind, "model_fields")), None)


def present(entries: dict[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if entry is not None}


def distinct(values: Sequence[float]) -> list[float]:
    """Sorted, without repeats, and with −0 as 0."""
    return sorted({float(value) + 0.0 for value in values})
