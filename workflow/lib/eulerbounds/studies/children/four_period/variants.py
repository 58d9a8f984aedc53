"""The names of the four-period model's variants and bounds, as its tables have them."""

FOUR_PERIOD_BOUNDS = {
    "lower": {"sample": "old", "estimator": "ols"},
    "upper": {"sample": "young", "estimator": "iv"},
}
WITHOUT_COST = (
    "deterministic", "deterministic_no_limit", "probabilistic", "probabilistic_no_limit",
)  # fmt: skip
# The paper's section 5.2 allows two readings of a child's cost in income: that households plan for
# it, or that it only scales parents' consumption. A variant's name ends in one of them.
PLANNED, SCALED = "income_cost", "scaling_cost"
# It starts with this if the child is foreseen, and costs all of its parents' income growth.
CANCELLING = "deterministic_cancelling"
