"""What the methods, surveys and samples are called."""

from eulerbounds.surveys.layouts import ONE_GROUP

OURS, PAPERS = "Euler inequality", "Jørgensen (2016)"
SAVERS = "Savers' estimate"
EDUCATION = {"low": "low education", "high": "high education"}
BY_EDUCATION = "High education is a household head with some college."
REJECTED, NO_CELL = "drift rejected", "no usable cell"
# The status of the savers' estimate.
ESTIMATED, NOT_ESTIMATED, DISAGREEING = "estimated", "not estimated", "variants disagree"
FEW_SAVERS, WEAK = "too few savers", "weak instrument"


def group_name(group: str, college_groups: bool) -> str:
    """For display only: what is saved keeps the layout's values."""
    return EDUCATION.get(group, group) if college_groups else group


def sample_name(measure: str, group: str = ONE_GROUP) -> str:
    return measure if group == ONE_GROUP else f"{measure}, {group}"


def titled(*parts: str) -> str:
    return ": ".join(filter(None, parts))
