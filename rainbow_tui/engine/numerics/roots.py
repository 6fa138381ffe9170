"""Solve many one-dimensional equations at once."""

from collections.abc import Callable

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

_SECANT_STEPS = 12


def solve_increasing(
    residual: Callable[[Array, Array], Array],
    start: Array,
    limits: tuple[float, float],
    *,
    slope: float | Array = 1.0,
    tolerance: float = 1e-12,
    most_steps: int = 120,
) -> Array:
    """Find where each of a batch of increasing functions is zero, or the limit nearest to that, or NaN.

    `residual(guesses, rows)` gets the unsolved rows only, as flat arrays, and its last call for a row is at
    the root returned. An infinite residual gives the direction alone. Steps are secants from a first `slope`,
    kept inside the bracket found so far.
    """
    guess = np.clip(np.array(start, float).ravel(), *limits)
    roots = np.full(guess.size, np.nan)
    rows = np.arange(guess.size)
    slopes = np.broadcast_to(np.ravel(slope), guess.shape)
    below, above = np.full(guess.size, -np.inf), np.full(guess.size, np.inf)
    last_guess = last_error = np.full(guess.size, np.nan)
    for step in range(most_steps):
        error = residual(guess, rows)
        below = np.where(error < 0, guess, below)
        above = np.where(error > 0, guess, above)
        narrow = above - below <= tolerance * 0.01 + 4 * np.spacing(np.abs(guess))
        solved = (np.abs(error) <= tolerance) | (below >= limits[1]) | (above <= limits[0]) | narrow
        roots[rows[solved]] = guess[solved]
        going = ~solved & ~np.isnan(error)
        if not going.any():
            break

        secant = (error - last_error) / (guess - last_guess)
        slopes = np.where(np.isfinite(secant) & (secant > 0), secant, slopes if step == 0 else slopes / 2)
        proposal = np.clip(guess - error / slopes, *limits)
        middle = (np.maximum(below, limits[0]) + np.minimum(above, limits[1])) / 2
        stalling = step >= _SECANT_STEPS and step % 2 == 0
        trusted = np.isfinite(error) & (proposal > below) & (proposal < above) & (not stalling)
        last_guess, last_error = guess[going], error[going]
        guess = np.where(trusted, proposal, middle)[going]
        rows, slopes, below, above = rows[going], slopes[going], below[going], above[going]
    return roots.reshape(np.shape(start))
