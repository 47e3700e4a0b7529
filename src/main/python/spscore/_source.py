"""Writes a call's arguments as Python source, so that a conclusion's next step is ready to paste."""

from __future__ import annotations

import json
import os
import sys
from types import FrameType
from typing import Any


def of(options: dict[str, Any]) -> dict[str, str]:
    """Each argument as Python source, keyed by its flag without the dashes. Arguments at their default are omitted."""
    return {
        name.replace("_", "-"): _literal(value) or _variable(value) or name
        for name, value in options.items()
        if value is not None and (value is not False or name == "spark")
    }


def _literal(value: Any) -> str | None:
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, (bool, int, float)):
        return str(value)
    if isinstance(value, (list, tuple)) and all(isinstance(each, (str, int, float)) for each in value):
        return "[" + ", ".join(str(_literal(each)) for each in value) + "]"
    return None


def _variable(value: Any) -> str | None:
    """The caller's variable name for the value, skipping names such as _1 under which a notebook keeps values."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    names = {} if frame is None else {**frame.f_globals, **frame.f_locals}
    return next((name for name, own in names.items() if own is value and name.isidentifier() and name[0] != "_"), None)
