"""Reading a basis: flows, duals, the trace, and why there is no optimum."""
