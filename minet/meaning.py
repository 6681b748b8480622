"""What a network stands for, beyond its arcs and requirements."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Meaning:
    """The engine never looks at this. Reports and files do, to speak of the problem as its author put it."""

    # The nodes that limit or cost. Each keeps its number, its requirement and the arcs that enter it. Its
    # arcs leave from an exit of the same name, to which the arc "through NAME" leads. Those exits are the
    # network's last nodes, and those arcs its last arcs, both in this order.
    split: tuple[int, ...] = ()
    unlimited: tuple[int, ...] = ()  # the nodes whose supply is only a stand-in: see `ample_supply`
    gains: bool = False  # the costs are negated gains, except those of the arcs through nodes
    maximum_flow: bool = False  # the last arc leads from the sink back to the source, at a cost of -1
    assignment: bool = False  # each arc pairs a node of the larger side with one of the smaller

    readings: tuple[str, ...] = ()  # a line for each table: which heading was taken for what
    guesses: tuple[str, ...] = ()  # the part of that which the library warns of
    node_file: str | None = None  # a node table that was read although nobody named it


def ample_supply(required: float) -> int:
    """A supply that never runs out, where the demands and the sizes of the lower bounds add up to this."""
    return 2 * int(required) + 2
