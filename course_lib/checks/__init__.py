"""The checks in the assignments.

`check` tests one exercise and gives a hint, `fall_back` lets you go on past an exercise that you
have not solved, `speed_up` readies a simulation for long runs, and `summary` shows your progress.
"""

from course_lib.checks.failure import CheckFailed, NotAttempted
from course_lib.checks.notebook import check, fall_back, summary
from course_lib.checks.speed import speed_up

__all__ = ["CheckFailed", "NotAttempted", "check", "fall_back", "speed_up", "summary"]
