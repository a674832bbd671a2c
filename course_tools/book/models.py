"""The page of models, from each class's docstring and parameters."""

import inspect
from typing import Any

from course_lib import models
from course_tools.book.api import docstring

SYMBOLS = {"volts": "V", "amperes": "A", "farads": "F", "siemens": "S", "seconds": "s"}
PREFIXES = (("", 1.0), ("m", 1e-3), ("µ", 1e-6), ("n", 1e-9), ("p", 1e-12))


def page() -> str:
    classes = [getattr(models, name) for name in models.__all__]
    return "\n\n".join(_model(cls) for cls in classes if inspect.isclass(cls))


def _model(cls: Any) -> str:
    return f"## `{cls.__name__}`\n\n{docstring(cls)}"
