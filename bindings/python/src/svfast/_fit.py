"""A posterior."""

import operator
from functools import cached_property
from typing import Any

import pandas as pd

from ._data import Numbers
from ._errors import OptionError
from ._filter import Filter
from ._forecast import Forecaster
from ._frames import flatten, to_frame
from ._handle import Handle, warn_of


class Fit(Forecaster):
    """The posterior of a model of one series or of several. Make one with `svfast.fit` or `svfast.load`."""

    def __init__(self, handle: Handle, document: dict[str, Any], index: pd.Index | None = None) -> None:
        super().__init__(handle, document)
        self._document = document
        self._index = index
        if index is None and "dates" in document["tables"]:
            self._index = pd.DatetimeIndex(pd.to_datetime(handle.table("dates")["date"], unit="s")).round("us")
        self.diagnostics: dict[str, Any] = flatten(document["diagnostics"])
        """How the run went: `converged`, `sampler`, `chains`, `draws` and more."""
        self.converged: bool = self.diagnostics["converged"]
        """Whether every parameter reached the effective sample size that was asked for, with chains that agree."""
        self.warnings: list[str] = document["warnings"]
        """Reasons to doubt the data or the run."""
        self.suggested_factors: int | None = document.get("suggestedFactors")
        """For a factor model, the number of strong factors that the returns' correlations show."""

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each parameter, with its posterior `mean`, `sd`, quantiles, `ess` and `rhat`."""
        return to_frame(({"parameter": name, **row} for name, row in self._document["parameters"].items()), "parameter")

    @cached_property
    def draws(self) -> pd.DataFrame:
        """A column for each parameter, and a row for each chain and draw. A reweighted fit also has `.log_weight`."""
        table = self._handle.table("draws")
        index = pd.MultiIndex.from_arrays([table.pop(name).astype(int) - 1 for name in [".chain", ".iteration"]], names=["chain", "draw"])
        return table.set_index(index)

    @cached_property
    def returns(self) -> pd.DataFrame:
        """The returns that were fitted."""
        return self._days("returns")

    @cached_property
    def volatility(self) -> pd.DataFrame:
        """A row for each day: the posterior `mean`, `sd` and quantiles of one series' volatility, or each series' volatility."""
        return self._days("volatility")

    @cached_property
    def residuals(self) -> pd.DataFrame:
        """For one series, where each return fell in its forecast: `pit`, which should be uniform, and its `normal_score`."""
        return self._days("residuals")

    def covariance(self, day: Any = -1) -> pd.DataFrame:
        """The posterior mean covariance matrix of several series, on a day given by its position or its date. By default the last."""
        return self._square(self._handle.table("covariance", self._position(day)))

    def correlation(self, day: Any = -1) -> pd.DataFrame:
        """The same for their correlations."""
        return self._square(self._handle.table("correlation", self._position(day)))

    def posterior(self) -> dict[str, Numbers]:
        """Each parameter's draws, with a row for each chain. That is what ArviZ takes, as in `arviz.summary(fit.posterior())`."""
        if ".log_weight" in self.draws:
            raise OptionError("The draws have weights, which ArviZ would ignore; fit with the default correction.")
        return {name: column.to_numpy().reshape(self.diagnostics["chains"], -1) for name, column in self.draws.items()}

    def filter(self, **options: Any) -> Filter:
        """A live filter for the days that follow, at the posterior mean unless `parameter_draws` is given."""
        handle = self._handle.run("filter", options)
        document = handle.json()
        warn_of(document)
        return Filter(handle, document)

    def plot(self, ax: Any = None) -> Any:
        """Draws the volatility over time with Matplotlib, and returns the axes."""
        from ._plot import plot_fit

        return plot_fit(self, ax)

    def __repr__(self) -> str:
        run = self.diagnostics
        table = self.summary[["mean", "sd", "q025", "median", "q975", "ess", "rhat"]].round(4).round({"ess": 0, "rhat": 3})
        verdict = "converged" if self.converged else "not converged"
        return f"Model {self.model}, {verdict}: {run['chains']} chains of {run['draws']} draws\n{table.to_string(max_rows=40)}"

    def _labels(self) -> tuple[object, ...]:
        return (self._index,)

    def _days(self, name: str) -> pd.DataFrame:
        table = self._handle.table(name)
        if self._index is not None:
            table.index = self._index
        return table

    def _position(self, day: Any) -> int:
        days = self.returns.index
        return range(len(days))[operator.index(day if hasattr(day, "__index__") else days.get_loc(day))]
