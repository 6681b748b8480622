"""Python to machine code, through numba."""
