"""Grade on Gradescope: `bundle` writes the autograder zip, and `autograder` runs inside it."""
