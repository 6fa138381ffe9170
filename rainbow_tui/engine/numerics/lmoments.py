"""Compute unbiased sample L-moments (Hosking 1990)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array, mean


class LMoments(NamedTuple):
    mean: Array
    scale: Array
    skewness: Array
    kurtosis: Array
    """The L-kurtosis is meaningless for fewer than four values."""


@lru_cache(maxsize=64)
def _lmoment_weights(n: int) -> Array:
    rank = np.arange(n)
    first = rank / (n - 1)
    second = first * (rank - 1) / max(n - 2, 1)
    third = second * (rank - 2) / max(n - 3, 1)
    columns = [2 * first - 1, 6 * second - 6 * first + 1, 20 * third - 30 * second + 12 * first - 1]
    return np.stack(columns, axis=-1) / n


def sample_lmoments(samples: Array) -> LMoments:
    centre = mean(samples)
    higher = (np.sort(samples, axis=-1) - centre) @ _lmoment_weights(samples.shape[-1])
    scale = higher[..., :1]
    return LMoments(centre, scale, higher[..., 1:2] / scale, higher[..., 2:] / scale)
