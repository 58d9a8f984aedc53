"""What `calibrate` returns."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from eulerbounds.api.saving import check_destination
from eulerbounds.errors import InputError
from eulerbounds.files import FORMAT_VERSION, write_text
from eulerbounds.studies.children.own_survey.config_text import config_text
from eulerbounds.studies.children.own_survey.fit.numbers import Number, nested


class CalibrationResult:
    """The model, calibrated to a survey. It prints as a config, with a comment on each number.

    Attributes
    ----------
    config
        The same config as a dict. Its entry "model" has keywords for `solve`.
    warnings
        Sentences on the data, and on each number that could not be fitted.
    """

    def __init__(
        self, numbers: Sequence[Number], about: str, warnings: list[str], inputs: list[Path]
    ) -> None:
        self.config: dict[str, Any] = {"format_version": FORMAT_VERSION} | nested(numbers)
        self.warnings = warnings
        self._numbers, self._about, self._inputs = numbers, about, inputs

    def tidy(self) -> pd.DataFrame:
        """A row for each number of the model and of the simulated surveys.

        The columns are `survey`, `key`, `entry`, `value`, `se` and `source`. The `entry` is the
        last age of a step of growth, or the earlier births in the hazard. The `source` is
        "survey", "paper" or "given".
        """
        rows = []
        for one in self._numbers:
            entry, value = one.path[-1] if isinstance(one.path[-1], int) else None, one.value
            if one.key == "model.growth":
                entry, value = value["until"], value["factor"]
            if one.path[0] in ("model", "synthetic_panel") and isinstance(value, int | float):
                rows.append((one.key, entry, value, one.se, one.source))
        table = pd.DataFrame(rows, columns=["key", "entry", "value", "se", "source"])
        table.insert(0, "survey", self.config["own_survey"]["name"])
        return table.astype({"entry": "Int64"})

    def save(self, path: Path | str) -> None:
        """Write the config, for ``eulerbounds run --configfile``. The name must end in .yaml."""
        if not isinstance(path, str | PathLike) or Path(path).suffix not in (".yaml", ".yml"):
            raise InputError(f"save: give a name that ends in .yaml, not {path!r}.")
        check_destination(file := Path(path).expanduser(), self._inputs)
        write_text(file, repr(self))

    def __repr__(self) -> str:
        return config_text(self._numbers, self._about, self.warnings)
