# Euler equation estimation: children and credit constraints. See README.md.

import sys
from pathlib import Path

# A checkout runs its own library, whatever else is installed.
sys.path.insert(0, str(Path(workflow.basedir, "workflow", "lib")))

from eulerbounds.pipeline.catalogue import Catalogue
from eulerbounds.pipeline.plan import start

# Reads config/config.yaml, then --configfile and --config, and stops here if a key is wrong.
plan = start(workflow)
catalogue = Catalogue(plan, sys.argv)
config.update(plan.config.model_dump(mode="json"))


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/model.smk"
include: "workflow/rules/monte_carlo.smk"
include: "workflow/rules/panels.smk"
include: "workflow/rules/variants.smk"
include: "workflow/rules/structural.smk"
include: "workflow/rules/solvers.smk"
include: "workflow/rules/exhibits.smk"


rule all:
    default_target: True
    input:
        path("report.html"),
        catalogue.files("all"),
        rules.monte_carlo.input,
    localrule: True
