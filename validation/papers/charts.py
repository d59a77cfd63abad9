"""The look that all the figures share."""

from typing import Any

from matplotlib.figure import Figure

# Each model keeps its colour and its dashes in every figure. The paper's own model is the solid line.
OWN = {"color": "#0072B2"}
STYLES: dict[str, dict[str, Any]] = {
    "MohsenNia": OWN,
    "DohrnPrausnitz": OWN,
    "OrbeyVera": OWN,
    "PengRobinson": {"color": "#D55E00", "ls": "--"},
    "SoaveRedlichKwong": {"color": "#009E73", "ls": "-."},
    "RedlichKwong": {"color": "#009E73", "ls": "-."},
    "CSVDW": {"color": "#666666", "ls": ":"},
    "CSRK": {"color": "#56B4E9", "ls": "--"},
    "CSPR": {"color": "#CC79A7", "ls": "-."},
    "WongPrausnitz": {"color": "#E69F00", "ls": "--"},
    "MuliaYesavage": {"color": "#882255", "ls": ":"},
}
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#666666")
COOLPROP = {"marker": "o", "mfc": "none"}
MEASURED = {"marker": "s"}


def panels(title: str, x_label: str, *y_labels: str) -> tuple[Figure, list[Any]]:
    """A figure with a panel for each y label, side by side."""
    figure = Figure(figsize=(3.0 + 3.4 * len(y_labels), 4.2), layout="constrained")
    figure.suptitle(title, fontsize="medium")
    row = list(figure.subplots(1, len(y_labels), squeeze=False)[0])
    for axes, y_label in zip(row, y_labels, strict=True):
        axes.set(xlabel=x_label, ylabel=y_label)
        axes.grid(alpha=0.25)
    return figure, row
