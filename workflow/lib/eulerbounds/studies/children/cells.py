"""What the config asks to simulate: the Monte Carlo's cells, variants, and coverage designs."""

import math
from collections.abc import Sequence
from csv import DictReader
from pathlib import Path
from typing import Any, NamedTuple

from eulerbounds.exhibits.catalogue import exhibits
from eulerbounds.model.settings import Model
from eulerbounds.pipeline.names import fingerprint, theta_name
from eulerbounds.settings import distinct
from eulerbounds.studies.children.config import ChildrenConfig, SimulatedCase
from eulerbounds.studies.children.from_the_paper import FIGURE_SCENARIOS
from eulerbounds.studies.children.own_survey.jobs import POPULATION, Trial
from eulerbounds.studies.children.own_survey.settings import MOST_HOUSEHOLDS, SIZES
from eulerbounds.studies.children.settings import World

OF_SURVEYS = (
    "inequality", "inequality_cells", "cohort_paths", "inequality_drifts", "savers",
    "savers_by_order", "savers_by_savings", "intervals", "sample_flow",
)  # fmt: skip


class Variant(NamedTuple):
    """A model that one job simulates at a few θ, and the row of a table that it gives."""

    model: Model
    thetas: Sequence[float]
    runs: int
    split_age: int
    labels: dict[str, Any]

    @property
    def name(self) -> str:
        """Rows that need the same simulation share it."""
        return fingerprint([self.model, self.thetas, self.runs])


def monte_carlo_cells(config: ChildrenConfig) -> dict[tuple[str, str], SimulatedCase]:
    """By scenario and θ, as file names have them."""
    return {(cell.scenario, theta_name(cell.theta)): cell for cell in config.cells}


def cells_by_exhibit(config: ChildrenConfig, published: Path) -> dict[str, list[SimulatedCase]]:
    """Of the exhibits that show only some cells, and so need not wait for the others."""
    with published.open(encoding="utf-8", newline="") as file:
        rows = {(row["table"], row["scenario"], float(row["theta"])) for row in DictReader(file)}
    tables = {
        f"table{table}": [cell for cell in config.cells if (table, *cell[:2]) in rows]
        for table in sorted({row[0] for row in rows})
    }
    return tables | {
        figure: [cell for cell in config.cells if cell.scenario in scenarios]
        for figure, scenarios in FIGURE_SCENARIOS.items()
    }


def map_variants(config: ChildrenConfig, false_assumptions: bool = False) -> list[Variant]:
    design = config.bounds_map
    rows = [(*key, model, config.split_age) for key, model in config.map_models.items()]
    rows += [("split_age", age, config.model, int(age)) for age in distinct(design.split_age)]
    if false_assumptions:
        errors = {"drift_error": design.drift_error, "taste_fall": design.taste_fall}
        rows += [
            (setting, value, config.model, config.split_age)
            for setting, values in errors.items()
            for value in distinct(values)
        ]
    thetas = distinct(design.thetas)
    return [
        Variant(model, thetas, design.runs, split_age, {"setting": setting, "value": value})
        for setting, value, model, split_age in rows
    ]


def sensitivity_variants(config: ChildrenConfig) -> list[Variant]:
    thetas, runs = distinct(config.thetas), config.sensitivity.runs
    return [
        Variant(model, thetas, runs, config.split_age, {"variant": name})
        for name, model in config.sensitivity_models.items()
    ]


def variant_cells(variants: list[Variant], folder: str) -> list[dict[str, Any]]:
    """What a script needs to know of each variant's sums, at each θ."""
    return [
        {
            "sums": f"{folder}/{variant.name}/theta_{theta_name(theta)}.npz",
            "split_age": variant.split_age,
            "labels": variant.labels | {"theta": theta},
        }
        for variant in variants
        for theta in variant.thetas
    ]


def coverage_settings(config: ChildrenConfig, name: str) -> dict[str, Any]:
    design, _, panel = config.coverage_designs[name]
    return {
        "name": name,
        "thetas": distinct(config.coverage.thetas),
        "split_ages": sorted(set(config.coverage.split_ages)),
        "panels": design.panels or config.coverage.panels,
        "seed": config.seed,
        "design": panel.model_dump(exclude={"theta"}),
        **design.model_dump(include=set(World.model_fields), exclude_defaults=True),
    }


def idle_exhibits(config: ChildrenConfig) -> list[str]:
    """Those that the report leaves out. The paper's are no test of a model that is not its own."""
    has_cross_sections = any(source.cross_sections for source in config.surveys.values())
    idle = ["timing_conjecture", *["cohort_paths"] * (not has_cross_sections)]
    if not config.own_survey:
        return idle
    shown = OF_SURVEYS if config.reports_surveys else ()
    return idle + [name for name in exhibits() if name not in shown]


def trials(config: ChildrenConfig) -> dict[tuple[str, str], Trial]:
    """By θ and multiple, as in file names. Larger surveys are tried at the fitted θ alone."""
    if not (survey := config.own_survey):
        return {}
    own, found = config.synthetic_panel, {}
    shared: dict[str, Any] = {
        "sampling": survey.sampling,
        "drift": survey.drift,
        "seed": config.seed,
    }
    cases = [(theta, 1) for theta in distinct([*config.coverage.thetas, own.theta])]
    for theta, times in [*cases, *((own.theta, times) for times in SIZES)]:
        size = own.model_copy(update={"theta": theta, "households": own.households * times})
        if size.households <= MOST_HOUSEHOLDS:
            # A larger survey's width varies less, so fewer of them tell its median.
            surveys = math.ceil(config.coverage.panels / math.sqrt(times))
            found[theta_name(theta + 0.0), str(times)] = Trial(
                size=size, times=times, surveys=surveys, **shared
            )
    size = own.model_copy(update={"households": POPULATION, "measurement_error": 0.0})
    return found | {(theta_name(own.theta + 0.0), "inf"): Trial(size=size, times="inf", **shared)}
