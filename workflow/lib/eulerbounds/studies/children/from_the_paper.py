"""Choices and quoted numbers of the paper that several steps need."""

FIGURE_SCENARIOS = {
    "figure4": ["baseline"],
    "figure6": ["beta975", "beta975_probabilistic", "beta99", "beta99_probabilistic"],
    "figure7": ["probabilistic"],
    "figure9": ["zero_income", "zero_income_probabilistic"],
}
PAPERS_SCENARIOS = [name for names in FIGURE_SCENARIOS.values() for name in names]
PAPERS_SURVEY_SPLIT = 45
# Attanasio, Banks, Meghir and Weber (1999), on non-durables.
EARLIER_RHO, EARLIER_THETA = 1.56, 0.33
