"""The package gives the command line's numbers, and each opens the other's files."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, Command

import svfast

FLAGS = ["--returns", "--sampler", "guided", "--ess", "200"]


def write(data: pd.Series | pd.DataFrame, path: Path) -> Path:
    data.to_csv(path, index_label="date")
    return path


def test_the_sp500_fit(command: Command) -> None:
    path = Path(os.environ.get("SVFAST_DATA", ""), "series", "sp500-2015-2018.csv")
    if not path.exists():
        pytest.skip("Set SVFAST_DATA to the folder of market data.")
    returns = pd.read_csv(path, index_col="date", parse_dates=True, float_precision="round_trip")["return"]
    fit = svfast.fit(returns, model="asv", prior="omori", ess=1000, seed=1)
    wanted = command("fit", path, "--prior", "omori")["parameters"]
    assert fit.summary["mean"].to_dict() == {name: row["mean"] for name, row in wanted.items()}


def test_a_fit_its_tables_and_its_forecast(command: Command, returns: pd.Series, fit: svfast.Fit, tmp_path: Path) -> None:
    wanted = command("fit", write(returns, tmp_path / "r.csv"), *FLAGS, "--out", tmp_path / "out")
    assert list(fit.summary.loc["rho"]) == list(wanted["parameters"]["rho"].values())
    for name, table in [("volatility", fit.volatility), ("residuals", fit.residuals)]:
        saved = pd.read_csv(tmp_path / "out" / f"{name}.csv", index_col=0, parse_dates=True)
        assert table.index.equals(saved.index)
        np.testing.assert_allclose(table, saved[table.columns], rtol=1e-12)

    fit.save(tmp_path / "fit.json")
    day = command("forecast", "--fit", tmp_path / "fit.json", "--horizon", 3, "--side", "short", "--position", 1e6)["forecasts"][2]
    row = svfast.load(tmp_path / "out" / "fit.json").forecast(3, side="short", position=1e6, units="log-percent").loc[3]
    assert (row["volatility"], row["es_0.05"]) == (day["volatility"], day["risk"][1]["expectedShortfall"])
    assert row["var_0.01_amount"] == day["risk"][0]["valueAtRiskAmount"]


def test_a_stream_s_state_moves_both_ways(command: Command, fit: svfast.Fit, tmp_path: Path) -> None:
    live = fit.filter()
    live.update(-2.1)
    fit.save(tmp_path / "fit.json")
    live.save(tmp_path / "state.json")
    answer = command("stream", "--fit", tmp_path / "fit.json", "--state", tmp_path / "state.json", lines="0.4\n")
    assert (live.update(0.4), live.count, live.volatility()) == (answer["logLikelihood"], answer["step"], answer["volatility"])
    resumed = svfast.load(tmp_path / "state.json")
    assert isinstance(resumed, svfast.Filter)
    assert resumed.risk(0.01).value_at_risk == answer["risk"][0]["valueAtRisk"]


def test_a_comparison(command: Command, returns: pd.Series, tmp_path: Path) -> None:
    wanted = command("compare", write(returns, tmp_path / "r.csv"), *FLAGS)["models"]
    assert list(svfast.compare(returns, **QUICK)["log_marginal_likelihood"]) == [one["logMarginalLikelihood"] for one in wanted]


def test_a_backtest(command: Command, returns: pd.Series, tmp_path: Path) -> None:
    wanted = command("backtest", write(returns, tmp_path / "r.csv"), *FLAGS, "--window", 400, "--refit-every", 100)
    test = svfast.backtest(returns, window=400, refit_every=100, **QUICK)
    assert test.summary["log_score"] == wanted["logScore"]
    assert test.levels.loc[0.05, "kupiec_p_value"] == wanted["levels"][1]["kupiec"]["pValue"]
    assert test.baselines.loc[("ewma", 0.01), "quantile_loss"] == wanted["baselines"][1]["levels"][0]["quantileLoss"]
    assert test.forecasts["return"].equals(returns[400:].rename("return"))


def test_a_batch(command: Command, panel: pd.DataFrame, tmp_path: Path) -> None:
    command("batch", write(panel, tmp_path / "p.csv"), *FLAGS, "--out", tmp_path / "out")
    wanted = pd.read_csv(tmp_path / "out" / "summary.csv", index_col="series")
    batch = svfast.batch(panel, **QUICK)
    columns = ["phi_mean", "rho_sd", "var_0.01"]
    np.testing.assert_allclose(batch.summary[columns], wanted.loc[panel.columns, columns], rtol=1e-12)
    assert batch["B"].summary.equals(svfast.fit(panel["B"], **QUICK).summary)


def test_a_portfolio(command: Command, panel: pd.DataFrame, panel_fit: svfast.Fit, tmp_path: Path) -> None:
    command("fit", write(panel, tmp_path / "p.csv"), "--returns", "--model", "factor", "--ess", 100, "--out", tmp_path / "out")
    loaded = svfast.load(tmp_path / "out" / "fit.json")
    assert isinstance(loaded, svfast.Fit)
    assert loaded.summary.equals(panel_fit.summary)
    assert loaded.volatility.index.equals(panel.index)

    panel_fit.save(tmp_path / "fit.json")
    (tmp_path / "book.csv").write_text("Börse,300\nA,-100\n", encoding="utf-8")
    day = command("forecast", "--fit", tmp_path / "fit.json", "--holdings", tmp_path / "book.csv")["forecasts"][0]
    parts = panel_fit.contributions(holdings={"Börse": 300, "A": -100}, units="log-percent")
    assert list(parts.holdings["value_at_risk_amount"]) == [one["valueAtRiskAmount"] for one in day["risk"][0]["contributions"]]
    assert list(parts.sources.index) == ["factor1", "residuals"]
    assert panel_fit.forecast_covariance().to_numpy().tolist() == day["covariance"]
