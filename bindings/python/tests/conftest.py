"""Shared series and fits. SVFAST names the command, and SVFAST_DATA the folder of market data."""

import json
import os
import subprocess
from collections.abc import Callable
from typing import Any

import pandas as pd
import pytest

import svfast

AT = {"mu": 0.0, "phi": 0.97, "sigma": 0.2, "rho": -0.5}
QUICK: dict[str, Any] = {"sampler": "guided", "ess": 200}
NAMES = ["A", "B", "C", "Börse", "E", "F"]

Command = Callable[..., Any]


@pytest.fixture(scope="session")
def returns() -> pd.Series:
    return svfast.simulate(600, AT)["return"].set_axis(pd.bdate_range("2020-01-01", periods=600))


@pytest.fixture(scope="session")
def panel() -> pd.DataFrame:
    return svfast.simulate(250, AT | {"loading": 1}, "factor", series=NAMES).set_index(pd.bdate_range("2020-01-01", periods=250))


@pytest.fixture(scope="session")
def fit(returns: pd.Series) -> svfast.Fit:
    return svfast.fit(returns, **QUICK)


@pytest.fixture(scope="session")
def panel_fit(panel: pd.DataFrame) -> svfast.Fit:
    return svfast.fit(panel, "factor", ess=100)


@pytest.fixture(scope="session")
def command() -> Command:
    """Runs the command line, and returns its JSON."""
    if "SVFAST" not in os.environ:
        pytest.skip("Set SVFAST to the command.")

    def run(*arguments: object, lines: str = "") -> Any:
        done = subprocess.run([os.environ["SVFAST"], *map(str, arguments), "--json"], input=lines, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
