"""The base of all settings: unknown keys and wrong types are errors that name the key."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, field_validator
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


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes` laid over it. Mappings merge key by key; lists are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both_nest = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if both_nest else value
    return result


def _types_in(annotation: Any) -> list[Any]:
    return [annotation, *(inner for part in get_args(annotation) for inner in _types_in(part))]


def _explain(root: type[Settings], detail: ErrorDetails, prefix: str) -> str:
    path = detail["loc"]
    key = ".".join(str(part) for part in (prefix, *path) if part != "")
    message = detail["msg"].removeprefix("Value error, ").replace("Input should", "should")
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
            nested = [kind for kind in _types_in(field.annotation) if hasattr(kind, "model_fields")]
            block = nested[0] if nested else block
    return list(block.model_fields)


def present(entries: dict[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if entry is not None}


def distinct(values: Sequence[float]) -> list[float]:
    """Sorted, without repeats, and with −0 as 0."""
    return sorted({float(value) + 0.0 for value in values})
