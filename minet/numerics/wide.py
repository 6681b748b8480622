"""Networks and results whose numbers do not fit in 64 bits together.

They read like any other, in the user's own numbers: each column is made when it is first asked for, and
holds Python ints if it must. The engine only ever sees their `image`.
"""

import math
from collections.abc import Mapping
from decimal import Context, Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from minet.limits import UNLIMITED
from minet.network import Integers, Network, exact_sum
from minet.numerics.arrays import Given, floats_of, read_only
from minet.numerics.digits import ALL, Numbers, Which, narrowed, nearest_floats
from minet.numerics.floats import Floats
from minet.numerics.images import Image
from minet.result import Cut, Phase, Result

_COLUMNS = "cost", "capacity", "lower", "demand"
_MADE = *_COLUMNS, "flow_places", "balance", "volume"  # when they are asked for
_COSTS_ROUNDED = "Costs were rounded: the objective is right to within 1e-12 of the sum of |cost * flow|."
_AMOUNTS_ROUNDED = "Amounts were rounded: each balance holds to within {} of the total."


class WideNetwork(Network):
    """The numbers as given, beside their image."""

    given: Mapping[str, Given]
    ceiling: int  # a cost of this size in the image stands for a larger one
    has_exact_costs: bool  # in the image too
    has_exact_amounts: bool
    has_float_amounts: bool  # so that they may be rounded
    is_moved = False  # the amounts that were solved for are not even the image's
    _image: Network

    @classmethod
    def of(cls, image: Network, given: Mapping[str, Given], costs: Image, amounts: Image) -> Self:
        fields: dict[str, Any] = vars(image) | {"_image": image, "given": given, "ceiling": costs.ceiling}
        for name in _MADE:
            fields.pop(name, None)
        fields["has_exact_costs"], fields["has_exact_amounts"] = costs.is_same, amounts.is_same
        fields["precision"] = costs.precision | amounts.precision
        fields["has_float_amounts"] = bool(amounts.precision)
        fields["cost_places"] = max(image.cost_places, given["cost"].needed_places())
        fields["has_lower"] |= "lower" in amounts.precision
        return cls.trusted(fields)

    @cached_property
    def flow_places(self) -> int:
        amounts = self.precision.keys() - {"cost"}
        return max([self._image.flow_places, *(self.given[name].needed_places() for name in amounts)])

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name not in _MADE}

    @property
    def image(self) -> Network:
        return self._image

    @property
    def nodes(self) -> int:
        return self._image.nodes

    @property
    def arcs(self) -> int:
        return self._image.arcs

    @property
    def rounding(self) -> str | None:
        is_uneven = self.imbalance * 10.0**self._image.flow_places > 1e-13 * self._image.volume
        share = "1e-6" if self.is_moved and self.has_float32_amounts else "1e-12"
        is_rounded = self.has_float_amounts and (self.is_moved or not self.has_exact_amounts)
        said = {
            _COSTS_ROUNDED: "cost" in self.precision and not self.has_exact_costs,
            _AMOUNTS_ROUNDED.format(share): is_rounded,
            f"Supply and demand count as balanced, though they differ by {self.imbalance:.1e}.": is_uneven,
        }
        return " ".join(sentence for sentence, holds in said.items() if holds) or None

    @property
    def imbalance(self) -> float:
        """The difference between supply and demand that the image makes up for."""
        if "demand" not in self.precision or self._image.balance:
            return 0
        return abs(float(self.given["demand"].estimates().sum()))

    def shown(self, name: str, which: Which = ALL) -> Numbers:
        """Part of a column, as Python ints."""
        if name not in self.given:
            return np.asarray(getattr(self._image, name)[which].astype(object))
        given = self.given[name]
        numbers = given.shown(which, self.cost_places if name == "cost" else self.flow_places)
        return np.where(given.is_unlimited()[which], UNLIMITED, numbers) if name == "capacity" else numbers

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in ("balance", "volume"):
                return getattr(self._image, name) * 10 ** (self.flow_places - self._image.flow_places)
            if name not in _COLUMNS:
                return super().__getattr__(name)
            is_same = self.has_exact_costs if name == "cost" else self.has_exact_amounts
            is_same |= name not in self.given
            column = getattr(self._image, name) if is_same else narrowed(self.shown(name))
            return vars(self).setdefault(name, read_only(column))


