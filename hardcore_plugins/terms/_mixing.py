"""Mixing rules for the attraction parameter. The linear rule is `s.mean`."""

from .._kernel.symbols import Expr, Symbols
from ._functions import sqrt


def quadratic_mixing(s: Symbols, a: Expr) -> Expr:
    """ΣΣ xᵢxⱼ √(aᵢaⱼ) (1 − kᵢⱼ)."""
    root_i, root_j = s.pair(sqrt(a))
    return s.pair_mean(root_i * root_j * (1 - s.kij))


def size_weighted_mixing(s: Symbols, a: Expr, b: Expr) -> Expr:
    """ΣΣ xᵢxⱼ √(aᵢaⱼ) · bᵢⱼ/√(bᵢbⱼ) · (1 − kᵢⱼ), with bᵢⱼ = (bᵢ + bⱼ)/2."""
    root_i, root_j = s.pair(sqrt(a / b))
    b_i, b_j = s.pair(b)
    return s.pair_mean(root_i * root_j * (b_i + b_j) / 2 * (1 - s.kij))
