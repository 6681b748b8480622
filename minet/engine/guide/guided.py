"""V2.00's method (aut=0): every arc in file order, a Phase-I without costs, and the user's pricing."""

import numpy as np

from minet.engine.guide.cautious import caution_for, iterate_cautiously
from minet.engine.guide.pricing import Pricing, iterate, rule_of
from minet.engine.run import Run
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import standard_columns
from minet.engine.simplex.loop import Ending
from minet.engine.simplex.warm import resumed
from minet.network import Network
from minet.parameters import Parameters
from minet.result import Result


class Guided:
    def __init__(self, network: Network, parameters: Parameters, start: Result | None) -> None:
        self._parameters = parameters
        columns = standard_columns(network)
        self.basis = resumed(network, columns, start) if start else Basis(network, columns)
        self._marks = np.zeros(rule_of(parameters, 1).sections, np.uint32)
        self.basis.price(with_costs=False)
        # From the first basis, node variables only ever fall, so each stays within its requirement.
        self.must_settle = start is not None

    def prepare(self, run: Run) -> None:
        """There is no stage before the simplex."""

    def optimize(self, run: Run) -> Ending:
        phase = run.phases[-1].number
        pricing = Pricing(rule_of(self._parameters, phase), self._marks)
        deg, qvf = bool(self._parameters.deg), bool(self._parameters.qvf) and phase == 2
        if deg or qvf:
            return run.pivot(self.basis, iterate_cautiously, caution_for(self.basis, pricing, deg, qvf))
        return run.pivot(self.basis, iterate, pricing)
