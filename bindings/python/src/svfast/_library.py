"""libsvfast, as svfast.h declares it. ctypes releases the GIL for every call."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from ._errors import BY_STATUS, SvFastError


class RiskMeasure(ctypes.Structure):
    _fields_ = [("value_at_risk", c_double), ("expected_shortfall", c_double)]


class Matrix(ctypes.Structure):
    _fields_ = [("values", POINTER(c_double)), ("rows", c_size_t), ("columns", c_size_t), ("names", c_char_p)]


PROGRESS = ctypes.CFUNCTYPE(c_int, c_void_p, c_double)

_HANDLE = POINTER(c_int64)
_LONG_CALL = [c_int64, c_char_p, PROGRESS, c_void_p, _HANDLE]
_PARAMETERS: dict[str, list[Any]] = {
    "data": [c_void_p, c_size_t, c_size_t, _HANDLE],
    "data_set": [c_int64, c_char_p, c_void_p, c_size_t, c_size_t],
    **dict.fromkeys(["fit", "batch", "compare", "backtest", "forecast", "filter"], _LONG_CALL),
    "simulate": [c_char_p, _HANDLE],
    "batch_fit": [c_int64, c_size_t, _HANDLE],
    "update": [c_int64, c_void_p, c_size_t, POINTER(c_double)],
    "volatility": [c_int64, c_void_p, c_size_t, POINTER(c_double)],
    "risk": [c_int64, c_void_p, c_size_t, c_double, c_int, POINTER(RiskMeasure)],
    "json": [c_int64, POINTER(c_char_p)],
    "table": [c_int64, c_char_p, c_size_t, POINTER(Matrix)],
    "save": [c_int64, c_char_p],
    "load": [c_char_p, _HANDLE],
    "clone": [c_int64, _HANDLE],
    "close": [c_int64],
}

library = ctypes.CDLL(str(Path(__file__).parent / "lib" / "libsvfast.so"))
for _name, _parameters in _PARAMETERS.items():
    getattr(library, f"svfast_{_name}").argtypes = _parameters
for _name in ["version", "instruction_set", "last_error"]:
    getattr(library, f"svfast_{_name}").restype = c_char_p


def check(status: int) -> None:
    """Raises the exception for a status, with this thread's last message."""
    if status:
        raise BY_STATUS.get(status, SvFastError)(library.svfast_last_error().decode())


def version() -> str:
    """The release of the engine."""
    return str(library.svfast_version().decode())


def instruction_set() -> str:
    """The build of the engine that this processor gets: "avx512", "avx2" or "baseline"."""
    return str(library.svfast_instruction_set().decode())
