"""Couples drawn straight from the first-order conditions, with no use of the model's solver."""

import numpy as np
import pandas as pd

from eulerbounds.studies.time_allocation.model.settings import TimeModel
from eulerbounds.studies.time_allocation.settings import CoupleSelection
from eulerbounds.studies.time_allocation.survey.couples import couples_of
from eulerbounds.surveys.load import load_panel

MODEL = TimeModel()
SMALL = TimeModel(asset_points=20, wage_points=9, transitory_nodes=2, last_age=45)
WAVES = 4


def _block(phi, rho, shifters, prices):
    """By iterating on S, which contracts since |ρ| < 1."""
    phi = np.array(phi)[:, None]
    k, total = 1 / phi - 1, 1.0
    for _ in range(80):
        times = (k * np.exp(shifters) * total**-rho / prices) ** phi
        total = (np.exp(shifters) * times**-k).sum(axis=0)
    return times


def first_order_panel(households, seed=0, taste_sd=0.0, model=MODEL):
    """Wages and λ vary by cohort, education and year, and persist. Tastes are independent."""
    generator = np.random.default_rng(seed)
    household, wave = np.repeat(np.arange(households), WAVES), np.tile(range(WAVES), households)
    born = generator.integers(1950, 1975, households)[household]
    education = generator.integers(3, size=households)[household]
    cell = np.random.default_rng(1).normal(0, 0.25, (3, 3, 3, WAVES))
    lasting = generator.normal(0, 0.15, (3, households, WAVES)).cumsum(axis=2).reshape(3, -1)
    shocks = cell[:, born // 10 - 195, education, wave] + lasting
    wages, rate = np.exp(np.array([[3.2], [3.0]]) + shocks[:2]), 0.035 * np.exp(shocks[2] / 2)
    z = (household % 3 == 0).astype(int)

    def tastes(count):
        return taste_sd * generator.normal(size=(count, households))[:, household]

    shifters = np.where(z, [[model.a_l1_kids], [model.a_l2_kids]], [[model.a_l1], [model.a_l2]])
    leisure = _block((model.phi_l1, model.phi_l2), model.rho_l, shifters + tastes(2), rate * wages)
    shifters = np.array([[model.a_t1], [model.a_t2]]) + tastes(2)
    care = z * _block((model.phi_t1, model.phi_t2), model.rho_t, shifters, rate * wages)
    hours = 4160 * np.maximum(1 - leisure - care, 0)
    income = model.transfer + (wages * hours).sum(axis=0)
    marginal = rate / (model.tax_chi * (1 - model.tax_mu) * income**-model.tax_mu)
    return pd.DataFrame(
        {
            "household": household,
            "year": 2000 + 2 * wave,
            "age": 2000 + 2 * wave - born,
            "kids": z,
            "youngest": np.where(z, 4, np.nan),
            "consumption": 4160 * (np.exp(model.a_c * z + tastes(1)[0]) / marginal) ** model.eta,
            "his_hours": hours[0],
            "her_hours": hours[1],
            "his_wage": wages[0],
            "her_wage": np.where(hours[1] > 0, wages[1], np.nan),
            "his_care": 4160 * care[0],
            "her_care": 4160 * care[1],
            "her_education": np.array(["school", "some college", "degree"])[education],
        }
    )


def couples_in(data, layout="default", **sample):
    return couples_of(
        load_panel(data, layout, couple=True), "test", MODEL, CoupleSelection(**sample)
    )
