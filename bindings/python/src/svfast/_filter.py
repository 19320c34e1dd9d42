"""Live risk."""

from collections.abc import Mapping
from ctypes import byref, c_double
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._data import Numbers, to_numbers
from ._errors import OptionError
from ._forecast import Forecaster, Side, Weights
from ._handle import Handle, warn_of
from ._library import RiskMeasure, check, library

_SIDES = {"long": 0, "short": 1}


class Risk(NamedTuple):
    """The next return's risk at a level. Losses are positive, in the units of the returns."""

    level: float
    value_at_risk: float
    expected_shortfall: float


class Filter(Forecaster):
    """Takes in each new return and gives the next day's risk, without a refit. Make one with `Fit.filter` or `svfast.filter`."""

    def __init__(self, handle: Handle, document: dict[str, Any]) -> None:
        super().__init__(handle, document)
        self._can_collapse = document.get("filter") == "particle"

    @property
    def count(self) -> int:
        """The number of updates."""
        return int(self._state()["count"])

    @property
    def log_likelihood(self) -> float:
        """The sum of their log predictive densities."""
        return float(self._state()["logLikelihood"])

    def update(self, value: float | Weights | None, measure: float | None = None) -> float:
        """Takes in a day's return, or one for each series, and returns its log predictive density. NaN is a missing one.

        Returns with names are matched by name, and a series that is left out is missing.
        """
        result = c_double()
        with self._lock:
            if type(value) is float and measure is None:
                check(library.svfast_update(self._handle.value, byref(c_double(value)), 1, result))
            else:
                values = self._per_series(value if measure is None else [value, measure], "returns", np.nan)
                check(library.svfast_update(self._handle.value, values.ctypes.data, values.size, result))
        if self._can_collapse:
            warn_of(self._state())
        return result.value

    def volatility(self, weights: Weights | None = None) -> float:
        """The standard deviation of the next return. A portfolio has equal weights by default."""
        result = c_double()
        self._ask(library.svfast_volatility, weights, result)
        return result.value

    def risk(self, level: float = 0.01, *, side: Side = "long", weights: Weights | None = None) -> Risk:
        """The next return's value at risk and expected shortfall, at a tail probability such as 0.01."""
        if side not in _SIDES:
            raise OptionError(f"side is {side!r}; give 'long' or 'short'.")
        result = RiskMeasure()
        self._ask(library.svfast_risk, weights, c_double(level), _SIDES[side], result)
        return Risk(level, result.value_at_risk, result.expected_shortfall)

    def copy(self) -> "Filter":
        """An independent copy, on which to try a shock."""
        with self._lock:
            handle = Handle(library.svfast_clone, self._handle.value)
        return Filter(handle, handle.json())

    def __repr__(self) -> str:
        return f"<svfast.Filter of {self.model}>"

    def _ask(self, function: Any, weights: Weights | None, *rest: object) -> None:
        values = None if weights is None else self._per_series(weights, "weights", 0)
        with self._lock:
            check(function(self._handle.value, *((None, 0) if values is None else (values.ctypes.data, values.size)), *rest))

    def _state(self) -> dict[str, Any]:
        with self._lock:
            return self._handle.json()

    def _per_series(self, values: Any, name: str, absent: float) -> Numbers:
        if self.series and isinstance(values, (pd.Series, Mapping)):
            named = {str(label): value for label, value in values.items()}
            strays = named.keys() - self.series
            if strays or len(named) < len(values):
                fault = f"'{min(strays)}' is not a series of the model" if strays else "A name is repeated"
                raise OptionError(f"{fault}; give the {name} by the names in `series`, each once.")
            values = [named.get(series, absent) for series in self.series]
        numbers = to_numbers(values, name)
        if numbers.ndim > 1 or numbers.size == 0:
            raise OptionError(f"The {name} have the shape {numbers.shape}; give one number for each series.")
        return numbers
