"""Least squares in which some points may have no solution, and losing one never pays.

A point's cost is the sum of its squared residuals, up to a ceiling, and an unsolved point costs the
ceiling. A high ceiling would bend the parameters to hold on to one point at the critical locus, so it is set
as low as leaves every solved point its full weight: at the cost of the worst one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._data.measurements import Floats

# From parameters of order one to an array with a row a point. An unsolved point has NaN in its row.
Residuals = Callable[[Floats], Floats]

LOWEST_CEILING = 0.1**2
# A descent that keeps a smaller share of the points is tried again, with a ceiling that lets none go.
FAIR_SHARE = 0.85
_PROHIBITIVE = 1e4
_DIFFERENCE = 1e-5
_JUMP = 100
_TOLERANCE = 1e-6
_LONGEST_STEP = 0.25
_MAX_STEPS = 60


@dataclass(frozen=True)
class Optimum:
    x: Floats
    standard_errors: Floats  # NaN where the data do not determine them
    converged: bool


def _costs(residuals: Floats) -> Floats:
    return np.sum(residuals**2, axis=1)


def total_cost(residuals: Floats, ceiling: float) -> float:
    return float(np.fmin(_costs(residuals), ceiling).sum())


def misfit(residuals: Floats) -> float:
    """The mean absolute deviation, with an unsolved point as a factor of e. It ranks rough candidates."""
    return float(np.fmin(np.sqrt(_costs(residuals)), 1.0).mean())


def best_start(residuals: Residuals, starts: Sequence[Floats]) -> Floats:
    return min(starts, key=lambda x: misfit(residuals(x)))


class _Problem:
    """Remembers every trial, since each costs a pass over the data."""

    def __init__(self, residuals: Residuals) -> None:
        self._residuals = residuals
        self.trials: dict[tuple[float, ...], Floats] = {}

    def at(self, x: Floats) -> Floats:
        if tuple(x) not in self.trials:
            self.trials[tuple(x)] = self._residuals(x)
        return self.trials[tuple(x)]

    def solved(self, x: Floats) -> NDArray[np.bool_]:
        return np.isfinite(_costs(self.at(x)))

    def slopes(self, x: Floats) -> Floats:
        """By point, residual and parameter. Zero for a point that is lost within the difference."""
        columns = []
        for step in np.eye(len(x)) * _DIFFERENCE:
            slope = (self.at(x + step) - self.at(x)) / _DIFFERENCE
            # Ahead may lie the end of what the model accepts, or a point's jump to another branch.
            known = np.abs(slope[np.isfinite(slope) & (slope != 0)])
            if np.isnan(slope).all() or (known.size and known.max() > _JUMP * np.median(known)):
                behind = (self.at(x) - self.at(x - step)) / _DIFFERENCE
                slope = np.where(np.isnan(slope) | (abs(slope) > 2 * abs(behind)), behind, slope)
            columns.append(np.nan_to_num(slope))
        return np.stack(columns, axis=-1)

    def descend(self, x: Floats, ceiling: float, steps: int = _MAX_STEPS) -> tuple[Floats, bool]:
        """Gauss-Newton steps, halved until they lower the cost.

        With no ceiling a step is judged on the points solved at both of its ends. That crosses the jumps in
        the cost, at which a general optimizer would stop.
        """
        reach = _LONGEST_STEP
        for _ in range(steps):
            active = _costs(self.at(x)) <= ceiling
            slopes = self.slopes(x)[active].reshape(-1, len(x))
            residuals = self.at(x)[active].ravel()
            step = -np.linalg.lstsq(slopes, residuals, rcond=1e-8)[0]
            step /= max(1.0, np.abs(step).max() / reach)
            reach = min(2 * reach, _LONGEST_STEP)
            # A step of a hundredth of a standard error changes the residuals by this much.
            negligible = 0.01 * np.linalg.norm(residuals) / math.sqrt(max(len(residuals), 1))
            while True:
                if np.abs(step).max() <= _TOLERANCE or np.linalg.norm(slopes @ step) <= negligible:
                    return x, True
                if self._improves(x, x + step, ceiling):
                    break
                step /= 2
                reach = np.abs(step).max()
            x = x + step
        return x, False

    def _improves(self, old: Floats, new: Floats, ceiling: float) -> bool:
        judged = self.solved(old) & self.solved(new) if math.isinf(ceiling) else slice(None)
        return total_cost(self.at(new)[judged], ceiling) < total_cost(self.at(old)[judged], ceiling)


def rough_fit(residuals: Residuals, start: Floats) -> Floats:
    return _Problem(residuals).descend(start, math.inf, steps=2)[0]


def _standard_errors(slopes: Floats, residuals: Floats, measured: NDArray[np.bool_]) -> Floats:
    """From the linearized problem, with its own variance for each kind of residual."""
    count = slopes.shape[-1]
    flat = slopes.reshape(-1, count)
    if measured.sum() <= count or np.linalg.matrix_rank(flat, rtol=1e-7) < count or not flat.any():
        return np.full(count, np.nan)
    influence = np.linalg.pinv(flat).T.reshape(slopes.shape)
    freedom = measured.sum(axis=0) - np.sum(influence * slopes, axis=(0, 2))
    squares = np.sum(residuals**2, axis=0)
    # A kind that the parameters can match exactly, such as a single density, shows no scatter of its own.
    variances = np.where(freedom > 0.5, squares / np.maximum(freedom, 0.5), squares.sum() / freedom.sum())
    return np.sqrt(np.einsum("k,nkp->p", variances, influence**2))


def minimize(residuals: Residuals, starts: Sequence[Floats], measured: NDArray[np.bool_]) -> Optimum:
    """Descend from the first start; the result is no worse than any of them.

    `measured` has the shape of the residuals, and is False where one is zero for want of a measurement.
    """
    problem = _Problem(residuals)
    for start in starts:
        problem.at(start)
    x, _ = problem.descend(starts[0], math.inf)
    ends = [x]
    fullest = np.array(max(problem.trials, key=lambda trial: problem.solved(np.array(trial)).sum()))
    if problem.solved(x).sum() < FAIR_SHARE * problem.solved(fullest).sum():
        ends.append(problem.descend(fullest, _PROHIBITIVE)[0])
    worst = max(np.nanmax(_costs(problem.at(end)), initial=0.0) for end in ends)
    # The margin keeps the worst point under the ceiling through the last, small steps.
    ceiling = max(LOWEST_CEILING, 1.01 * worst)
    best = min(problem.trials, key=lambda trial: total_cost(problem.trials[trial], ceiling))
    if total_cost(problem.trials[best], ceiling) < (1 - 1e-6) * total_cost(problem.at(x), ceiling):
        x = np.array(best)
    x, converged = problem.descend(x, ceiling)
    solved = problem.solved(x)
    errors = _standard_errors(problem.slopes(x)[solved], problem.at(x)[solved], measured[solved])
    return Optimum(x, errors, converged)
