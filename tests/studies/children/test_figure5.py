"""Figure 5 keeps what is synthetic apart from what is real."""

from dataclasses import replace

import pytest

import eulerbounds as eb
from eulerbounds.presentation.collection import Origins, collect
from eulerbounds.studies.children.figures.surveys import figure5
from synthetic import euler_panel

EARLIER = [[1.56, 0.33]]


@pytest.fixture(scope="module")
def real():
    return replace(eb.bounds(euler_panel()), name="mine")


def points_by_panel(results, **origins):
    tables = collect(results, Origins(**origins))
    return [
        [line.get_xydata()[0].tolist() for line in panel.lines if len(line.get_xydata()) == 1]
        for panel in figure5(tables["bounds"], tables["notes"]).axes
    ]


def test_the_truth_is_one_point_and_earlier_estimates_go_only_with_real_data(real):
    made_up = replace(real, name="made up", synthetic=True, truth=0.125)
    known = {"true_rho": {"made up": 8}}
    assert points_by_panel([made_up], **known) == [[[8, 1]], EARLIER]
    assert points_by_panel([made_up, real], **known) == [EARLIER, [[8, 1]]]
    assert points_by_panel([made_up]) == [[], EARLIER]
    assert points_by_panel([real]) == [EARLIER]
