# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tutorial
#
# In ten minutes you will go from an untidy survey file to a table for a paper. You will then
# change the model behind it, and see that only the affected steps run again.
#
# The question is how much more a household wants to consume when it has one more child. The
# answer is called θ/ρ and is in log points, so 0.25 means about 28% more. A regression of
# consumption growth on the change in children gets it wrong, because households that cannot
# borrow do not consume what they want. eulerbounds gives an interval that holds all the same.
#
# You need the package, [installed as in the README](../README.md#try-it). This page is the script
# `docs/tutorial.py`. VS Code and Spyder run it a block at a time, and Jupyter opens it as a
# notebook if you have `jupytext`. It works in a new folder, so none of your files is touched.

# %%
import os
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import pandas as pd

import eulerbounds as eb

os.chdir(tempfile.mkdtemp(prefix="tutorial_", dir="."))


def terminal(command: str) -> None:
    """Run a line as if you had typed it in a terminal."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    done = subprocess.run(
        command, shell=True, env=os.environ | {"PATH": path}, capture_output=True, encoding="utf-8"
    )
    print(done.stderr + done.stdout, end="")
    done.check_returncode()


# %% [markdown]
# ## 1. Get the example survey
#
# The example is **synthetic**: we simulate couples who cannot borrow, so we know the true answer.
# It is θ/ρ = 0.25. The first command takes a little longer, as it compiles the model's solver.

# %%
terminal("eulerbounds example")
pd.read_stata("synthetic_survey.dta").head(4)

# %% [markdown]
# There is a row for each family and year. Like a real survey, it has names of its own, two ages
# to choose from, families that drop out, and refusals that are coded as −9. In Python,
# `eb.example()` gives the same table with no file.
#
# ## 2. Draft a layout
#
# A *layout* says what the columns mean. eulerbounds drafts one from the names, labels and values.

# %%
terminal("eulerbounds layout synthetic_survey.dta > layout.yaml")
print(Path("layout.yaml").read_text(encoding="utf-8"))

# %% [markdown]
# With your own survey, check each entry against the codebook. Here the guesses are right. The
# draft ends by asking us to confirm that −9 means "missing" in two more columns. You would do that
# in an editor. Here we add the two lines from Python.

# %%
draft = Path("layout.yaml").read_text(encoding="utf-8")
codes = "missing:\n  income: [-9]\n  wealth: [-9]\n"
_ = Path("layout.yaml").write_text(draft.replace("missing:\n", codes), encoding="utf-8")

# %% [markdown]
# ## 3. Estimate the bounds

# %%
survey, layout = "synthetic_survey.dta", "layout.yaml"
result = eb.bounds(survey, layout, truth=0.25)
result

# %% [markdown]
# Read the table from the left.
#
# - **95% interval** is the answer, in log points. It is wide because it assumes so little: any
#   borrowing limit and any income process will do.
# - **% of consumption** is the same interval in per cent.
# - **Breakdown drift** says how much the sign rests on the main assumption. Step 5 explains it.
# - **Savers' estimate** is [one number](savers.md), from the households that have savings and so
#   need not borrow. It is sharper than the interval, but assumes more.
#
# Always read the warnings. Here they say that we gave no price index, and that children may stay
# at home after they turn 18. The lesser notes are only counted. `print(result.details())` lists
# them, with the bounds of Jørgensen (2016) and the usual regressions.
#
# ## 4. Draw the picture

# %%
result.plot()

# %% [markdown]
# Both intervals hold the truth. Its line is there only because we passed `truth`, which a real
# survey does not have.
#
# ## 5. Question the drift
#
# The *drift* is the yearly growth of consumption that a household would plan if it had no risk,
# no borrowing limit and no change in children. It is log(Rβ)/ρ, from the gross interest rate R,
# the discount factor β and risk aversion ρ. You do not need its value, only a floor for it. The
# default is −0.0109, from R = 1.03, β = 0.95 and ρ = 2, which are also the example's true values.
#
# A lower floor is a safer assumption, and gives a wider interval.

# %%
safer = [eb.bounds(survey, layout, drift=drift) for drift in (-0.02, -0.03, -0.04)]
by_drift = pd.concat([each.tidy() for each in (result, *safer)])
by_drift[["panel", "drift", "ci_low", "ci_high", "breakdown_drift"]].round(4)

# %% [markdown]
# `tidy()` gives any result's headline as a DataFrame. The interval excludes zero as long as the
# floor is at or above the *breakdown drift*. Here that is far below
# [any usual choice](inequality.md#choosing-a-drift), so the sign is safe.
#
# ## 6. Add a control
#
# The bounds also assume that nothing but children changes what a household wants. In this survey
# that is false. Half of the children who turn 18 stay at home for a year, and they still eat.
# A *control* allows for that. You need not know its effect, only a range for it. Suppose that one
# more adult raises log consumption by 0.1 to 0.3 (the truth is 0.2).

# %%
adults = {"columns": "famsize", "subtract": "nkids", "effect": [0.1, 0.3]}
controlled = eb.bounds(survey, layout, controls={"adults": adults})
eb.compare({"No control": result, "Adults": controlled})

# %% [markdown]
# The lower limit rises, and so does the savers' estimate. Without the control, a child who stayed
# on as an adult looked like one who left and saved the family nothing. `compare` puts any results
# [side by side](using.md), and its table and figure can be saved as the next step shows.
#
# ## 7. Save a table for a paper
#
# Let us estimate each level of education apart. `save` goes by the file's extension.

# %%
final = eb.bounds(survey, layout, controls={"adults": adults}, group="educ", truth=0.25)
final.save("table.tex")  # for \input, with the packages booktabs and amssymb
final.save("figure.pdf")
final.save("survey.html")  # a page with every table, picture and warning
final.save("result.json")  # the whole result, which eb.load opens again
print(Path("table.tex").read_text(encoding="utf-8").partition("\\end{table}")[0])

# %%
eb.load("result.json").plot()

# %% [markdown]
# That is all that your own survey needs. [Bounds on your own survey](panels.md) has the details.
#
# ## 8. Change the model
#
# The other half of the project is a pipeline that repeats the paper's simulations. It solves a
# life-cycle model, simulates households, and estimates θ on them. Here θ is a child's effect on
# marginal utility. Your settings go in a small file. This one asks for a small run of two
# *scenarios*: the paper's baseline, where nobody can borrow, and ours, where households can
# borrow a tenth of their yearly income.

# %%
settings = """
households: 5000
runs: 20
thetas: [0.5]
figure_thetas: [0.5]
only_scenarios: [baseline, can_borrow]
scenarios:
  can_borrow: {kappa: 0.1}
