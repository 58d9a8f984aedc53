# Names that every rule file uses.
#
# Each rule runs one script. Its `settings` and `code` inputs are small files that change only when
# the step's settings, or the code that it imports, do.

from eulerbounds.pipeline.plan import theta_name
from eulerbounds.pipeline.project import ROOT, project_file
from eulerbounds.pipeline.resources import memory, minutes
from eulerbounds.pipeline.study import SYNTHETIC, SYNTHETIC_STRUCTURAL, shards, slug
from eulerbounds.settings.config import distinct, present

cfg, study = plan.config, plan.study
path, log_file = plan.path, plan.log
stamp, stamped, code = plan.stamps.settings, plan.stamps.path, plan.stamps.code

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
SAMPLE = stamp("sample", households=cfg.households, window=cfg.window, seed=cfg.seed)
LARGEST_POLICY = max(model.policy_bytes for model in plan.models.values())


wildcard_constraints:
    model=r"[\w.-]+",
    scenario=r"[\w.-]+",
    panel=r"[\w-]+",
    variant=r"\w+",
    theta=r"-?[\d.]+(e-?\d+)?",
    runs=r"\d+-\d+",
    run=r"\d+",
