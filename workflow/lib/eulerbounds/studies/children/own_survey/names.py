"""How the tables, the figure and the answers name the methods and profiles."""

from eulerbounds.studies.children.own_survey.settings import (
    AT_TRUE_DRIFT,
    INEQUALITY,
    PAPER,
    SAVERS,
)

METHODS = {
    INEQUALITY: "the inequality bounds",
    AT_TRUE_DRIFT: "the inequality bounds at the model's drift",
    SAVERS: "the savers' estimate",
    PAPER: "the paper's bounds",
    "ols": "the usual OLS",
    "iv": "the usual IV",
    "gmm": "the usual GMM",
}
PROFILES = {
    "income": "Log income, less its mean",
    "consumption": "Log consumption, less its mean",
    "children": "Children at home",
    "wealth": "Median wealth over income",
}
