"""A problem as the text of each format. What a format cannot express is refused before any writing."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from minet.errors import InputError
from minet.files.problems.dimacs import MAX_UNNAMED_NODES
from minet.files.problems.restating import with_plain_nodes
from minet.files.text.fields import Mask
from minet.files.text.formatting import Column, csv_table, delimited_rows, looped_heads, node_columns
from minet.files.text.spelling import csv_field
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
        _comments(network, "#", 1),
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
        lower = network.lower[rows].astype(np.int64 if places <= 18 and network.image is network else object)
        minus_one = np.array(-(10**places), lower.dtype)
        # A long number is rounded when it is read, so it must differ in more than its last digit.
        below = np.where(lower > minus_one, minus_one, 2 * lower if lower.dtype == object else lower - 1)
        return np.where(network.capacity[rows] == UNLIMITED, below, network.capacity[rows])

    ends = Column(network.tail, offset=first), Column(network.head, offset=first)
    numbers = Column(network.lower, places), Column(uppers, places), Column(network.cost, network.cost_places)
    return chain(
        _comments(network, "c", first),
        [f"p min {network.nodes} {network.arcs}\n".encode()],
        delimited_rows(
            nodes.size, " ", "n", Column(nodes, offset=first), Column(-network.demand[nodes], places)
        ),
        delimited_rows(network.arcs, " ", "a", *ends, *numbers),
    )


def table_texts(network: Network) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """The arc table and the node table, which lists every node so that their order is kept."""
    _refuse_minet_loops(network, "a table")
    if not _fits_node_table(network):
        network = with_plain_nodes(network)
    node, tail, head = node_columns(network, csv_field, network.names)
    places, meaning = network.flow_places, network.meaning
    price = Column(-network.cost if meaning.gains else network.cost, network.cost_places)
    capacity = Column(network.capacity, places, special=(UNLIMITED, ""))
    arcs = {"from": tail, "to": head, "profit" if meaning.gains else "cost": price, "capacity": capacity}
    if network.has_lower:
        arcs["lower"] = Column(network.lower, places)
    supply = np.maximum(-network.demand, 0)
    supply[list(meaning.unlimited)] = UNLIMITED
    nodes = {
        "node": node,
        "supply": Column(supply, places, special=(UNLIMITED, "unlimited")),
        "demand": Column(np.maximum(network.demand, 0), places),
    }
    if meaning.split:
        limit, cost = (
            np.full(network.own_nodes, UNLIMITED, network.capacity.dtype),
            np.zeros_like(network.cost, shape=network.own_nodes),
        )
        limit[list(meaning.split)] = network.capacity[network.own_arcs :]
        cost[list(meaning.split)] = network.cost[network.own_arcs :]
        nodes |= {"capacity": capacity._replace(values=limit), "cost": price._replace(values=cost)}
    return csv_table(network, network.own_arcs, arcs), csv_table(network, network.own_nodes, nodes)


def _fits_node_table(network: Network) -> bool:
    """A node table gives no lower bounds, and where it has no supplies its capacities may be read as such."""
    through = slice(network.own_arcs, None)
    return not network.meaning.split or (network.demand.min() < 0 and not network.lower[through].any())


def _comments(network: Network, comment: str, first: int) -> Iterator[bytes]:
    """What the nodes were called and what the numbers stood for, where the format cannot say it."""
    meaning = network.meaning
    if meaning.gains:
        yield f"{comment} gains are written as negative costs\n".encode()
    if meaning.maximum_flow:
        yield f"{comment} the last arc carries the maximum flow back to the source\n".encode()
    for node in meaning.unlimited:
        yield f"{comment} node {node + first} has no limit: its supply here cannot run out\n".encode()
    if network.names:
        for node, name in enumerate(with_plain_nodes(network).names or (), first):
            if name != str(node):
                yield f"{comment} node {node}: {printable(name)}\n".encode()
    elif network.first_node != first:
        yield f"{comment} node {first} was node {network.first_node}, and so on\n".encode()


def _whole(values: Integers, places: int, what: str) -> Column:
    """The values as a column of a MINET file."""
    if places:
        unit = np.array(10**places, np.int64 if places <= 18 else object)
        fractional = (values % unit != 0) & (values != UNLIMITED)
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
