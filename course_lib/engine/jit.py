"""Compile a kernel once and keep it on disk, where a disk will have it."""

from collections.abc import Callable
from typing import Any

import numba


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`numba.njit` with a cache. Keep callees in the caller's file, or the cache goes stale."""

    def compile_lazily(function: Callable[..., Any]) -> Any:
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            return numba.njit(cache=True, **settings)(function)
        except RuntimeError:  # neither the package nor the home folder is writable
            return numba.njit(**settings)(function)

    return compile_lazily
