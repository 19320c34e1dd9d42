"""The picture of a fit. Only this module needs Matplotlib."""

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

from ._fit import Fit

_BLUE = "#1f5fa8"
_MOST_LINES = 6


def plot_fit(fit: Fit, ax: Any) -> Any:
    ax = plt.subplots(figsize=(9, 3.5), layout="constrained")[1] if ax is None else ax
    volatility = fit.volatility
    days = volatility.index.to_timestamp() if isinstance(volatility.index, pd.PeriodIndex) else volatility.index
    if not fit.series:
        ax.plot(days, fit.returns["return"].abs(), ".", color="#8b97a3", markersize=2, label="size of the return")
        _band(ax, days, volatility["q025"], volatility["median"], volatility["q975"], "volatility", "95% interval")
    elif len(fit.series) <= _MOST_LINES:
        for name, column in volatility.items():
            ax.plot(days, column, linewidth=1, label=name.replace("$", r"\$"))
    else:
        lower, median, upper = volatility.quantile([0.1, 0.5, 0.9], axis=1).to_numpy()
        _band(ax, days, lower, median, upper, "median series", "middle 80%")
    ax.set_title(f"Volatility under {fit.model}")
    ax.set_ylim(bottom=0)
    ax.margins(x=0)
    ax.legend(frameon=False)
    return ax


def _band(ax: Any, days: pd.Index, lower: Any, middle: Any, upper: Any, line_name: str, band_name: str) -> None:
    ax.plot(days, middle, color=_BLUE, linewidth=1.2, label=line_name)
    ax.fill_between(days, lower, upper, color=_BLUE, alpha=0.2, linewidth=0, label=band_name)
