"""Times several calls in turn, so that a change in the machine's load falls on all of them."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

Key = TypeVar("Key")

_ROUND_SECONDS = 0.002


def best_times(calls: Mapping[Key, Callable[[], Any]], seconds: float = 0.4) -> dict[Key, float]:
    """Each call's processor time in its quickest round. Each gets `seconds`, and five rounds at least."""
    repeats, spent, best = {}, dict.fromkeys(calls, 0.0), dict.fromkeys(calls, math.inf)
    for key, call in calls.items():
        call()
        repeats[key] = math.ceil(_ROUND_SECONDS / max(_time(call, 1), 1e-6))
    rounds = 0
    while waiting := [key for key in calls if rounds < 5 or spent[key] < seconds]:
        for key in waiting:
            elapsed = _time(calls[key], repeats[key])
            spent[key] += elapsed
            best[key] = min(best[key], elapsed / repeats[key])
        rounds += 1
    return best


def _time(call: Callable[[], Any], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        call()
    return time.process_time() - start


def in_words(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1.0 else (1.0, "s")
    return f"{seconds * scale:.3g} {unit}"
