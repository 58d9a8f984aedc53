"""Where a survey panel is, what its columns mean, and how to estimate the bounds on it."""

import codecs
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, field_validator, model_validator

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.settings.base import Settings
from eulerbounds.settings.yaml_file import read_yaml

# Kept in the clean panel when the file has them. The bounds need none of them.
CARRIED = ("income", "wealth", "youngest", "price")
RESERVED = ("household", "year", "age", "kids", "group", "weight", *CARRIED)
EVERY_COLUMN = "*"
BPP_COMPANIONS = ("cexall.dta", "finprice.dta", "natpr.dta")

_COLLEGE = {"group": "educ", "groups": {"low": [1, 2], "high": [3]}}
BUILT_IN_LAYOUTS: dict[str, dict[str, Any]] = {
    "default": {},
    "bps2016": {
        "household": "person",
        "year_offset": 1900,
        "age": "agew",
        "consumption": {"food": ["food", "fout"], "total": "totcons"},
        **_COLLEGE,
        "income": ["ly", "wly", "asset"],
        "wealth": {"columns": ["cash", "bonds", "stocks"], "subtract": "other_debt"},
        "youngest": "age_youngest",
        "price": "price",
    },
    "bpp2008": {
        "household": "person",
        "age": "agew",
        "consumption": {"food": ["food", "fout"], "nondurable": {"columns": "lc", "log": True}},
        **_COLLEGE,
        "filters": [{"column": "seo", "values": 0}],
        "bpp2008": {},
    },
}


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Name = Annotated[str, Field(min_length=1)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed)]


class Sum(Settings):
    """Columns added up. A name, or a list of names, is short for `columns`."""

    columns: Names = Field(min_length=1)
    subtract: Names = ()

    @model_validator(mode="before")
    @classmethod
    def _expand_shorthand(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping | Sum) else {"columns": value}

    @property
    def names(self) -> tuple[str, ...]:
        return self.columns + self.subtract


class Measure(Sum):
    log: bool = False


class Filter(Settings):
    """Keeps the rows whose `column` is among `values`, and between `min` and `max`."""

    column: Name
    values: Names = ()
    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _has_a_condition(self) -> Self:
        if not self.values and self.min is None and self.max is None:
            raise ValueError("give values, min or max")
        return self


class FileFormat(Settings):
    """What a file may leave ambiguous. Each is detected when it is not given."""

    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None

    @field_validator("encoding")
    @classmethod
    def _is_a_text_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except (LookupError, UnicodeError):
            raise ValueError("unknown encoding; use a name such as utf-8, cp1252 or gbk") from None
        return codecs.lookup(name).name


class Bpp2008(Settings):
    """How to treat the raw PSID file of Blundell, Pistaferri and Preston."""

    impute_before_1980: bool = False


