"""Bubble and dew points as states."""

import math
from collections.abc import Sequence
from functools import lru_cache

from .._fluid import boundaries
from .._fluid.boundaries import BUBBLE, DEW, is_ordinary, is_wanted
from .._solvers import boundary
from .._solvers.status import UNDEFINED
from .._system import System
from .states import Feed, Part, State, words


def boundary_state(feed: Feed, fixed: str, value: float, kind: float, retrograde: bool) -> State:
    """The point that `Fluid.bubble_point` or `dew_point` gives, without their warning."""
    at_T, result = fixed == "T", _direct(feed, fixed, value, kind)
    if result[0] != UNDEFINED and not is_wanted(result, kind, at_T, retrograde):
        envelope = _envelope(feed.system, tuple(feed.zs))
        result = envelope.find(kind, *_held(fixed, value), retrograde, result)
    if result[0]:
        wanted = f"{'bubble' if kind == BUBBLE else 'dew'} point at {words(fixed, value)} for zs = {feed.zs}"
        raise feed.system.failure(result[0], wanted)
    return _state(feed, fixed, value, kind, result)


def plain_boundaries(feed: Feed, fixed: str, value: float) -> list[State]:
    """The stable points that need no envelope, in the order that the rising unknown meets them."""
    results = {kind: _direct(feed, fixed, value, kind) for kind in (DEW, BUBBLE)}
    found = [
        _state(feed, fixed, value, kind, result)
        for kind, result in results.items()
        if is_wanted(result, kind, fixed == "T", False)
    ]
    return [state for state in found if state.stable][:: 1 if fixed == "T" else -1]


@lru_cache(maxsize=16)
def _envelope(system: System, zs: tuple[float, ...]) -> boundaries.Feed:
    """It is traced at most once, however many points are asked of it."""
    return boundaries.Feed(system, zs)


def _held(fixed: str, value: float) -> tuple[float, float]:
    return (value, math.nan) if fixed == "T" else (math.nan, value)


def _direct(feed: Feed, fixed: str, value: float, kind: float) -> list[float]:
    feed.count += 1
    row = [kind, *_held(fixed, value), *feed.zs]
    return feed.system.solve(boundary.search, row, boundary.search_width(feed.system.n))


def _state(feed: Feed, fixed: str, value: float, kind: float, result: Sequence[float]) -> State:
    at_T, start = fixed == "T", boundary.FRACTIONS + feed.system.n
    whole = Part(1.0, result[boundary.V_FEED], feed.zs)
    incipient = Part(0.0, result[boundary.V_INCIPIENT], list(result[start : start + feed.system.n]))
    return State(
        value if at_T else result[boundary.T_AT],
        result[boundary.P_AT] if at_T else value,
        float(kind == DEW),
        (whole, incipient) if kind == BUBBLE else (incipient, whole),
        stable=result[boundary.STABILITY] == boundary.STABLE_POINT,
        retrograde=not is_ordinary(result, kind, at_T),
    )
