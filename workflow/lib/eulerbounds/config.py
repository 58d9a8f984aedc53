"""The whole config: the keys of every study."""

from eulerbounds.studies.children.config import ChildrenConfig
from eulerbounds.studies.habits.config import HabitsConfig
from eulerbounds.studies.solvers.config import SolversConfig
from eulerbounds.studies.structural.config import StructuralConfig


class Config(HabitsConfig, SolversConfig, StructuralConfig, ChildrenConfig):
    pass
