"""Reference values from CoolProp's multiparameter equations. CoolProp loads when the first is asked for."""

from .pure import Reference

__all__ = ["Reference"]
