"""The results of a batch and of a backtest."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ._fit import Fit
from ._frames import flatten, to_frame
from ._handle import Handle
from ._library import library


class Batch(Mapping[str, Fit]):
    """The fits of a batch by name. A series that could not be fitted has none, and its reason is in the summary."""

    def __init__(self, handle: Handle, document: dict[str, Any], index: pd.Index) -> None:
        series = document["series"]
        self._handle = handle
        self._index = index
        self._places = {one["name"]: place for place, one in enumerate(series) if one["error"] is None}
        self.summary: pd.DataFrame = handle.table("summary").set_index(pd.Index([one["name"] for one in series], name="series"))
        """A row for each series, with its parameters and its next day's risk."""
        self.summary.insert(0, "status", [one["error"] or "ok" for one in series])
        self.summary.insert(1, "converged", [one["converged"] for one in series])
        self.summary["warnings"] = [" ".join(one["warnings"]) for one in series]

    def __getitem__(self, name: str) -> Fit:
        handle = Handle(library.svfast_batch_fit, self._handle.value, self._places[name])
        return Fit(handle, handle.json(), self._index)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def __repr__(self) -> str:
        return repr(self.summary)


class Backtest:
    """Past forecasts, each made from the days before it, with their tests and scores."""

    def __init__(self, handle: Handle, document: dict[str, Any], index: pd.Index) -> None:
        table = handle.table("forecasts")
        self.forecasts: pd.DataFrame = table.set_index(index[table.pop("target").to_numpy(dtype=int)])
        """A row for each day that was forecast."""
        self.levels: pd.DataFrame = to_frame(document["levels"], "level")
        """A row for each level, with its breaches, tests and losses."""
        self.baselines: pd.DataFrame = to_frame(
            (flatten(one) | flatten(level) for one in document["baselines"] for level in one["levels"]), ["name", "level"])
        """The same for each baseline, with Diebold-Mariano tests, whose statistic is positive where the model is better."""
        self.summary: dict[str, Any] = {name: value for name, value in flatten(document).items() if name != "kind"}
        """The design, the log score and the tests of the whole forecast distribution."""
        self.warnings: list[str] = document["warnings"]

    def __repr__(self) -> str:
        levels = self.levels[["observations", "breaches", "kupiec_p_value", "quantile_loss", "basel_zone"]]
        return f"{self.summary['days']} one-day forecasts from {self.summary['fits']} fits\n{levels.to_string()}"
