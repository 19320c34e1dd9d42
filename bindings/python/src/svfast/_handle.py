"""An object of the engine, and the calls that make one."""

import inspect
import json
import os
import threading
import warnings
import weakref
from collections.abc import Callable, Mapping
from ctypes import c_char_p, c_int64
from typing import Any

import numpy as np
import pandas as pd

from ._errors import OptionError, SvFastWarning
from ._library import PROGRESS, Matrix, check, library

Progress = Callable[[float], object]
FilePath = str | os.PathLike[str]

_SECONDS_PER_REPORT = 0.05
_PACKAGE = os.path.dirname(__file__)


class Handle:
    """Owns a handle, and closes it when it is collected."""

    def __init__(self, function: Callable[..., int], *arguments: object) -> None:
        created = c_int64()
        check(function(*arguments, created))
        self.value = created.value
        self.close = weakref.finalize(self, library.svfast_close, created.value)

    def json(self) -> dict[str, Any]:
        text = c_char_p()
        check(library.svfast_json(self.value, text))
        document: dict[str, Any] = json.loads(text.value or b"")
        return document

    def table(self, name: str, index: int = 0) -> pd.DataFrame:
        matrix = Matrix()
        check(library.svfast_table(self.value, name.encode(), index, matrix))
        values = np.ctypeslib.as_array(matrix.values, (matrix.rows, matrix.columns)).copy()
        return pd.DataFrame(values, columns=json.loads(matrix.names))

    def run(self, operation: str, options: Mapping[str, object], progress: Progress | None = None) -> "Handle":
        """Makes a long call on this object.

        Python handles Ctrl-C only between its own instructions on the main thread. So the call goes to another thread, and this one waits,
        reports the progress, and cancels the call if anything is raised here.
        """
        text = encode(options)
        finished = threading.Event()
        outcome: list[Handle | Exception] = []
        fraction = 0.0
        is_cancelled = False

        def note(_context: object, done: float) -> bool:
            nonlocal fraction
            fraction = done
            return is_cancelled

        def work() -> None:
            try:
                outcome.append(Handle(getattr(library, f"svfast_{operation}"), self.value, text, PROGRESS(note), None))
            except Exception as error:
                outcome.append(error)
            finally:
                finished.set()

        threading.Thread(target=work, daemon=True).start()
        try:
            while not finished.wait(_SECONDS_PER_REPORT):
                if progress is not None:
                    progress(fraction)
        except BaseException:
            is_cancelled = True
            finished.wait()
            raise

        result = outcome.pop()
        if isinstance(result, Exception):
            raise result
        if progress is not None:
            progress(1.0)
        return result


def encode(options: Mapping[str, object]) -> bytes:
    """Options as JSON. Arrays become lists, and pandas Series objects with their labels as names."""
    for name, value in options.items():
        try:
            json.dumps(value, default=_plain, allow_nan=False)
        except ValueError:
            raise OptionError(f"{name} has a value that is NaN or infinite; give finite numbers.") from None
        except TypeError:
            raise TypeError(f"{name} has a value of a type that no option takes; give numbers, text, lists or dicts.") from None
    return json.dumps(options, default=_plain).encode()


def encode_path(path: FilePath) -> bytes:
    text = os.fspath(path).encode()
    if b"\0" in text:
        raise OptionError("The path has a null character; remove it.")
    return text


def warn_of(document: Mapping[str, Any]) -> None:
    """Issues a result's warnings, at the first line outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level += 1
        frame = frame.f_back
    for message in document["warnings"]:
        warnings.warn(message, SvFastWarning, stacklevel=level)


def _plain(value: Any) -> object:
    if isinstance(value, pd.Series) and value.index.has_duplicates:
        raise OptionError(f"The label '{value.index[value.index.duplicated()][0]}' is repeated; give each name one number.")
    if isinstance(value, (pd.Series, Mapping)):
        return {str(name): item for name, item in value.items()}
    if isinstance(value, (np.ndarray, np.generic, pd.Index)):
        return value.tolist()
    raise TypeError
