"""Exact Bayesian stochastic volatility, forecasts and value at risk.

Returns are oldest first, in any units; NaN is a missing day. Options have the names of the command line's flags.
"""

from ._analyses import backtest, batch, compare, filter, fit, load, simulate
from ._errors import ClosedError, DataError, FileError, OptionError, SvFastError, SvFastWarning, UnavailableError
from ._filter import Filter, Risk
from ._fit import Fit
from ._forecast import Contributions
from ._library import instruction_set, version
from ._results import Backtest, Batch

__version__ = version()

__all__ = [
    "Backtest", "Batch", "ClosedError", "Contributions", "DataError", "FileError", "Filter", "Fit", "OptionError", "Risk", "SvFastError",
    "SvFastWarning", "UnavailableError", "backtest", "batch", "compare", "filter", "fit", "instruction_set", "load", "simulate",
]
