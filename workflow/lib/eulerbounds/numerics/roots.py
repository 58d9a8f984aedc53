"""Newton's method for a rising function, kept inside a bracket."""

from eulerbounds.numerics.jit import helper

MOST_STEPS = 100
# A kink can make Newton's steps circle for ever, so after this many, every second step bisects.
_TRUSTED_STEPS = 6


@helper
def newton_step(
    x: float, residual: float, slope: float, low: float, high: float, steps: int
) -> tuple[float, float, float]:
    """The next x, and the bracket's new ends. `steps` have been taken before this one."""
    low, high = (low, x) if residual > 0 else (x, high)
    guess = x - residual / slope
    trusted = steps < _TRUSTED_STEPS or steps % 2 == 1
    return guess if low < guess < high and trusted else (low + high) / 2, low, high
