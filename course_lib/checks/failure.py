"""How a check says no: a short hint, sometimes with a picture, and never a traceback."""

import io
import textwrap
import traceback
from dataclasses import dataclass
from typing import Any

from course_lib.validation import Array


@dataclass(frozen=True)
class Comparison:
    """The student's curve and the expected one."""

    x: Array
    yours: Array
    expected: Array
    xlabel: str
    ylabel: str

    def show(self) -> None:
        """Display the two curves, if this is a notebook."""
        from IPython import get_ipython
        from IPython.display import Image, display

        if get_ipython() is None:
            return
        from matplotlib.figure import Figure

        figure = Figure(figsize=(6, 2.6), layout="constrained")
        axes = figure.subplots()
        marker = "o" if len(self.x) < 30 else ""
        axes.plot(self.x, self.expected, "--", marker=marker, color="0.3", label="expected")
        axes.plot(self.x, self.yours, marker=marker, color="#D55E00", label="yours")
        axes.set(xlabel=self.xlabel, ylabel=self.ylabel)
        figure.legend(loc="outside right upper", frameon=False)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=100)
        display(Image(picture.getvalue(), alt=f"{self.ylabel}: yours against the expected curve"))


class CheckFailed(AssertionError):
    """`hint` is for the student. `kind` names the mistake in a few words, for the class report.

    `quoted` is the part of the hint that repeats an error's own message. Grading cuts it from a
    hidden check's hint, because it may hold the hidden values.
    """

    def __init__(
        self,
        hint: str,
        kind: str = "wrong result",
        plot: Comparison | None = None,
        quoted: str = "",
    ):
        super().__init__(hint)
        self.kind = kind
        self.plot = plot
        self.quoted = quoted

    def _render_traceback_(self) -> list[str]:
        """IPython prints this in place of the traceback."""
        return textwrap.wrap(f"✗ {self}", 96, subsequent_indent="  ", break_on_hyphens=False)


class NotAttempted(CheckFailed):
    """The answer cell is untouched, or has not been run."""

    def __init__(self, hint: str = "Not attempted yet.") -> None:
        super().__init__(hint, "not attempted")


ADVICE = {
    "IndexError": "Does a loop run one step past the end, or is an array shorter than you expect?",
    "OverflowError": "A value has blown up: check signs and units, above all inside exp().",
    "ZeroDivisionError": "Is there an input for which that denominator is zero?",
    "NameError": "Is it misspelt, or defined in a cell that you have not run?",
    "TypingError": "numba cannot compile it: try without @njit to see the plain error.",
}


def explain(error: Exception, namespace: dict[str, Any]) -> CheckFailed:
    """Turn an error into a hint that quotes the student's own line."""
    if isinstance(error, CheckFailed):
        return error
    if isinstance(error, NotImplementedError):
        return NotAttempted()
    name = type(error).__name__
    lines = [line for line in str(error).splitlines() if line.strip() and "pipeline" not in line]
    detail = textwrap.shorten(" ".join(lines[:2]), 240).rstrip(".")
    own = [at for at in traceback.walk_tb(error.__traceback__) if at[0].f_globals is namespace]
    where = ""
    if own:
        frame = traceback.StackSummary.extract(iter(own))[-1]
        where = f" in {frame.name}, at `{frame.line}`" if frame.line else f" in {frame.name}"
    advice = ADVICE.get(name, "" if own else "Do its arguments and result match the task?")
    quoted = f": {detail}" if detail else ""
    hint = f"Your code raised {name}{where}{quoted}. {advice}".strip()
    return CheckFailed(hint, name, quoted=quoted)
