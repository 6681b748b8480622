"""A problem as the text of each format. What a format cannot express is refused before any writing."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from minet.errors import InputError
from minet.files.problems.dimacs import MAX_UNNAMED_NODES
from minet.files.text.fields import Mask
from minet.files.text.formatting import Column, delimited_rows, looped_heads, node_columns
from minet.files.text.spelling import byte_order_mark, csv_field
from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Integers, Network
from minet.printable import decimal_text, printable

_PER_RECORD = 5  # requirements, as in the guide


def minet_text(network: Network) -> Iterator[bytes]:
    _refuse_arcs(network, "a MINET file", network.lower != 0, "has a lower bound; write DIMACS or CSV")
    reason = "is a self-loop, and there it would take its flow out of the network; write DIMACS or CSV"
    _refuse_arcs(network, "a MINET file", network.tail == network.head, reason)
    cost = _whole(network.cost, network.cost_places, "the cost of arc")
    capacity = _whole(network.capacity, network.flow_places, "the capacity of arc")
    demand = _whole(network.demand, network.flow_places, "the requirement of node")
    ends = Column(network.tail, offset=1), Column(partial(looped_heads, network), offset=1)
    full, rest = divmod(network.nodes, _PER_RECORD)
    requirements = [demand._replace(values=network.demand[at::_PER_RECORD]) for at in range(_PER_RECORD)]
    last = [demand._replace(values=network.demand[at:]) for at in range(network.nodes - rest, network.nodes)]
    return chain(
        _names(network, "#", 1),
        [f"{network.nodes} {network.arcs}\n".encode()],
        delimited_rows(network.arcs, " ", *ends, capacity._replace(special=(UNLIMITED, "inf")), cost),
        delimited_rows(full, " ", *requirements),
        delimited_rows(min(rest, 1), " ", *last),
    )


def dimacs_text(network: Network) -> Iterator[bytes]:
    _refuse_minet_loops(network, "a DIMACS file")
    first, places = network.first_node, network.flow_places
    listed = network.demand != 0
    listed[:1] |= first == 0  # only the mention of node 0 shows that the nodes count from there
    listed |= network.nodes > MAX_UNNAMED_NODES + 2 * network.arcs
    nodes = np.flatnonzero(listed)

    def uppers(rows: slice) -> Integers:
        """No limit is written as a negative number below the lower bound: -1 where that will do."""
        lower, minus_one = network.lower[rows], -(10 ** min(places, 18))
        below = np.where(lower > minus_one, minus_one, lower - 1)
        return np.where(network.capacity[rows] == UNLIMITED, below, network.capacity[rows])

    ends = Column(network.tail, offset=first), Column(network.head, offset=first)
    numbers = Column(network.lower, places), Column(uppers, places), Column(network.cost, network.cost_places)
    return chain(
        _names(network, "c", first),
        [f"p min {network.nodes} {network.arcs}\n".encode()],
        delimited_rows(
            nodes.size, " ", "n", Column(nodes, offset=first), Column(-network.demand[nodes], places)
        ),
        delimited_rows(network.arcs, " ", "a", *ends, *numbers),
    )


def table_texts(network: Network) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """The arc table and the node table, which lists every node so that their order is kept."""
    _refuse_minet_loops(network, "a table")
    nodes, tail, head = node_columns(network, csv_field)
    places, mark = network.flow_places, byte_order_mark(network.names)
    columns = {
        "from": tail,
        "to": head,
        "cost": Column(network.cost, network.cost_places),
        "capacity": Column(network.capacity, places, special=(UNLIMITED, "")),
    }
    if network.has_lower:
        columns["lower"] = Column(network.lower, places)
    supply = Column(lambda rows: np.maximum(-network.demand[rows], 0), places)
    demand = Column(lambda rows: np.maximum(network.demand[rows], 0), places)
    return (
        chain(
            [mark + f"{','.join(columns)}\n".encode()], delimited_rows(network.arcs, ",", *columns.values())
        ),
        chain([mark + b"node,supply,demand\n"], delimited_rows(network.nodes, ",", nodes, supply, demand)),
    )


def _names(network: Network, comment: str, first: int) -> Iterator[bytes]:
    """Comments that keep what the nodes were called, where the file must number them."""
    if network.names:
        for node, name in enumerate(network.names, first):
            if name != str(node):
                yield f"{comment} node {node}: {printable(name)}\n".encode()
    elif network.first_node != first:
        yield f"{comment} node {first} was node {network.first_node}, and so on\n".encode()


def _whole(values: Integers, places: int, what: str) -> Column:
    """The values as a column of a MINET file."""
    if places:
        fractional = (values % 10**places != 0 if places < 19 else values != 0) & (values != UNLIMITED)
        for index in np.flatnonzero(fractional)[:1]:
            found = f"{what} {index + 1} is {decimal_text(values[index], places)}"
            raise InputError(f"a MINET file cannot hold decimals, and {found}; write DIMACS or CSV")
    return Column(values, places)


def _refuse_minet_loops(network: Network, target: str) -> None:
    reason = "is a MINET loop, whose flow leaves the network; only a MINET file has those"
    _refuse_arcs(network, target, network.head == OUTSIDE, reason)


def _refuse_arcs(network: Network, target: str, unfit: Mask, reason: str) -> None:
    if unfit.any():
        arc = int(unfit.argmax())
        start = printable(network.label(int(network.tail[arc])))
        raise InputError(f"{target} cannot hold this problem: arc {arc + 1}, from node {start}, {reason}")
