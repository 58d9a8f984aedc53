"""A survey's result as the user gets it."""

from pathlib import Path

from eulerbounds.api.rendering import rendered
from eulerbounds.api.saving import check_destination, format_of
from eulerbounds.estimators.panel import result
from eulerbounds.files import write_text


class BoundsResult(result.BoundsResult):
    """The tables hold θ/ρ, except in columns that are named after θ."""

    __slots__ = ("_inputs",)  # the files that it was read from, which are no part of what is saved
    _inputs: list[Path]

    def save(self, path: Path | str) -> None:
        """Write a .csv, .tex or .html file as `eulerbounds bounds` does, and else JSON.

        Only JSON holds the whole result. The CSV has the paper's estimates; for the inequality
        bounds, use `headline.to_csv`.
        """
        path = Path(path).expanduser()
        check_destination(path, getattr(self, "_inputs", ()))
        write_text(path, rendered(self, format_of(path, "json"), table=None, details=False))
