"""Every form of input gives the right result or a clear error."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import AT, NAMES, QUICK

import svfast


def means(returns: Any, **options: Any) -> list[float]:
    return list(svfast.fit(returns, **QUICK, **options).summary["mean"])


@pytest.mark.parametrize("convert", [
    list,
    lambda y: np.repeat(y, 3)[::3],
    lambda y: y[::-1].copy()[::-1],
    lambda y: y.astype(">f8"),
    lambda y: y.astype(np.float32),
    lambda y: y.reshape(-1, 1),
    lambda y: np.ma.masked_equal(np.nan_to_num(y, nan=1e9), 1e9),  # type: ignore[no-untyped-call]
    lambda y: [None if np.isnan(value) else int(value) for value in y],
    lambda y: np.nan_to_num(y).astype(np.int16),
    lambda y: pd.Series(y).astype("Int64"),
    lambda y: pd.DataFrame({"only": y}).astype("Float64"),
])
def test_any_layout_of_the_same_numbers_gives_the_same_fit(returns: pd.Series, convert: Callable[[Any], Any]) -> None:
    whole = np.round(returns.to_numpy() * 100)
    whole[7] = np.nan
    assert means(convert(whole)) == means(whole)


def test_a_matrix_may_be_in_either_order(panel: pd.DataFrame) -> None:
    def risk(history: Any) -> svfast.Risk:
        return svfast.filter(AT | {"loading": 1}, "factor", history=history).risk(weights=[1, 2, 3, 4, 5, 6])

    assert risk(np.asfortranarray(panel)) == risk(np.ascontiguousarray(panel)) == risk(panel)


@pytest.mark.parametrize("returns, error, words", [
    ([], svfast.DataError, "0 "),
    (np.full(100, np.nan), svfast.DataError, "missing"),
    (np.ones(100), svfast.DataError, "constant"),
    (np.r_[np.sin(np.arange(1, 100)), np.inf], svfast.DataError, "return"),
    (np.zeros((100, 2)), svfast.DataError, "for one series"),
    (np.zeros((2, 2, 2)), svfast.DataError, "3 dimensions"),
    (np.zeros((100, 0)), svfast.OptionError, "0 columns"),
    (pd.Series([1.0, 2.0], pd.to_datetime(["2020-01-02", "2020-01-01"])), svfast.DataError, "sort by date"),
    (pd.Series([1.0, 2.0], pd.to_datetime(["2020-01-02", None])), svfast.DataError, "missing"),
    (["1.5", "2"], TypeError, "real numbers"),
    ("returns.csv", TypeError, "real numbers"),
    ([True, False], TypeError, "real numbers"),
    ([1j, 2], TypeError, "real numbers"),
    ({"a": 1}, TypeError, "real numbers"),
    (pd.DataFrame({"date": pd.to_datetime(["2020-01-02"]), "y": [1.0]}), TypeError, "'date'"),
])
def test_unusable_returns_are_refused(returns: Any, error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words):
        svfast.fit(returns)


@pytest.mark.parametrize("options, error, words", [
    ({"model": "garch"}, svfast.OptionError, "no model 'garch'"),
    ({"burnin": 10}, svfast.OptionError, "'burnin' does not apply.*warmup"),
    ({"ess": "many"}, svfast.OptionError, "ess is \"many\"; give a whole number"),
    ({"ess": 2.5}, svfast.OptionError, "whole number"),
    ({"ess": -1}, svfast.OptionError, "^ess: "),
    ({"ess": float("nan")}, svfast.OptionError, "NaN"),
    ({"ess": object()}, TypeError, "ess has a value"),
    ({"ess": 100, "draws": 100}, svfast.OptionError, "together"),
    ({"sampler": "nuts"}, svfast.OptionError, "guided"),
    ({"priors": {"phi": "beta(1)"}}, svfast.OptionError, "^priors: "),
    ({"factors": 2}, svfast.OptionError, "'factors' does not apply"),
    ({"measures": [1, 2]}, svfast.OptionError, "600 rows"),
    ({"measure": "range"}, svfast.DataError, "give their measures"),
    ({"regressors": [1.0, 2.0]}, ValueError, "rows"),
])
def test_bad_options_are_refused_by_name(returns: pd.Series, options: dict[str, Any], error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words):
        svfast.fit(returns, **options)


@pytest.mark.parametrize("index", [
    pd.period_range("1970-01", periods=600, freq="M"),
    pd.date_range("2021-10-20", periods=600, freq="60min", tz="Europe/London"),
    pd.Index(pd.bdate_range("1950-01-02", periods=600).date),
    pd.Index([f"day {day}" for day in range(600)]),
])
def test_the_index_is_kept(returns: pd.Series, fit: svfast.Fit, index: pd.Index) -> None:
    other = svfast.fit(returns.set_axis(index), **QUICK)
    assert other.volatility.index.equals(index)
    assert other.summary.equals(fit.summary)


def test_regressors_are_matched_by_date_and_their_later_rows_serve_forecasts(returns: pd.Series) -> None:
    days = pd.bdate_range("2019-12-02", periods=640)
    flags = pd.Series((np.arange(640) % 5 == 0).astype(float), days)
    dated = svfast.fit(returns, variance_regressors=flags[::-1], **QUICK)
    plain = svfast.fit(returns, variance_regressors=flags[returns.index[0]:].to_numpy(), **QUICK)
    assert dated.forecast(6).equals(plain.forecast(6))
    with pytest.raises(svfast.DataError, match="each label"):
        svfast.fit(returns, variance_regressors=flags[100:])


def test_a_measure_goes_through_a_fit_and_a_filter() -> None:
    days = svfast.simulate(500, AT | {"m_bias": -0.5, "m_sign": -0.1, "m_size": 0.5, "m_noise": 0.4}, measure="custom")
    fit = svfast.fit(days["return"], measures=days["measure"], ess=200)
    assert fit.summary.loc["m_noise", "mean"] == pytest.approx(0.4, abs=4 * fit.summary.loc["m_noise", "sd"])
    calm, wild = fit.filter(), fit.filter()
    calm.update(0.5, measure=0.2)
    wild.update(0.5, measure=5)
    assert wild.volatility() > calm.volatility()
    with pytest.raises(svfast.OptionError, match="has a measure"):
        calm.update(0.5)


def test_a_tick_is_matched_by_name_and_a_bad_one_changes_nothing(panel_fit: svfast.Fit) -> None:
    named, ordered = panel_fit.filter(), panel_fit.filter()
    assert named.series == NAMES
    assert named.update(pd.Series({"C": -2, "A": 1})) == ordered.update([1, np.nan, -2, np.nan, np.nan, np.nan])
    unusable: list[Any] = [{"Z": 1.0}, [1, 2], [np.inf] * 6, np.zeros((2, 3)), [], 1.0]
    for bad in unusable:
        with pytest.raises(ValueError):
            named.update(bad)
    assert named.count == 1
    assert named.risk(weights={"B": 2}) == ordered.risk(weights=np.array([0, 2, 0, 0, 0, 0]))
    with pytest.raises(svfast.OptionError, match="'Z' is not a series"):
        panel_fit.forecast(weights={"Z": 1})
    with pytest.raises(svfast.OptionError, match="units"):
        panel_fit.forecast(position=1e6)


def test_a_batch_goes_on_past_a_series_that_fails(panel: pd.DataFrame) -> None:
    with pytest.warns(svfast.SvFastWarning, match="of 6 series"):
        batch = svfast.batch(panel.assign(B=1.0), **QUICK)
    assert "constant" in batch.summary.loc["B", "status"]
    assert list(batch) == [name for name in NAMES if name != "B"]
