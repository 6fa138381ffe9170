"""Define the array conventions of the engine.

Samples lie along the last axis, `(..., n)`, and whatever is estimated from them has shape `(..., 1)`, so one
fit and a thousand resampled fits are the same code. A failed estimate is NaN until `fit` explains it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# A p-value that underflows is not zero.
SMALLEST_P = 1e-300

ignore_float_errors = np.errstate(all="ignore")
"""This decorator silences numpy in a function where NaN and infinity are expected and dealt with."""


def mean(samples: Array) -> Array:
    return np.asarray(samples.mean(axis=-1, keepdims=True))


def sd(samples: Array) -> Array:
    """Return the standard deviation of each sample, with the divisor n−1."""
    return np.asarray(samples.std(axis=-1, ddof=1, keepdims=True))


def skewness(samples: Array) -> Array:
    """Return the skewness of each sample, adjusted for its size as in Bulletin 17."""
    n = samples.shape[-1]
    centred = samples - mean(samples)
    squares = centred * centred
    variance = mean(squares)
    return np.asarray(mean(squares * centred) / variance**1.5 * np.sqrt(n * (n - 1)) / (n - 2))


def batch_sizes(total: int, n: int) -> list[int]:
    """Split `total` simulated samples of length `n` into batches that stay in the processor's cache."""
    size = max(8, 16_000 // n)
    return [min(size, total - start) for start in range(0, total, size)]
