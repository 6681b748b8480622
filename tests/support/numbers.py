"""Solving from columns of any kind of number, with the answer proven."""

import minet


def solved(*columns, **named):
    problem = minet.Problem(*columns, **named)
    solution = minet.solve(problem)
    minet.check(problem, solution)
    return solution
