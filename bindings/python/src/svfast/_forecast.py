"""What a fit and a filter both do: forecast, save and close."""

import tempfile
import threading
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

import numpy.typing as npt
import pandas as pd

from ._frames import to_frame
from ._handle import FilePath, Handle, encode_path, warn_of
from ._library import check, library

Side = Literal["long", "short"]
Weights = npt.ArrayLike | Mapping[str, float]


class Contributions(NamedTuple):
    """A portfolio's risk, shared out among its holdings and, separately, among its factors and residuals. Each column sums to the total."""

    holdings: pd.DataFrame
    sources: pd.DataFrame


class Forecaster:
    """The base of Fit and Filter."""

    def __init__(self, handle: Handle, document: dict[str, Any]) -> None:
        self._handle = handle
        self._lock = threading.Lock()
        self.model: str = document["model"]
        """The model's name."""
        self.series: list[str] = [one["name"] for one in document.get("series", [])]
        """The series' names; empty for a model of one series."""

    def forecast(
        self, horizon: int = 1, *, levels: Sequence[float] = (0.01, 0.05), side: Side = "long", weights: Weights | None = None,
        **options: Any,
    ) -> pd.DataFrame:
        """A row for each coming day: its mean and volatility, and the value at risk and shortfall of the sum of the returns up to it.

        For money, give `position` or `holdings`, and `units`. A portfolio has equal weights by default.
        """
        table = self._forecast(horizon=horizon, levels=levels, side=side, weights=weights, **options).table("forecasts")
        return table.astype({"horizon": int}).set_index("horizon")

    def contributions(self, weights: Weights | None = None, *, level: float = 0.01, **options: Any) -> Contributions:
        """Where a portfolio's risk comes from. The options are those of `forecast`, and the risk is that of its last day."""
        risk = self._forecast(weights=weights, levels=[level], contributions=True, **options).json()["forecasts"][-1]["risk"][0]
        return Contributions(to_frame(risk["contributions"], "name"), to_frame(risk.get("sources", []), "name"))

    def forecast_covariance(self, horizon: int = 1) -> pd.DataFrame:
        """The covariance matrix of the series' returns on one coming day."""
        return self._square(self._forecast(horizon=horizon, covariance=True, paths=1000).table("covariance", horizon - 1))

    def save(self, path: FilePath) -> None:
        """Writes a file that `load`, R, C, C# and the command line can open."""
        with self._lock:
            check(library.svfast_save(self._handle.value, encode_path(path)))

    def close(self) -> None:
        """Frees the engine's memory now, rather than when this object is collected."""
        self._handle.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Callable[..., "Forecaster"], tuple[object, ...]]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "saved.json")
            self.save(path)
            return _unpickle, (type(self), path.read_bytes(), *self._labels())

    def _labels(self) -> tuple[object, ...]:
        """What the constructor takes after the handle and its JSON."""
        return ()

    def _forecast(self, **options: object) -> Handle:
        with self._lock:
            result = self._handle.run("forecast", options)
        warn_of(result.json())
        return result

    @staticmethod
    def _square(matrix: pd.DataFrame) -> pd.DataFrame:
        return matrix.set_index(matrix.columns)


def _unpickle(kind: Callable[..., Forecaster], content: bytes, *labels: object) -> Forecaster:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "saved.json")
        path.write_bytes(content)
        handle = Handle(library.svfast_load, encode_path(path))
    return kind(handle, handle.json(), *labels)
