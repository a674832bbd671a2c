"""The numerical kernels behind `simulate` and `sweep`."""
