"""Absurd states end in a result or a named failure: never a crash, a hang or a NaN marked as solved."""

import threading
import warnings

import numpy as np
import pytest

from hardcore_plugins import Fluid, Status, list_models


def finished(work):
    """Runs it in a thread, since a loop in compiled code could not be interrupted."""
    results = []
    thread = threading.Thread(target=lambda: results.append(work()), daemon=True)
    with warnings.catch_warnings(action="ignore"):
        thread.start()
        thread.join(timeout=400)
    assert results, "it hung or raised"
    return results[0]


def test_a_critical_search_that_meets_a_huge_hessian_ends():
    constants = (
        [647.096, 591.75, 407.81, 126.192],
        [22064e3, 4126300.0, 3629e3, 3395800.0],
        [0.3443, 0.2657, 0.184, 0.0372],
    )
    feeds = [
        [0.0656278960810428, 0.0288325003227939, 0.0004953403088774894, 0.9050442632872858],
        [5.268507676409943e-05, 0.10202930945318793, 8.945935773573547e-06, 0.8979090595342744],
    ]
    found = finished(lambda: Fluid("CSRK", *constants).critical_point(feeds))
    assert not found.stable.any()


@pytest.mark.parametrize("model", list_models())
def test_absurd_states(make, model):
    fluid, pure = make("hydrogen", "water", "decane", model=model), make("water", model=model)
    rng = np.random.default_rng(3)
    T, P = 10 ** rng.uniform(-2, 6, 300), 10 ** rng.uniform(-30, 14, 300)
    zs = rng.dirichlet([0.05] * 3, 300)
    for work, field in (
        (lambda: fluid.flash(T, P, zs), "V"),
        (lambda: fluid.departures(T, P, zs), "H_dep"),
        (lambda: pure.saturation(T=T), "V_g"),
        (lambda: pure.saturation(P=P), "T"),
        (lambda: fluid.bubble_point(zs[:4], T=T[:4]), "P"),
        (lambda: fluid.dew_point(zs[:4], P=P[:4]), "T"),
    ):
        found = finished(work)
        assert np.array_equal(np.isfinite(getattr(found, field)), found.status == Status.SOLVED), field
