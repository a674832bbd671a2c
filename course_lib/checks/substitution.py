"""Change, for the length of one check, what the names in a notebook refer to."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from types import FrameType
from typing import Any

import numba
from numba.core.dispatcher import Dispatcher

from course_lib.checks.exercise import Exercise
from course_lib.checks.failure import CheckFailed

Namespace = dict[str, Any]


@contextmanager
def _rebound(namespace: Namespace, values: Mapping[str, Any]) -> Iterator[None]:
    before = {name: namespace[name] for name in values if name in namespace}
    namespace.update(values)
    try:
        yield
    finally:
        for name in values:
            namespace.pop(name, None)
        namespace.update(before)


def supplied_for(exercise: Exercise) -> Namespace:
    """The supplied versions of all that an answer to `exercise` may call."""
    return {name: value for used in exercise.uses for name, value in used.supplied.items()}


@contextmanager
def standing_in(namespace: Namespace, supplied: Mapping[str, Any]) -> Iterator[None]:
    """Let supplied functions take the place of the student's."""
    values = dict(supplied)
    compiled = {
        name: value.py_func
        for name, value in namespace.items()
        if isinstance(value, Dispatcher) and value.py_func.__globals__ is namespace
    }
    # numba freezes globals when it compiles, so whatever calls a replaced name is compiled again.
    while stale := {
        name: numba.njit(function)
        for name, function in compiled.items()
        if name not in values and values.keys() & set(function.__code__.co_names)
    }:
        values |= stale
    with _rebound(namespace, values):
        yield


def borrowed(name: str) -> CheckFailed:
    hint = f"This exercise asks for your own code, but the answer relies on the library's {name}."
    return CheckFailed(hint, "called the library")


@contextmanager
def forbidding(namespace: Namespace, exercise: Exercise) -> Iterator[None]:
    """Fail if the student's code calls a forbidden function. The check itself still may."""
    allowed = {getattr(value, "__code__", None) for value in supplied_for(exercise).values()}

    def guard(function: Callable[..., Any]) -> Callable[..., Any]:
        def guarded(*args: Any, **kwargs: Any) -> Any:
            frame: FrameType | None = sys._getframe(1)
            while frame and frame.f_code not in {*allowed, exercise.test.__code__}:
                if frame.f_globals is namespace:
                    raise borrowed(function.__name__)
                frame = frame.f_back
            return function(*args, **kwargs)

        return guarded

    guards = {id(function): guard(function) for function in exercise.forbid}
    library = [vars(m) for name, m in list(sys.modules.items()) if name.startswith("course_lib")]
    with ExitStack() as stack:
        for scope in (namespace, *library):
            found = {
                name: guards[id(value)] for name, value in scope.items() if id(value) in guards
            }
            stack.enter_context(_rebound(scope, found))
        yield
