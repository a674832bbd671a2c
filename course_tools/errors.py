"""The error that the `course` command reports without a traceback."""


class CourseError(Exception):
    """A problem that the user can fix. The message names the cause and the remedy."""
