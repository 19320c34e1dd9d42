"""Living in a Python process: Ctrl-C, threads, fork and memory."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import QUICK

import svfast

# A run of many minutes, which every test here cuts short.
ENDLESS: dict[str, Any] = {"draws": 1000, "thin": 10_000}
START = "import os, svfast; simulate = lambda: svfast.simulate(300, dict(mu=0, phi=0.9, sigma=0.3, rho=0))['return']\n"


def run_alone(code: str, **environment: str) -> str:
    done = subprocess.run([sys.executable, "-c", START + code], capture_output=True, text=True, timeout=100, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_ctrl_c_stops_a_fit_and_the_engine_goes_on(returns: pd.Series) -> None:
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        svfast.fit(returns, **ENDLESS)
    signal.signal(signal.SIGINT, previous)
    assert svfast.fit(returns, **QUICK).converged


def test_python_runs_during_a_fit_and_an_error_in_progress_stops_it(returns: pd.Series) -> None:
    fractions: list[float] = []

    def note(fraction: float) -> None:
        fractions.append(fraction)
        if len(fractions) == 5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        svfast.fit(returns, progress=note, **ENDLESS)
    assert fractions == sorted(fractions) and fractions[-1] < 1


def test_threads_may_share_a_filter(fit: svfast.Fit) -> None:
    shared, alone = fit.filter(), fit.filter()

    def feed(live: svfast.Filter, count: int) -> None:
        for _ in range(count):
            live.update(0.7)

    threads = [threading.Thread(target=feed, args=(shared, 2000)) for _ in range(3)]
    for thread in threads:
        thread.start()
    feed(alone, 6000)
    for thread in threads:
        thread.join()
    assert (shared.log_likelihood, shared.risk()) == (alone.log_likelihood, alone.risk())


def test_a_fork_works_before_the_first_call_and_fails_clearly_after_it() -> None:
    output = run_alone("""
for _ in range(2):
    if os.fork() == 0:
        try:
            print(svfast.fit(simulate(), ess=100).converged, flush=True)
        except svfast.UnavailableError as error:
            print(error, flush=True)
        os._exit(0)
    os.wait()
    simulate()
""")
    assert output.startswith("True\nSvFast was already running when this process was forked")


@pytest.mark.parametrize("name", ["baseline", "avx2"])
def test_a_narrower_build_gives_the_same_posterior(name: str) -> None:
    code = "row = svfast.fit(simulate(), sampler='guided').summary.loc['sigma']; print(svfast.instruction_set(), row['mean'], row['mcse'])"
    (_, mean, error), (used, other, _) = run_alone(code).split(), run_alone(code, SVFAST_INSTRUCTION_SET=name).split()
    assert used in (name, "baseline")
    assert float(other) == pytest.approx(float(mean), abs=6 * float(error))


def test_a_thousand_fits_leak_no_memory(returns: pd.Series) -> None:
    """A fit that was never freed would hold about 100 kB. The collector's own swings are taken out by comparing peaks."""
    def peak_megabytes(fits: int) -> float:
        peak = 0
        for _ in range(fits):
            svfast.fit(returns, sampler="guided", ess=200, threads=1).volatility
            peak = max(peak, int(Path("/proc/self/statm").read_text().split()[1]))
        return peak * os.sysconf("SC_PAGE_SIZE") / 1e6

    before = peak_megabytes(200)
    assert peak_megabytes(1000) - before < 15
