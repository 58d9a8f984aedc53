"""The bounds in one call."""

from pathlib import Path
from typing import Any

import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, Origin
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.surveys.clean import load_panel
from eulerbounds.surveys.layouts import Layout, LayoutLike, overlaid, resolve_layout


def bounds(
    data: pd.DataFrame | Path | str,
    layout: LayoutLike = "default",
    *,
    name: str | None = None,
    synthetic: bool = False,
    truth: float | None = None,
    **options: Any,
) -> BoundsResult:
    """Bound the effect of children on consumption, θ/ρ, in a household panel.

    `data` has one row for each household and year. `layout` is a built-in name, the path of a
    YAML file, or a dict. `options` are keys of a layout, such as `kids="nchild"`, and options of
    the estimator, such as `rho=2`. `truth` is the θ/ρ of a synthetic panel, to be shown beside
    its estimates. Unusable input raises `InputError`, a `ValueError`.
    """
    known = [*Layout.model_fields, *BoundsOptions.model_fields]
    if unknown := [key for key in options if key not in known]:
        raise InputError(f"unknown option '{unknown[0]}'. {did_you_mean(unknown[0], known)}")
    changes = {key: options.pop(key) for key in Layout.model_fields if key in options}
    layout = Layout.parse(overlaid(resolve_layout(layout).model_dump(), changes), "layout")
    settings = BoundsOptions.parse(options, "options")
    truth = Origin.parse({"synthetic": bool(synthetic), "truth": truth}, "options").truth
    panel = load_panel(data, layout)
    if name is None:
        name = Path(data).stem if isinstance(data, str | Path) else "panel"
        # In a CSV, the name is the only place for the label.
        name += " (synthetic)" if synthetic and "synthetic" not in name else ""
    return estimate_bounds(panel, settings, name, synthetic, truth)
