import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eulerbounds.studies.children.four_period import closed_forms
from eulerbounds.studies.children.four_period.model import Economy, consumption, estimates, path

ECONOMIES = st.builds(
    Economy,
    theta=st.floats(0, 1.5),
    rho=st.floats(0.5, 6),
    growth=st.floats(1, 1.3),
    child_prob=st.floats(0.05, 0.95),
)


@given(ECONOMIES, st.floats(0.3, 4), st.booleans(), st.booleans(), st.booleans(), st.floats(0, 0.1))
def test_first_consumption_matches_the_closed_form(economy, cash, child, foresight, limit, cost):
    economy = replace(economy, foresight=foresight, limit=limit, income_cost=cost * foresight)
    expected = closed_forms.first_consumption(economy, cash, child)
    assert consumption(economy, 0, cash, child) == pytest.approx(expected, abs=1e-9)


@given(ECONOMIES)
def test_estimates_match_the_closed_forms_and_contain_theta(economy):
    found = estimates(economy)
    assert found == pytest.approx(closed_forms.deterministic_estimates(economy), abs=1e-8)
    assert found["old", "ols"] - 1e-8 <= economy.theta <= found["young", "iv"] + 1e-8


@given(ECONOMIES)
def test_without_a_limit_only_surprise_biases_iv(economy):
    foreseen = replace(economy, limit=False)
    assert list(estimates(foreseen).values()) == pytest.approx([economy.theta] * 4, abs=1e-8)
    bias = estimates(replace(foreseen, foresight=False))["young", "iv"] - economy.theta
    assert bias == pytest.approx(closed_forms.no_limit_iv_bias(economy), abs=1e-8)


def test_a_child_costs_income_from_period_one_on():
    consumed, wealth = path(Economy(0.5, 2, 1.08, 0.5, foresight=False, income_cost=0.02), True)
    assert consumed.sum() == pytest.approx(1 + 3 * 1.08 * 0.98)
    assert wealth.min() >= 0


@given(ECONOMIES)
def test_a_cost_that_cancels_growth_matches_the_closed_form_under_each_reading(economy):
    """Parents who plan have flat income, so only the childless bias the estimate."""
    cancelling = replace(economy, income_cost=1 - 1 / economy.growth)
    growth, p = economy.rho * math.log(economy.growth), economy.child_prob
    planned, scaled = (
        estimates(replace(cancelling, plans_for_cost=plans))["young", "iv"]
        for plans in (True, False)
    )
    assert planned == pytest.approx(economy.theta + growth * (1 - p) / p, abs=1e-8)
    costless = closed_forms.deterministic_estimates(economy)["young", "iv"]
    assert scaled == pytest.approx(costless - growth, abs=1e-8)
