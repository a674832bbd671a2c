"""The simulator of *Neurons from Scratch*. Every quantity is in SI units.

>>> from course_lib import models, simulate
>>> trace = simulate(models.LIF(), current=240e-12, duration=0.1)
>>> len(trace.spike_times)
4
"""

from course_lib import analysis, models, stimuli, theory, units
from course_lib.results import SweepResult, Trace
from course_lib.simulation import simulate, sweep

__all__ = [
    "SweepResult",
    "Trace",
    "analysis",
    "models",
    "simulate",
    "stimuli",
    "sweep",
    "theory",
    "units",
]
