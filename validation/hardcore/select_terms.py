"""Finds the fewest terms that meet the targets: `python -m validation.hardcore.select_terms`.

The order in which terms go is set by the fit fluids alone. The check fluids say only where to stop.
"""

from functools import partial

import numpy as np

from hardcore_plugins import Model
from hardcore_plugins._models import hardcore

from .fit_attraction import Fit, pure_entries
from .isotherms import SHAPE
from .pure_accuracy import COLUMNS, TARGETS, deviations, model_predictor
from .reference import CHECK

_JUDGED_COUNTS = (90, 70, 60, *range(54, 45, -1))


def _trial_model(coefficients: np.ndarray) -> Model:
    fitted = hardcore.COEFFICIENTS | pure_entries(coefficients)
    return Model(
        "Trial",
        lambda s: hardcore.residual_energy(s, fitted["attraction"], fitted["mixing"]),
        options=hardcore.HARD_CORE.options,
        constants=partial(hardcore.component_constants, fitted=fitted),
    )


def main() -> None:
    print(f"terms, then without and with Vl_ref: {', '.join(list(COLUMNS)[:5])}")
    fit = Fit(np.ones(SHAPE, bool))
    for count in _JUDGED_COUNTS:
        while fit.kept.sum() > count:
            fit.drop_term()
        model = _trial_model(Fit(fit.kept).coefficients)
        found = np.array(
            [deviations(model_predictor(model, given), CHECK).mean().iloc[:5] for given in TARGETS]
        )
        verdict = "met" if (found <= list(TARGETS.values())).all() else "missed"
        print(count, *found.round(3), verdict)
        print(
            "  ", *("".join(map(str, row)) for row in fit.kept.astype(int).reshape(SHAPE[0], -1)), flush=True
        )


if __name__ == "__main__":
    main()
