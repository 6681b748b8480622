"""Cost scaling: a quick way to a flow that is nearly optimal.

It only advises. Whatever it returns is within the bounds, and the simplex does the rest exactly.
"""
