"""Solving a network whose numbers may not fit the engine."""

from minet.engine.analysis.sensitivity import sensitivity
from minet.engine.solver import solve

__all__ = ["sensitivity", "solve"]
