"""Fit the Gumbel by Lieblein's order statistics, with tables 1 and 2 of Vivekanandan (2014)."""

from collections import Counter

import numpy as np

from rainbow_tui.engine.distributions.base import Parameters
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Model

_LOCATION_WEIGHTS = {
    2: (0.91637, 0.08363),
    3: (0.65632, 0.25571, 0.08797),
    4: (0.51099, 0.26394, 0.15368, 0.07138),
    5: (0.41893, 0.24628, 0.16761, 0.10882, 0.05835),
    6: (0.35545, 0.22549, 0.16562, 0.12105, 0.08352, 0.04887),
}
_SCALE_WEIGHTS = {
    2: (-0.72135, 0.72135),
    3: (-0.63054, 0.25582, 0.37473),
    4: (-0.55862, 0.08590, 0.22392, 0.24879),
    5: (-0.50313, 0.00653, 0.13046, 0.18166, 0.18448),
    6: (-0.45927, -0.03599, 0.07319, 0.12672, 0.14953, 0.14581),
}
# These are A, B and C of a group's variance, (A y² + B y + C) scale².
_VARIANCE_TERMS = {
    2: (0.71186, -0.12864, 0.65955),
    3: (0.34472, 0.04954, 0.40286),
    4: (0.22528, 0.06938, 0.29346),
    5: (0.16665, 0.06798, 0.23140),
    6: (0.13196, 0.06275, 0.19117),
}


def group_sizes(n: int, size: int) -> list[int]:
    """Size Lieblein's groups. One value left over joins the last; seven has no weights, and is 5 + 2."""
    full, remainder = divmod(n, size)
    if remainder == 1:
        return [size] * (full - 1) + ([6] if size == 5 else [5, 2])
    return [size] * full + ([remainder] if remainder else [])


def fit_by_order_statistics(samples: Array, model: Model) -> Parameters:
    """Fit a Gumbel from groups cut in time order and then sorted. Sorting first would shrink the scale."""
    n = samples.shape[-1]
    # The printed weights sum to 1 and 0 only to five decimals, so a large offset is taken out first.
    centre = samples.mean(axis=-1, keepdims=True)
    location, scale, start = centre, np.zeros_like(centre), 0
    for size, count in Counter(group_sizes(n, model.group_size)).items():
        groups = (samples[..., start : start + size * count] - centre).reshape(
            *samples.shape[:-1], count, size
        )
        sums = np.sort(groups, axis=-1).sum(axis=-2) * size / n
        location = location + (sums @ np.array(_LOCATION_WEIGHTS[size]))[..., None]
        scale = scale + (sums @ np.array(_SCALE_WEIGHTS[size]))[..., None]
        start += size * count
    return Parameters(location, scale)


def standard_error(n: int, group_size: int, scale: float, reduced: Array) -> Array:
    """Return the standard error of Lieblein's Gumbel estimate at each reduced variate."""
    terms = sum((size / n) ** 2 * np.array(_VARIANCE_TERMS[size]) for size in group_sizes(n, group_size))
    return np.asarray(scale * np.sqrt(np.polyval(np.asarray(terms), reduced)))
