"""The engine's JSON as pandas objects, with its names in snake case."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd


def flatten(members: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """An object's numbers and text. A nested object's are named after it, as in `kupiec_p_value`; lists are left out."""
    flat: dict[str, Any] = {}
    for key, value in members.items():
        name = prefix + re.sub("([A-Z])", r"_\1", key).lower()
        if isinstance(value, dict):
            flat |= flatten(value, f"{name}_")
        elif not isinstance(value, list):
            flat[name] = value
    return flat


def to_frame(rows: Iterable[Mapping[str, Any]], index: str | list[str]) -> pd.DataFrame:
    """A row for each object. What is undefined is NaN."""
    records = [{name: np.nan if value is None else value for name, value in flatten(row).items()} for row in rows]
    return pd.DataFrame(records).set_index(index) if records else pd.DataFrame()
