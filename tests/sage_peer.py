"""Sage, as an oracle and a peer. It is no part of the product."""

import functools
import importlib
import re
from typing import Any


@functools.cache
def names() -> dict[str, Any]:
    modules = [importlib.import_module(f"passagemath_{part}") for part in ("pari", "modules", "flint")]
    return {name: value for module in modules for name, value in vars(module).items()}


def sage(text: str, **variables: Any) -> Any:
    """The value of an expression as one types it in Sage: `^` is a power, and integers are exact."""
    parts = text.split("'")
    parts[::2] = [re.sub(r"(?<!\w)(\d+)", r"Integer(\1)", part.replace("^", "**")) for part in parts[::2]]
    python = "'".join(parts)
    return eval(python, names() | variables)
