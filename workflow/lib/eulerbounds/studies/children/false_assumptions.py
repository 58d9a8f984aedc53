"""A world in which tastes change with age, which both methods assume away.

What is measured, such as food, is a share of consumption that falls with age. Its yearly fall, in
logs, rises in a straight line from none at entry to `taste_fall` at the last working age.
"""

import numpy as np


def taste_growth(differences: int, taste_fall: float) -> np.ndarray:
    """The change in the log of the share, into each working age after entry."""
    return -taste_fall * np.arange(1, differences + 1) / differences
