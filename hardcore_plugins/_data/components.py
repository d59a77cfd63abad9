"""Matching the names in a file with the components that the user gave."""

from __future__ import annotations

import functools
from collections.abc import Sequence


def resolve(name: str) -> str:
    from chemicals.identifiers import CAS_from_any

    return CAS_from_any(name)


@functools.lru_cache(maxsize=1024)
def identify(name: str) -> str | None:
    """The CAS number for a name, or None if it is unknown."""
    if sum(map(str.isalnum, name)) < 2 or name.isdigit():  # chemicals finds something for "-", "n" and "1"
        return None
    for spelling in dict.fromkeys([name, name.replace("_", " "), name.upper()]):
        try:
            return resolve(spelling)
        except ValueError:
            continue
    return None


def position_of(name: str, components: Sequence[str]) -> int | None:
    """Which of `components` is `name`, under any of its names."""
    spelled = [component.casefold() for component in components]
    if spelled.count(name.casefold()) == 1:
        return spelled.index(name.casefold())
    CAS = identify(name)
    return next((i for i, other in enumerate(components) if CAS and identify(other) == CAS), None)


def molar_mass(name: str) -> float:
    """In kg/mol."""
    from chemicals.identifiers import search_chemical

    return search_chemical(identify(name) or resolve(name)).MW / 1000


def critical_temperature(name: str) -> float:
    """In K, or NaN if there is none on record."""
    from chemicals.critical import Tc

    return Tc(identify(name) or resolve(name)) or float("nan")


def has_formula(name: str, formula: str) -> bool:
    from chemicals.elements import simple_formula_parser
    from chemicals.identifiers import search_chemical

    return simple_formula_parser(search_chemical(identify(name)).formula) == simple_formula_parser(formula)