class WideResult(Result):
    """The image's flow, clipped to the bounds as given, with what it costs as given."""

    network: WideNetwork

    def __init__(self, network: WideNetwork, image: Result, duals: Numbers | None = None) -> None:
        """`duals` are finer than the image's, and in the network's own units."""
        self.network, self._image, self._duals = network, image, duals
        self.status, self.stop_reason, self.cycle = image.status, image.stop_reason, image.cycle

    def __reduce__(self) -> tuple[Any, ...]:
        return WideResult, (self.network, self._image, self._duals)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            value = getattr(self._image, name)
            if name in ("unmet", "surplus"):
                value = vars(self)[name] = narrowed(value.astype(object) * self._flow_unit)
            return value

    @property
    def image(self) -> Result:
        return self._image

    @property
    def iterations(self) -> int:
        return self._image.iterations  # without the objective, which `phases` would work out

    @cached_property
    def flow(self) -> Numbers:  # type: ignore[override]
        if not self.network.has_float_amounts:
            return self._image.flow
        arcs, flow = self._may_carry, np.zeros(self.network.arcs, object)
        flow[arcs] = self.flows(arcs)
        return narrowed(flow)

    @cached_property
    def objective(self) -> int:  # type: ignore[override]
        """With long floats for costs it is a float too, unless it is beyond their range."""
        network, cost = self.network, self.network.given["cost"]
        if isinstance(cost, Floats) and max(cost.most, -cost.least) < 1e280:
            arcs, flows = self.float_flows()
            if abs(total := math.fsum((cost.values[arcs] * flows).tolist())) > 1e-280:
                return round(
                    Decimal(repr(total)).scaleb(network.cost_places + network.flow_places, Context(17))
                )
        return int(network.shown("cost", self._may_carry) @ self.flows(self._may_carry))

    @cached_property
    def potential(self) -> Numbers:  # type: ignore[override]
        """Python ints, so that no reduced cost overflows."""
        if self._duals is not None:
            return self._duals
        unit = 10 ** (self.network.cost_places - self._image.network.cost_places)
        return np.asarray(self._image.potential.astype(object) * (1 if self.phase_one_duals else unit))

    @cached_property
    def phases(self) -> tuple[Phase, ...]:  # type: ignore[override]
        first, *second = self._image.phases
        first = first._replace(value=first.value * self._flow_unit)
        return first, *(phase._replace(value=self.objective) for phase in second)

    @cached_property
    def cut(self) -> Cut | None:  # type: ignore[override]
        if (cut := self._image.cut) is None:
            return None
        network = self.network
        required = exact_sum(network.shown("demand", cut.nodes)) * (1 if cut.lacks_supply else -1)
        helps = np.isin(network.tails(cut.arcs), cut.nodes) != cut.lacks_supply
        most, least = network.shown("capacity", cut.arcs[helps]), network.shown("lower", cut.arcs[~helps])
        return cut._replace(required=required, possible=exact_sum(most) - exact_sum(least))

    def carrying(self) -> Integers:
        arcs = self._may_carry
        return arcs[self.flows(arcs) != 0] if self.network.has_lower else arcs

    def reduced_cost(self, arcs: Which = ALL) -> Numbers:
        return narrowed(super().reduced_cost(arcs))

    def float_flows(self) -> tuple[Integers, Numbers]:
        """The arcs that may carry flow, and that flow in the user's units, without any Python ints."""
        network, arcs, places = self.network, self._may_carry, self._image.network.flow_places
        amounts = self._image.flow[arcs]
        if network.shape and "demand" in network.precision:  # no bound, so the last bit does not matter
            return arcs, amounts / 10.0**places
        floats = nearest_floats(amounts, places)
        for name, within in ("lower", np.maximum), ("capacity", np.minimum):
            if name in network.given:
                floats = within(floats, floats_of(network.given[name], arcs))
        return arcs, floats

    @property
    def _flow_unit(self) -> int:
        return int(10 ** (self.network.flow_places - self._image.network.flow_places))

    @property
    def _may_carry(self) -> Integers:
        if not (self.network.has_float_amounts and self.network.has_lower):
            return self._image.carrying()
        return np.flatnonzero((self._image.flow != 0) | (self.network.given["lower"].estimates() != 0))

    def flows(self, arcs: Integers) -> Numbers:
        """flow[arcs], as Python ints."""
        network, flow = self.network, self._image.flow[arcs].astype(object) * self._flow_unit
        if network.has_lower:
            flow = np.maximum(flow, network.shown("lower", arcs))
        if "capacity" in network.given:
            capacity = network.shown("capacity", arcs)
            flow = np.where(capacity == UNLIMITED, flow, np.minimum(flow, capacity))
        return np.asarray(flow)
