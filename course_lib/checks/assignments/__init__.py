"""One module for each assignment, with an `Assignment` called `assignment`."""
