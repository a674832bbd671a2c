"""Run notebooks' cells in a sandbox, on this machine's cores or on a Dask cluster."""
