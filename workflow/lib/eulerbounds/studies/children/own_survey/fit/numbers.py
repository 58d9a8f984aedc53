"""A number of the config, with the facts that its comment is made from."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np

from eulerbounds.model.settings import Model

Source = Literal["survey", "paper", "given"]


class Number(NamedTuple):
    path: tuple[str | int, ...]  # Its keys, and last its place if it is in a list.
    value: Any
    source: Source
    basis: str  # A code for how it was fitted, or why it was not.
    se: float
    facts: dict[str, Any]

    @property
    def key(self) -> str:
        return ".".join(part for part in self.path if isinstance(part, str))


def fitted(key: str, value: Any, basis: str, se: float = np.nan, **facts: Any) -> Number:
    return Number(tuple(key.split(".")), value, "survey", basis, float(se), facts)


def kept(key: str, value: Any, basis: str, **facts: Any) -> Number:
    return fitted(key, value, basis, **facts)._replace(source="paper")


def as_list(numbers: Iterable[Number]) -> list[Number]:
    return [one._replace(path=(*one.path, place)) for place, one in enumerate(numbers)]


def rounded(value: float) -> float:
    """The later steps use the number as it is written, so that the config is what was fitted."""
    return round(float(value), 4) + 0.0


def nested(numbers: Iterable[Number]) -> dict[str, Any]:
    config: dict[Any, Any] = {}
    for number in numbers:
        *outer, last = number.key.split(".")
        block = config
        for key in outer:
            block = block.setdefault(key, {})
        if isinstance(number.path[-1], int):
            block.setdefault(last, []).append(number.value)
        else:
            block[last] = number.value
    return config


def model_of(numbers: Iterable[Number]) -> Model:
    return Model.parse(nested(numbers).get("model", {}), "options", "model")
