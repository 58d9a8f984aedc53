# Euler equation estimation: children and credit constraints. See README.md.

import sys
from pathlib import Path

# A checkout runs its own library, whatever else is installed.
sys.path.insert(0, str(Path(str(workflow.current_basedir), "workflow", "lib")))

from eulerbounds.errors import refuse_windows

refuse_windows()

from eulerbounds.config import Config
from eulerbounds.pipeline.start import start

# Reads config/config.yaml, then what was given, and stops here if a key is wrong.
cfg, results = start(workflow, Config, config)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"


# As the first rule, this is the default target, unless a workflow that uses this one has its own.
rule all:
    input:
        path("report.html"),
    localrule: True


# The studies, in the order of the report.
include: "workflow/rules/own_survey.smk"
include: "workflow/rules/children.smk"
include: "workflow/rules/structural.smk"
include: "workflow/rules/solvers.smk"
include: "workflow/rules/habits.smk"
include: "workflow/rules/time_allocation.smk"
include: "workflow/rules/time_fit.smk"
include: "workflow/rules/retirement.smk"
# The steps that they share, for whatever they asked for.
include: "workflow/rules/model.smk"
include: "workflow/rules/panels.smk"
include: "workflow/rules/exhibits.smk"