class Layout(FileFormat):
    household: Name = "household"
    year: Name = "year"
    year_offset: int = Field(default=0, ge=-10_000, le=10_000)
    age: Name = "age"
    kids: Sum = Field(default="kids", validate_default=True)
    consumption: dict[Name, Measure] = Field(
        default="consumption", validate_default=True, min_length=1
    )
    group: Name | None = None
    groups: dict[Name, Names] = Field(default_factory=dict)
    weight: Name | None = None
    income: Sum | None = None
    wealth: Sum | None = None
    youngest: Sum | None = None
    price: Sum | None = None
    missing: dict[Name, Names] = Field(default_factory=dict)
    filters: Annotated[tuple[Filter, ...], BeforeValidator(_listed)] = ()
    wave_gap: int | None = Field(default=None, ge=1, le=40)
    trim: float = Field(default=0.0, ge=0, le=0.25)
    bpp2008: Bpp2008 | None = None

    @model_validator(mode="before")
    @classmethod
    def _extend_built_in(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or "extends" not in data:
            return data
        changes = dict(data)
        base = str(changes.pop("extends"))
        if base not in BUILT_IN_LAYOUTS:
            raise ValueError(f"extends: no layout '{base}'. {did_you_mean(base, BUILT_IN_LAYOUTS)}")
        return overlaid(BUILT_IN_LAYOUTS[base], changes)

    @field_validator("consumption", mode="before")
    @classmethod
    def _name_a_lone_measure(cls, value: Any) -> Any:
        named = isinstance(value, Mapping) and "columns" not in value
        return value if named else {"consumption": value}

    @field_validator("missing", mode="before")
    @classmethod
    def _apply_a_list_everywhere(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping) else {EVERY_COLUMN: value}

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        if taken := sorted(set(self.consumption) & set(RESERVED)):
            raise ValueError(f"consumption: a measure cannot be named '{taken[0]}'; rename it")
        values = [value for members in self.groups.values() for value in set(members)]
        if twice := sorted(value for value in values if values.count(value) > 1):
            raise ValueError(f"groups: '{twice[0]}' is in two groups; keep it in one")
        return self

    def companions(self, path: Path) -> list[Path]:
        """The CEX and price files, which only the raw file `data.dta` needs beside it."""
        raw = self.bpp2008 is not None and path.stem.lower() == "data"
        return [path.with_name(name) for name in BPP_COMPANIONS] if raw else []


def overlaid(layout: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Each changed key replaces the old one. Group names do not outlive their column."""
    regrouped = changes.get("group", layout.get("group")) != layout.get("group")
    stale: dict[str, Any] = {"groups": {}} if regrouped and layout.get("group") else {}
    return {**layout, **stale, **changes}


LayoutLike = str | Path | Layout | Mapping[str, Any]


def resolve_layout(layout: LayoutLike) -> Layout:
    if isinstance(layout, Layout):
        return layout
    if isinstance(layout, Mapping):
        return Layout.parse(layout, "layout")
    if str(layout) in BUILT_IN_LAYOUTS:
        return Layout.parse(BUILT_IN_LAYOUTS[str(layout)], "layout")
    path = Path(layout).expanduser()
    if not path.suffix and not path.is_file():
        raise InputError(
            f"layout '{layout}' is neither built in nor a YAML file. "
            + did_you_mean(str(layout), BUILT_IN_LAYOUTS)
        )
    if not (content := read_yaml(path)):
        raise InputError(f"{path} has no settings. Name the columns in it, such as 'kids: nchild'.")
    return Layout.parse(content, str(path))


class BoundsOptions(Settings):
    split_age: int = 45
    min_age: int = Field(default=20, ge=0)
    max_age: int = Field(default=59, le=120)
    cohort_width: int = Field(default=1, ge=1, le=50)
    leave_one_out: bool = False
    pooled: bool = False
    level: float = Field(default=0.95, ge=0.6, le=0.999)
    rho: float | None = Field(default=None, gt=0, le=50)
    beta: float | None = Field(default=None, gt=0, le=1.5)
    interest: float | None = None

    @field_validator("interest")
    @classmethod
    def _is_gross(cls, interest: float | None) -> float | None:
        if interest is not None and not 0.5 < interest < 2:
            raise ValueError("should be the gross yearly rate R, such as 1.03 for 3%")
        return interest

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if not self.min_age < self.split_age <= self.max_age:
            raise ValueError(
                f"split_age ({self.split_age}) should be above min_age ({self.min_age}) "
                f"and at most max_age ({self.max_age})"
            )
        asks_for_gmm = self.beta is not None or self.interest is not None
        if asks_for_gmm and None in (self.rho, self.beta, self.interest):
            raise ValueError("the GMM bounds need all three of rho, beta and interest")
        return self


def _layout_kind(value: Any) -> str:
    # The empty tag keeps an error's key as the user wrote it: layout.kids.
    return "name" if isinstance(value, str) else ""


class PanelSource(Settings):
    path: Path
    layout: Annotated[
        Annotated[str, Tag("name")] | Annotated[Layout, Tag("")], Discriminator(_layout_kind)
    ] = "default"
    options: BoundsOptions = Field(default_factory=BoundsOptions)
    synthetic: bool = False

    @field_validator("path", "layout", mode="before")
    @classmethod
    def _expand_home(cls, value: Any) -> Any:
        return str(Path(value).expanduser()) if isinstance(value, str | Path) else value

    def files(self) -> list[Path]:
        """Every file that loading this panel reads."""
        named = self.layout if isinstance(self.layout, str) else "default"
        layout_file = [] if named in BUILT_IN_LAYOUTS else [Path(named)]
        return [self.path, *layout_file, *resolve_layout(self.layout).companions(self.path)]

    def check(self) -> None:
        """Fail now, without reading any data, if a file is absent or the layout is bad."""
        check_files(self.path, resolve_layout(self.layout))


def check_files(path: Path, layout: Layout) -> None:
    require_file(path)
    for companion in layout.companions(path):
        if not companion.is_file():
            raise InputError(
                f"{companion}: no such file. Imputing non-durables for {path.name} needs "
                f"{', '.join(BPP_COMPANIONS)} in the same folder. Copy them from the download, "
                f"or rename {path.name} if it is not that of Blundell, Pistaferri and Preston."
            )


def require_file(path: Path) -> None:
    if not path.is_file():
        problem = "is a folder, not a file" if path.is_dir() else "no such file"
        raise InputError(f"{path}: {problem}. Check the path.")


def find_bpp2008(folder: Path) -> PanelSource | None:
    """The download of Blundell, Pistaferri and Preston, anywhere below `folder`."""
    found = [
        Path(parent, name)
        for parent, _, names in os.walk(folder, followlinks=True)
        for name in names
        if name.lower() in ("data3.dta", "data.dta")
    ]
    if not found:
        return None
    # data3.dta holds the authors' own sample and imputation, so it comes first.
    best = min(found, key=lambda path: (path.stem.lower() != "data3", len(path.parts), path))
    return PanelSource(path=best, layout="bpp2008")