"""
Path("mine.yaml").write_text(settings)
terminal("eulerbounds run monte_carlo --configfile mine.yaml")

# %% [markdown]
# Run it again, and there is nothing to do.

# %%
terminal("eulerbounds run monte_carlo --configfile mine.yaml")

# %% [markdown]
# Now let them borrow a whole year's income. Only the steps of that scenario, and the table that
# gathers both, are *stale*: made from something that has since changed. The baseline is kept.

# %%
Path("mine.yaml").write_text(settings.replace("kappa: 0.1", "kappa: 1"))
terminal("eulerbounds run monte_carlo --configfile mine.yaml")

# %%
estimates = pd.read_csv("results/tables/monte_carlo.csv")
usual = estimates.query("sample == 'all' and estimator == 'loglinear' and instrument == 'own'")
usual[["scenario", "theta", "mean", "sd"]].round(3)

# %% [markdown]
# In these synthetic households `theta` is the truth, and `mean` is the usual regression's estimate
# of it, averaged over the 20 runs. The estimate is far too low when households cannot borrow, and
# comes closer when they can. That bias is why we need bounds.
#
# ## Where to go next
#
# - [Your own survey](panels.md), or [one that sees each household once](cross_sections.md).
# - [Why the bounds hold, and what breaks them](inequality.md). Read it before you quote a number.
# - `eulerbounds run` with no target [repeats the whole study](pipeline.md) and writes a report.
