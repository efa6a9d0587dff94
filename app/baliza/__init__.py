"""Baliza: decision support for engineering risk.

The names in `__all__` are the public API (docs/command-line.md). Every submodule is private and may change.
"""

import importlib
from typing import Any

__version__ = "1.0.0"
__all__ = ["InputError", "example", "kinds", "load", "rank", "robustness", "run"]


def __getattr__(name: str) -> Any:
    if name in __all__:  # loaded on first use, so that starting the program stays quick
        return getattr(importlib.import_module("baliza._api"), name)
    raise AttributeError(f"module 'baliza' has no attribute {name!r}")
