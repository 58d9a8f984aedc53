"""Synthetic panels whose slope is known."""

import numpy as np
import pandas as pd


def synthetic_panel(
    seed=0, households=400, waves=6, gap=1, slope=0.1, strength=1.0, confounding=0.0, tilt=0.0
):
    """Δlog C = slope·Δk + a year effect + noise, where the noise includes measurement error.

    `strength` scales how much Δk depends on age, and so the instrument's first stage.
    `confounding` ties the noise of the young to their own surprise in Δk, which biases OLS but not
    a mean over other households. `tilt` times the expected Δk is added to their growth, which
    raises the upper bound by `tilt`.
    """
    rng = np.random.default_rng(seed)
    shape = (households, waves)
    age = rng.integers(22, 55, (households, 1)) + gap * np.arange(waves)
    expected = strength * np.clip((38 - age) / 50, -0.25, 0.25)
    draw = rng.random(shape)
    change = (draw < 0.15 + expected / 2).astype(int) - (draw > 0.85 + expected / 2)
    young_only = (confounding * (change - expected) + tilt * expected) * (age < 45)
    growth = slope * change + young_only + rng.normal(0, 0.03, waves) + rng.normal(0, 0.1, shape)
    log_level = 9.5 + rng.normal(0, 0.4, (households, 1)) + growth.cumsum(axis=1)
    columns = {
        "household": np.arange(101, 101 + households)[:, None],
        "year": 2000 + gap * np.arange(waves),
        "age": age,
        "kids": waves + change.cumsum(axis=1),
        "consumption": np.exp(log_level + rng.normal(0, 0.1, shape)).round(2),
    }
    return pd.DataFrame({name: np.broadcast_to(v, shape).ravel() for name, v in columns.items()})


def euler_panel(
    seed=0, gap=1, shock=0.0, households=400, error=0.0, theta=0.4, rho=1.5, discount=0.93 * 1.02
):
    """The Euler equation holds in expectation, and exactly if there is no `shock` or `error`."""
    rows, rng = synthetic_panel(seed, households, gap=gap), np.random.default_rng(seed + 10**6)
    shocks = pd.Series(rng.normal(-(shock**2) / 2, shock, len(rows)))
    drift = (rows["year"] - 2000) * np.log(discount)
    true = (theta * rows["kids"] + drift - shocks.groupby(rows["household"]).cumsum()) / rho
    return rows.assign(consumption=np.exp(true + rng.normal(0, error, len(rows))))


def grouped_panel(seed=0, **settings):
    """With two groups, weights, holes and missing consumption."""
    rng = np.random.default_rng(seed + 1)
    rows = synthetic_panel(seed, **settings)
    rows["group"] = np.where(rows["household"] % 2, "high", "low")
    rows["w"] = rng.uniform(0.5, 3, len(rows)).round(2)
    rows.loc[rng.random(len(rows)) < 0.03, "consumption"] = np.nan
    return rows[rng.random(len(rows)) > 0.04].reset_index(drop=True)


def cross_sections(rows=15_000, years=range(2000, 2013), slope=0.2, drift=-0.01, seed=0):
    """Each household is seen once, and every inequality binds. Cohorts differ in level."""
    rng = np.random.default_rng(seed)
    year, age = rng.choice(list(years), rows), rng.integers(20, 60, rows)
    kids = rng.binomial(3, np.clip(0.8 - np.abs(age - 38) / 25, 0.03, 1))
    born = year - age
    level = rng.normal(0, 0.2, np.ptp(born) + 1)[born - born.min()]
    noise = rng.normal(0, 0.3 + 0.1 * kids)
    logs = 10 + level + slope * kids + drift * (year - min(years)) + noise
    return pd.DataFrame({"year": year, "age": age, "kids": kids, "consumption": np.exp(logs)})


def with_year_shocks(rows, seed, sd):
    steps = np.random.default_rng(seed).normal(0, sd, rows["year"].max() - 1999)
    return rows.assign(
        consumption=rows["consumption"] * np.exp(steps.cumsum()[rows["year"] - 2000])
    )


def simulated_panel_with_savers(theta=0.5, households=1500, run=0):
    """From the life-cycle model, with risk enough that all ages save. Children leave at 18."""
    import eulerbounds as eb

    policy = eb.solve(theta, years_at_home=18, var_permanent=0.015, var_transitory=0.04)
    return eb.simulate_panel(policy, run, households=households, window=8, measurement_error=0.1)
