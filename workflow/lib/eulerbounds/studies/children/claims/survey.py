"""The paper's claim about its own survey."""

from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.children.claims.checks import (
    Check,
    Results,
    Sentence,
    Statements,
    range_of,
)
from eulerbounds.studies.children.from_the_paper import EARLIER_RHO, EARLIER_THETA

CLAIMS = Statements()


@CLAIMS.add(
    "The estimate of Attanasio et al. (1999) is above the upper bound in the paper's PSID panel.",
    Sentence("4", "This is outside the upper"),
)
def _earlier_estimate(results: Results) -> Check:
    upper, panels = select(results.panel_bounds, bound="upper"), results.panel_notes.query("paper")
    slopes = upper.loc[upper["panel"].isin(panels["panel"]), "estimate"].dropna()
    theirs = EARLIER_THETA / EARLIER_RHO
    evidence = f"Upper bounds on θ/ρ are {range_of(slopes)}, against their {theirs:.3f}."
    return Check(slopes < theirs, EARLIER_RHO * (slopes - theirs), evidence)
