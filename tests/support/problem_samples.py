"""Files and comparisons that the tests of the problem files share."""

from fractions import Fraction
from pathlib import Path

import pytest

from minet.errors import InputError
from minet.files.problem_files import ReadOptions, read_network
from minet.limits import UNLIMITED
from minet.network import OUTSIDE

CASES = Path(__file__).parents[1] / "cases"
SHEETS = CASES.with_name("sheets")


def saved(folder, content, name="problem"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(folder, content, nodes=None, **options):
    nodes = None if nodes is None else saved(folder, nodes, "nodes")
    return read_network(saved(folder, content), nodes, options=ReadOptions(**options))


def refusal(folder, content, nodes=None, **options):
    """The message, without the folder."""
    with pytest.raises(InputError) as caught:
        read(folder, content, nodes, **options)
    return str(caught.value).removeprefix(str(folder))[1:]


def arcs_of(network):
    """(from, to, lower, upper, cost) in the user's units, with None for the outside and for no limit."""
    unit, cost_unit = Fraction(10) ** -network.flow_places, Fraction(10) ** -network.cost_places
    columns = network.tail, network.head, network.lower, network.capacity, network.cost
    return [
        (
            network.label(tail),
            None if head == OUTSIDE else network.label(head),
            lower * unit,
            None if upper == UNLIMITED else upper * unit,
            cost * cost_unit,
        )
        for tail, head, lower, upper, cost in zip(*(column.tolist() for column in columns), strict=True)
    ]


def demands_of(network):
    return {
        network.label(node): Fraction(demand, 10**network.flow_places)
        for node, demand in enumerate(network.demand.tolist())
    }


def meaning(network):
    return arcs_of(network), demands_of(network)
