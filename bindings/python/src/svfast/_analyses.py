"""The functions that start from returns, from parameters or from a file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._data import Data
from ._filter import Filter
from ._fit import Fit
from ._forecast import Weights
from ._frames import to_frame
from ._handle import FilePath, Handle, Progress, encode, encode_path, warn_of
from ._library import library
from ._results import Backtest, Batch


def fit(
    returns: npt.ArrayLike, model: str = "asv", *, prior: str | None = None, ess: int | None = None, seed: int = 1,
    progress: Progress | None = None, **options: Any,
) -> Fit:
    """Draws from the exact posterior until every parameter has an effective sample size of `ess`, 1,000 by default.

    For daily risk use the model "risk", or "factor-su" with the prior "daily" for several series. `progress` is called with the fraction
    that is done.
    """
    return Fit(*_run("fit", returns, progress, model=model, prior=prior, ess=ess, seed=seed, **options))


def batch(returns: npt.ArrayLike, model: str = "asv", *, progress: Progress | None = None, **options: Any) -> Batch:
    """Fits each column alone, on every core. The options are those of `fit`, and `levels` and `side` for the summary's risk."""
    result = Batch(*_run("batch", returns, progress, model=model, **options))
    doubtful = int(((result.summary["status"] != "ok") | (result.summary["warnings"] != "")).sum())
    warn_of({"warnings": [f"{doubtful} of {len(result.summary)} series failed or have warnings; see the summary."] if doubtful else []})
    return result


def compare(
    returns: npt.ArrayLike, models: Sequence[str] = ("sv", "asv"), *, progress: Progress | None = None, **options: Any
) -> pd.DataFrame:
    """A row for each model, with its rank, marginal likelihood, Bayes factor and predictive score. The options are those of `fit`."""
    return to_frame(_run("compare", returns, progress, models=models, **options)[1]["models"], "model")


def backtest(
    returns: npt.ArrayLike, model: str = "asv", *, window: int = 1000, refit_every: int = 25, weights: Weights | None = None,
    progress: Progress | None = None, **options: Any,
) -> Backtest:
    """Forecasts each day from the `window` before it, tests the forecasts, and scores them against GARCH and other baselines."""
    return Backtest(*_run("backtest", returns, progress, model=model, window=window, refit_every=refit_every, weights=weights, **options))


def filter(at: Mapping[str, float], model: str = "asv", *, history: npt.ArrayLike | None = None, **options: Any) -> Filter:
    """A live filter at given parameters, which has seen the `history`. Without one, several series need their names in `series`."""
    empty = np.empty((0, len(options.get("series", [None]))))
    return Filter(*_run("filter", empty if history is None else history, None, model=model, at=at, **options)[:2])


def simulate(length: int, at: Mapping[str, float], model: str = "asv", *, seed: int = 1, **options: Any) -> pd.DataFrame:
    """Simulates a `return` and its log variance `h` for each day, or a column of returns for each name in `series`."""
    return Handle(library.svfast_simulate, encode({"length": length, "at": at, "model": model, "seed": seed, **options})).table("returns")


def load(path: FilePath) -> Fit | Filter:
    """Opens a fit or a filter that any language or the command line has saved."""
    handle = Handle(library.svfast_load, encode_path(path))
    document = handle.json()
    warn_of(document)
    return Fit(handle, document) if document["kind"] == "fit" else Filter(handle, document)


def _run(operation: str, returns: npt.ArrayLike, progress: Progress | None, **options: Any) -> tuple[Handle, dict[str, Any], pd.Index]:
    data = Data(returns, options)
    try:
        result = data.handle.run(operation, {"series": data.names, **data.options}, progress)
    finally:
        data.handle.close()
    document = result.json()
    warn_of(document)
    return result, document, data.index
