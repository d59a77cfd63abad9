"""Hard-core equations of state that drop into the thermo library."""

from importlib import import_module as _import_module
from typing import Any as _Any

# Each public name and its module. They load on first use, which keeps the import quick.
_EXPORTS = {
    "Audit": "_audit",
    "BinaryData": "_data",
    "Comparison": "_compare",
    "DataError": "_data",
    "EquilibriumError": "_errors",
    "FailedPointsWarning": "_errors",
    "Fit": "_fitting",
    "FitWarning": "_fitting",
    "FastFlashVL": "_flasher.flash_vl",
    "Fluid": "_fluid.fluid",
    "LookupWarning": "_lookup.names",
    "Model": "_model",
    "ModelError": "_errors",
    "NoSolution": "_errors",
    "NotConverged": "_errors",
    "Option": "_model",
    "PureData": "_data",
    "SingularityWarning": "_errors",
    "StabilityWarning": "_errors",
    "Status": "_fluid.results",
    "audit": "_audit",
    "compare": "_compare",
    "fit": "_fitting",
    "flasher": "_flasher.by_name",
    "get_model": "_registry",
    "list_models": "_registry",
    "load_fit": "_fitting",
    "read_data": "_data",
}
_SUBMODULES = ("plots", "terms")


def __getattr__(name: str) -> _Any:
    if name in _EXPORTS:
        value = getattr(_import_module(f"{__name__}.{_EXPORTS[name]}"), name)
    elif name in _SUBMODULES:
        value = _import_module(f"{__name__}.{name}")
    elif name == "__all__":
        value = [*_EXPORTS, *_SUBMODULES, *_class_names()]
    elif name[:1].isupper() and name in _class_names():
        model = __getattr__("get_model")(name.removesuffix("MIX"))
        value = model.mix if name.endswith("MIX") else model.pure
    else:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted(__getattr__("__all__"))


def _class_names() -> list[str]:
    from ._registry import built_in_models

    return [name + suffix for name in built_in_models() for suffix in ("", "MIX")]
