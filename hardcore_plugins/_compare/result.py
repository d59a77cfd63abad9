"""A comparison's result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._checks import Array
from .cases import Case, is_known
from .trial import Trial

FORMAT = "hardcore-plugins comparison"
VERSION = 1
WORST = 100.0  # %


@dataclass(frozen=True, eq=False)
class Standing:
    """One model's deviations, in %, by property. They are over the solved points, and NaN if there are none.

    `score` is the mean over the properties of the mean absolute deviation, with an unsolved point counted
    as 100 % and no point as more. So a model never gains by losing a point.
    """

    model: str
    score: float
    aad: dict[str, float]
    bias: dict[str, float]
    largest: dict[str, float]
    points: int
    unsolved: int
    trials: Sequence[Trial] = field(repr=False)

    @classmethod
    def of(cls, model: str, trials: Sequence[Trial]) -> Standing:
        deviations = {
            key: np.concatenate([t.deviations[key][is_known(t.case.reference[key])] for t in trials])
            for key in trials[0].case.reference
        }

        def summary(reduce: Callable[[Array], Any]) -> dict[str, float]:
            solved = {key: values[np.isfinite(values)] for key, values in deviations.items()}
            return {key: float(reduce(values)) if len(values) else math.nan for key, values in solved.items()}

        return cls(
            model,
            score=float(np.mean([np.fmin(abs(values), WORST).mean() for values in deviations.values()])),
            aad=summary(lambda values: abs(values).mean()),
            bias=summary(np.mean),
            largest=summary(lambda values: values[abs(values).argmax()]),
            points=sum(len(trial.failures) for trial in trials),
            unsolved=sum(bool(reason) for trial in trials for reason in trial.failures),
            trials=trials,
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "score": self.score,
            "points": self.points,
            "unsolved": self.unsolved,
            "aad_percent": self.aad,
            "bias_percent": self.bias,
            "largest_percent": self.largest,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Models against reference values. Print it for the table; `comparison["HardCore"]` is one model's row.

    `ranking` starts with the best model. `cases` holds each fluid's points, and each row's `trials` hold the
    model's values at them. `source` is "CoolProp" with its version, or names the measurements.
    """

    source: str
    cases: Sequence[Case]
    ranking: Sequence[Standing]
    notes: Sequence[str]

    def __getitem__(self, model: str) -> Standing:
        for standing in self.ranking:
            if standing.model == model:
                return standing
        raise KeyError(f"{model!r} is not among {', '.join(row.model for row in self.ranking)}")

    def __iter__(self) -> Any:
        return iter(self.ranking)

    def plot(self, axes: Any = None) -> Any:
        """Draw the mean absolute deviations on Matplotlib axes, and return them."""
        from ..plots._ranking import draw_ranking

        return draw_ranking(axes, self)

    def to_dict(self) -> dict[str, Any]:
        """What --json prints. NaN stands for a deviation with no solved point."""
        return {
            "format": FORMAT,
            "version": VERSION,
            "source": self.source,
            "fluids": [
                {
                    "name": case.name,
                    "T_range": [float(case.T.min()), float(case.T.max())],
                    "points": len(case.T),
                    "skipped": case.skipped,
                }
                for case in self.cases
            ],
            "models": [
                {"rank": rank, "model": row.model, **row.to_dict(), "fluids": list(map(_details, row.trials))}
                for rank, row in enumerate(self.ranking, start=1)
            ],
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return str(self)

    def __str__(self) -> str:
        from .report import report

        return report(self)


def _details(trial: Trial) -> dict[str, Any]:
    points = zip(trial.case.T.tolist(), trial.case.xs.tolist(), trial.failures, strict=True)
    return {
        "name": trial.case.name,
        **Standing.of("", [trial]).to_dict(),
        "metastable": trial.metastable,
        "outside_range": trial.outside_range,
        "arguments": trial.arguments,
        "unsolved_points": [{"T": T, "xs": xs, "reason": reason} for T, xs, reason in points if reason],
    }
