"""Turns arrays and pandas objects into the engine's data, and keeps their labels."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._errors import DataError
from ._handle import Handle
from ._library import check, library

Numbers = npt.NDArray[np.float64]

_BESIDE_RETURNS = ["measures", "regressors", "variance_regressors"]


class Data:
    """Returns in the engine, with their index and their series' names.

    The measures and regressors are taken out of the options, and the rest are kept.
    """

    def __init__(self, returns: npt.ArrayLike, options: Mapping[str, Any]) -> None:
        values = to_matrix(returns, "returns")
        labelled = isinstance(returns, (pd.Series, pd.DataFrame))
        self.index: pd.Index = getattr(returns, "index") if labelled else pd.RangeIndex(len(values))
        self.options = {name: value for name, value in options.items() if name not in _BESIDE_RETURNS}
        self.names = [str(name) for name in returns.columns] if isinstance(returns, pd.DataFrame) else None
        self.handle = Handle(library.svfast_data, values.ctypes.data, *values.shape)
        seconds = _to_seconds(self.index)
        if seconds is not None:
            self._set("dates", seconds)
        for name in _BESIDE_RETURNS:
            if options.get(name) is not None:
                self._set(name, self._aligned(options[name], name) if labelled else options[name])

    def _aligned(self, values: Any, name: str) -> Any:
        """Labelled rows are matched by label. Those of regressors that follow the returns are kept, for forecasts."""
        if not isinstance(values, (pd.Series, pd.DataFrame)):
            return values
        if isinstance(values, pd.DataFrame) and name == "measures" and self.names is not None:
            if not set(self.names) <= set(values.columns.map(str)):
                raise DataError("The measures lack a column of the returns; give one of the same name for each series.")
            values = values.rename(columns=str)[self.names]
        if values.index.equals(self.index) or len(self.index) == 0:
            return values
        if values.index.has_duplicates or not self.index.isin(values.index).all():
            raise DataError(f"The {name} do not have one row for each label of the returns; reindex them, or give a plain array.")
        later = values[values.index > self.index[-1]].sort_index()
        return values.loc[self.index] if name == "measures" else pd.concat([values.loc[self.index], later])

    def _set(self, name: str, given: npt.ArrayLike) -> None:
        values = to_matrix(given, name)
        check(library.svfast_data_set(self.handle.value, name.encode(), values.ctypes.data, *values.shape))


def to_numbers(values: Any, name: str) -> Numbers:
    """Contiguous doubles. None, pandas' NA and masked entries become NaN; text, dates, booleans and complex numbers are refused."""
    if isinstance(values, pd.DataFrame) and not values.empty:
        return np.ascontiguousarray(np.column_stack([to_numbers(column, f"{name} '{label}'") for label, column in values.items()]))
    array = np.asarray(values)
    if array.dtype == object:
        missing = np.asarray(pd.isna(array))
        if pd.api.types.infer_dtype(array[~missing]) in ("floating", "integer", "mixed-integer-float", "decimal", "empty"):
            array = np.where(missing, np.nan, array).astype(np.float64)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"The {name} are of type {array.dtype}; give real numbers, with NaN for a missing one.")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    return np.ascontiguousarray(array, dtype=np.float64)


def to_matrix(values: Any, name: str) -> Numbers:
    numbers = to_numbers(values, name)
    if numbers.ndim > 2:
        raise DataError(f"The {name} have {numbers.ndim} dimensions; give a row for each day and a column for each series.")
    return numbers[:, np.newaxis] if numbers.ndim == 1 else numbers


def _to_seconds(index: pd.Index) -> Numbers | None:
    """The dates of an index that has them, on their own clock."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif index.inferred_type == "date":
        index = pd.to_datetime(index)
    if not isinstance(index, pd.DatetimeIndex):
        return None

    # Where the clocks go back, an hour comes twice on the local clock, so such dates are taken in UTC.
    local = index.tz_localize(None)
    dates = local if index.tz is None or (local.is_monotonic_increasing and local.is_unique) else index.tz_convert(None)
    return np.asarray((dates - pd.Timestamp(1970, 1, 1)) / pd.Timedelta(seconds=1), dtype=np.float64)
