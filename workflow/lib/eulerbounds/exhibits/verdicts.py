"""A scorecard of claims, each judged by the share of its cases in which it is true."""

from collections.abc import Iterable

import pandas as pd

from eulerbounds.exhibits.table import Table

# A claim, whether it is true in each case, and the evidence.
Claim = tuple[str, pd.Series, str]
CLOSE = 0.1


def scorecard(claims: Iterable[Claim], no_cases: str, note: str) -> Table:
    """`no_cases` is the evidence of a claim that could not be tried."""
    data = pd.DataFrame([_judged(*claim, no_cases) for claim in claims])
    return Table(data, {name.capitalize(): data[name] for name in data}, 3, note)


def is_close(ours: pd.Series, target: pd.Series) -> pd.Series:
    return (ours - target).abs() <= CLOSE * target.abs()


def _judged(claim: str, holds: pd.Series, evidence: str, no_cases: str) -> dict[str, str]:
    if holds.empty:
        verdict, evidence = "not compared", no_cases
    else:
        verdict = "holds" if holds.all() else "partly holds" if holds.mean() >= 0.5 else "fails"
        evidence = f"True in {holds.sum()} of {len(holds)} cases. {evidence}"
    return {"claim": claim, "verdict": verdict, "evidence": evidence}
