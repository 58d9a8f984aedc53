"""The layouts that go by a name."""

from typing import Any

_COLLEGE = {"group": "educ", "groups": {"low": [1, 2], "high": [3]}, "college_groups": True}
BUILT_IN_LAYOUTS: dict[str, dict[str, Any]] = {
    "default": {},
    "bps2016": {
        "household": "person",
        "year_offset": 1900,
        "age": "agew",
        # The file's authors count food stamps as food, and `totcons` has them too.
        "consumption": {"food": ["food", "fout", "fstmp"], "total": "totcons"},
        **_COLLEGE,
        "income": ["ly", "wly", "asset"],
        "wealth": {"columns": ["cash", "bonds", "stocks"], "subtract": "other_debt"},
        "youngest": "age_youngest",
        "family_size": "fsize",
        "price": "price",
        "couple": {
            "his_hours": "hours",
            "her_hours": "hourw",
            "his_wage": {"columns": "log_w", "log": True},
            "her_wage": {"columns": "log_ww", "log": True},
            "earnings": {"columns": "log_toty", "log": True},
            "consumption": {"columns": "log_c", "log": True},
            "other_income": "asset",
            "his_education": "educ",
            "her_education": "weduc",
            "his_birth_year": "yb",
            "work_shifters": ["mort1_dum", "mort2_dum"],
            "real": True,
            "to_dollars": 1.2503,
        },
    },
    "bpp2008": {
        "household": "person",
        "age": "agew",
        "consumption": {"food": ["food", "fout"], "nondurable": {"columns": "lc", "log": True}},
        **_COLLEGE,
        "filters": [{"column": "seo", "values": 0}],
        "bpp2008": {},
    },
    # The head's age chose this sample, so only cohorts by it stay the same population.
    "cex": {
        "cross_sections": True,
        "age": "age",
        "kids": "kid",
        "consumption": {"food": ["food", "fout"], "nondurable": "ndur"},
        "price": "cpi",
    },
}
