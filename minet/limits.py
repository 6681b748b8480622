"""The sizes and numbers that the engine can carry."""

MAX_NODES = 100_000_000
MAX_ARCS = 1_000_000_000

# As a capacity, the largest 64-bit number means "no limit". Every flow stays below it.
UNLIMITED = 2**63 - 1

# No path may cost more. A dual holds a path and a penalty as large; a reduced cost, two duals and an arc.
MAX_PATH_COST = 2**60

ALWAYS_KEPT = 9  # decimal places of amounts that stay exact; more do not fit beside a capacity of 1e9
