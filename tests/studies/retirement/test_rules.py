"""Taxes, pensions and risks, against the method's values and separately written arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plain_retirement as plain
from eulerbounds.studies.retirement.model import risks, rules
from eulerbounds.studies.retirement.model.choices import Situations, menu_of
from eulerbounds.studies.retirement.model.kinds import COUPLE, Kind, kinds
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import STATUSES
from eulerbounds.studies.retirement.model.settings import RetirementModel

MODEL = RetirementModel()
TABLES = tabulate(MODEL, Kind(COUPLE, 2, 0, 0, 0))


def outcome(ages, statuses, offers):
    codes = np.array([STATUSES.index(status) for status in statuses])
    return rules.outcome(MODEL.rules, np.array(ages), codes, np.array(offers, float))


@pytest.mark.parametrize(
    ("earned", "alone", "married"),
    [(100_000, 73_441, 89_440), (300_000, 188_328, 204_326), (500_000, 272_456, 288_455)],
)
def test_net_earnings(earned, alone, married):
    for spouse, spouse_earned, net in (("absent", None, alone), ("retired", 0, married)):
        assert plain.net_kroner(earned, spouse_earned) == pytest.approx(net, abs=0.51)
        found = outcome((60, 60), ("working", spouse), (earned / 1e5, 9))
        assert 1e5 * found.net_earnings == pytest.approx(net, abs=0.51)
        assert 1e5 * found.tax == pytest.approx(earned - net, abs=0.51)


def test_pensions():
    tested, _ = rules.tested_pension(MODEL.rules, np.array(MODEL.pension_share[:2]), np.array(47.9))
    by_hand = [plain.pension_kroner(sex, 60, "tested", 4_790_000, 0) / 1e5 for sex in (0, 1)]
    assert [*tested, *by_hand] == pytest.approx([1.29703, 1.44936] * 2, abs=5e-6)
    for spouse, earned, pension in (("retired", 0, 0.89904), ("working", 2.5, 0.76314)):
        assert outcome((65, 60), ("retired", spouse), (0, earned)).pensions == pytest.approx(
            pension
        )
        assert plain.pension_kroner(0, 65, "retired", 0, 1e5 * earned) == pytest.approx(
            1e5 * pension
        )


def test_median_offers_and_survival():
    median = risks.log_median(MODEL, Kind(COUPLE, 0, 0, 0, 1), np.full(2, 60), np.zeros(2, int))
    assert np.exp(median) == pytest.approx([3.1145, 2.2235], abs=5e-5)
    poor, good = np.zeros(2, int), np.ones(2, int)
    assert risks.survival(MODEL, np.full(2, 80), poor) == pytest.approx(
        [0.90559, 0.92618], abs=5e-6
    )
    assert (risks.survival(MODEL, np.array([66, 70]), good) == 1).all()
    assert (risks.survival(MODEL, np.array([67, 71]), good) < 1).all()


@given(
    st.integers(0, 14),
    st.tuples(*[st.sampled_from(STATUSES)] * 2),
    st.floats(0.01, 400),
    st.tuples(*[st.floats(0.01, 9)] * 2),
)
def test_every_option_brings_the_cash_of_separately_written_rules(year, statuses, wealth, offers):
    ages, codes = (59 + year, 57 + year), np.array([[STATUSES.index(each)] for each in statuses])
    usable = rules.can_be_carried(MODEL.rules, np.array(ages)[:, None], codes)[:, 0]
    statuses = tuple(np.where(usable & (codes < rules.ABSENT).any(), statuses, "retired"))
    codes = np.array([[STATUSES.index(each)] for each in statuses])
    seen = Situations(*map(np.array, ([year], codes, [0], [wealth], np.array(offers)[:, None])))
    menu = menu_of(TABLES, seen)
    options = plain.BruteForce(MODEL, (0, 0), 0, 1, 2).options(ages, statuses)
    expected = [plain.cash(ages, option, wealth, offers) for option in options]
    assert menu.cash[menu.at[menu.at >= 0]] == pytest.approx(expected, rel=1e-12)


def test_the_kinds_have_the_population_s_means():
    every = kinds(MODEL.entry)
    couples = {kind: share for kind, share in every.items() if kind.household == COUPLE}
    assert (len(couples), len(every)) == (72, 80)
    means = np.array(list(couples.values())) @ np.array(list(couples))
    assert means == pytest.approx([0, 1.08, 0.242, 0.22, 0.938])
    assert sum(every.values()) == pytest.approx(141_898 / 73_844)
