"""The whole config: the keys of every study."""

from eulerbounds.studies.children.config import ChildrenConfig
from eulerbounds.studies.habits.config import HabitsConfig
from eulerbounds.studies.retirement.config import RetirementConfig
from eulerbounds.studies.solvers.config import SolversConfig
from eulerbounds.studies.structural.config import StructuralConfig
from eulerbounds.studies.time_allocation.config import TimeAllocationConfig


class Config(
    RetirementConfig,
    TimeAllocationConfig,
    HabitsConfig,
    SolversConfig,
    StructuralConfig,
    ChildrenConfig,
):
    pass
