"""What a fit offers."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK

import svfast


def test_the_draws_have_the_summary_s_means_and_a_row_for_each_chain(fit: svfast.Fit) -> None:
    np.testing.assert_allclose(fit.draws.mean(), fit.summary["mean"])
    phi = fit.posterior()["phi"]
    assert phi.shape == (fit.diagnostics["chains"], fit.diagnostics["draws"])
    assert list(phi[1]) == list(fit.draws.loc[1, "phi"])
    assert "Model asv, converged" in repr(fit)


def test_weighted_draws_are_not_passed_off_as_plain_ones(returns: pd.Series) -> None:
    with pytest.raises(svfast.OptionError, match="weights"):
        svfast.fit(returns, correction="reweight", ess=100).posterior()


def test_a_fit_s_warnings_point_at_the_caller(returns: pd.Series) -> None:
    with pytest.warns(svfast.SvFastWarning, match="draws") as caught:
        assert not svfast.fit(returns, draws=10).converged
    assert caught[0].filename == __file__


def test_a_matrix_is_found_by_date_or_position(panel: pd.DataFrame, panel_fit: svfast.Fit) -> None:
    assert panel_fit.covariance("2020-01-03").equals(panel_fit.covariance(2))
    assert panel_fit.correlation().equals(panel_fit.correlation(249))
    np.testing.assert_allclose(np.diag(panel_fit.covariance(2)), panel_fit.volatility.iloc[2] ** 2)
    assert panel_fit.suggested_factors == 1


def test_a_pickle_keeps_the_dates_and_a_copy_is_independent(fit: svfast.Fit) -> None:
    assert pickle.loads(pickle.dumps(fit)).volatility.equals(fit.volatility)
    live = fit.filter()
    before = live.risk()
    shocked = live.copy()
    shocked.update(-8)
    assert pickle.loads(pickle.dumps(live)).risk() == before
    assert shocked.risk().value_at_risk > before.value_at_risk


def test_a_closed_object_says_so_and_what_it_made_lives_on(returns: pd.Series) -> None:
    with svfast.fit(returns, **QUICK) as fit:
        live = fit.filter()
    fit.close()
    with pytest.raises(svfast.ClosedError):
        fit.forecast()
    assert live.volatility() > 0
    live.close()
    with pytest.raises(svfast.ClosedError):
        live.update(1.0)


def test_a_bad_file_is_named(fit: svfast.Fit, tmp_path: Path) -> None:
    path = tmp_path / "größe.json"
    fit.save(path)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(svfast.FileError, match="größe.json: is cut short"):
        svfast.load(path)
    with pytest.raises(svfast.FileError):
        fit.save(path / "inside")


def test_the_plot_draws_the_volatility(fit: svfast.Fit, panel_fit: svfast.Fit) -> None:
    pytest.importorskip("matplotlib").use("Agg")
    assert list(fit.plot().lines[1].get_ydata()) == list(fit.volatility["median"])
    assert [line.get_label() for line in panel_fit.plot().lines] == panel_fit.series
