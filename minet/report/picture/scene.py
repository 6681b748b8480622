"""What the picture of a result shows and says, before anything has a place."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from minet.network import OUTSIDE, Integers, Network, exact_sum
from minet.report.plan import Plan, is_full, left_over
from minet.report.reasons import border, bottleneck, minimum_cut, reason_lines
from minet.report.summary import partial_plan_lines, surplus_lines
from minet.report.words import amount, arc_measure, counted, is_maximum_flow, measure, own_nodes, price, total
from minet.result import Result, Status

Kind = Literal["flow", "full", "marked"]


class Box(NamedTuple):
    node: int  # or OUTSIDE
    name: str
    note: str
    side: int  # -1 for a supply, 1 for a demand, or 0
    kind: Kind  # that of the arc through it, or "marked" behind the bottleneck


class Link(NamedTuple):
    tail: int  # a place among the boxes
    head: int
    weight: float  # from 0 to 1
    label: str
    kind: Kind


@dataclass
class Scene:
    title: str
    captions: list[str]
    marked: str  # what the marked arcs are
    boxes: list[Box] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)


class Subject:
    """A result's arcs and nodes in the order of their claim to be drawn."""

    def __init__(self, result: Result) -> None:
        self._result, network = result, result.network
        self._network = network
        self._is_cycle = result.cycle is not None
        self._is_maximum_flow = is_maximum_flow(network)
        self._through = dict(zip(network.meaning.split, range(network.own_arcs, network.arcs), strict=True))
        self._left = left_over(result)
        self._marked_name, self._marked = self._obstacle()
        self._behind = cut.nodes if (cut := bottleneck(result)) else np.zeros(0, np.int64)
        self._used = _own(network, Plan(result).arcs)
        if result.cycle is not None:
            self._arcs, self._nodes = _own(network, result.cycle), np.zeros(0, np.int64)
        else:
            self._arcs, self._nodes = self._ranked_arcs(), self._ranked_nodes()

    def size(self) -> int:
        return max(len(self._arcs), len(self._nodes))

    def scene(self, most: int) -> Scene:
        """With at most this many arcs. Of the nodes without one, a picture in part has only a few."""
        result, network = self._result, self._network
        is_whole = most >= self.size()
        arcs, nodes = self._choice(most), self._nodes
        if not is_whole:
            nodes = nodes[result.unmet[nodes] != 0][: most // 8]
        captions = self._captions() + self._omissions(arcs, is_whole)
        scene = Scene(self._brief(self._title()), [*map(self._brief, captions)], self._marked_name)
        left_out = np.zeros(0, np.int64) if is_whole or self._is_cycle else np.setdiff1d(self._used, arcs)
        places: dict[tuple[int, bool], int] = {}

        def place(node: int, again: bool = False) -> int:
            if (node, again) not in places:
                places[node, again] = len(scene.boxes)
                scene.boxes.append(self._box(node, again, left_out))
            return places[node, again]

        largest = max(int(np.abs(result.flow[arcs]).max(initial=0)), 1)
        tails = own_nodes(network, network.tail[arcs]).tolist()
        for arc, tail, head in zip(arcs.tolist(), tails, network.head[arcs].tolist(), strict=True):
            weight = 0.25 if self._is_cycle else abs(int(result.flow[arc])) / largest
            label, kind = self._marks(arc)
            scene.links.append(Link(place(tail), place(head, head == tail), weight, self._brief(label), kind))
        for node in nodes.tolist():
            place(node)
        return scene

    def _obstacle(self) -> tuple[str, Integers]:
        result, network = self._result, self._network
        if result.cycle is not None:
            return "cycle with no limit", result.cycle
        if result.cut:
            return "bottleneck", np.union1d(*border(network, result.cut)[:2])
        return "minimum cut", minimum_cut(result)

    def _ranked_arcs(self) -> Integers:
        arcs = np.union1d(self._used, _own(self._network, self._marked))
        return arcs[np.argsort(-np.abs(self._result.flow[arcs]), kind="stable")]

    def _ranked_nodes(self) -> Integers:
        nodes = np.flatnonzero((self._network.demand != 0) | (self._result.unmet != 0))
        nodes = nodes[nodes < self._network.own_nodes]
        return nodes[np.argsort(-np.abs(self._result.unmet[nodes]), kind="stable")]

    def _choice(self, most: int) -> Integers:
        """The first arcs of a cycle. Otherwise the largest flows, and up to half the room for marked arcs."""
        if self._is_cycle:
            return self._arcs[:most]
        marked = self._arcs[np.isin(self._arcs, self._marked)][: most // 2]
        return np.union1d(marked, self._arcs[~np.isin(self._arcs, marked)][: most - len(marked)])

    def _title(self) -> str:
        result, word = self._result, measure(self._network)[0]
        figure = total(self._network, result.objective)
        return {
            Status.OPTIMAL: f"Maximum flow: {figure}"
            if word == "flow"
            else f"Optimal plan: total {word} {figure}",
            Status.INFEASIBLE: "No feasible solution: a partial plan, and what holds it back",
            Status.UNBOUNDED: "Unbounded solution: a cycle that pays without end",
            Status.STOPPED: "Stopped before the end: this plan is not the answer",
        }[result.status]

    def _captions(self) -> list[str]:
        result = self._result
        if result.status is Status.OPTIMAL:
            return surplus_lines(result)
        if self._is_cycle:
            return reason_lines(result)[-1:]
        return [line for line in reason_lines(result) if "->" not in line] + partial_plan_lines(result)

    def _omissions(self, arcs: Integers, is_whole: bool) -> list[str]:
        if is_whole:
            return []
        if self._is_cycle:
            return [f"Only the first {len(arcs)} of the cycle's {len(self._arcs):,} arcs are drawn."]
        flow, marked = np.abs(self._result.flow), _own(self._network, self._marked)
        share = exact_sum(flow[arcs]) / max(exact_sum(flow[self._used]), 1)
        percent = np.format_float_positional(100 * share, 2, fractional=False, trim="-")
        text = (
            f"Too large to draw whole: only the largest flows are shown, {np.count_nonzero(flow[arcs])} "
            f"of {len(self._used):,}, with {percent}% of the flow on all arcs."
        )
        if len(marked):
            drawn = counted(len(np.intersect1d(arcs, marked)), "arc")
            text += f" The {self._marked_name} comes first, with {drawn} of its {len(marked):,}."
        return [text, "A figure with a + is a node's flow on the arcs that are left out."]

    def _marks(self, arc: int) -> tuple[str, Kind]:
        network, flow = self._network, self._result.flow[arc]
        if self._is_cycle:
            word, sign = arc_measure(network, arc)
            return f"{word} {price(network, sign * int(network.cost[arc]))}", "marked"
        full = is_full(self._result, arc)
        label = amount(network, flow) + (" full" if flow else " closed") * full
        if arc in self._marked:
            return label + " forced" * (not full), "marked"
        return label, "full" if full else "flow"

    def _box(self, node: int, again: bool, left_out: Integers) -> Box:
        if node == OUTSIDE:
            return Box(node, "outside", "", 1, "flow")
        network = self._network
        if again:
            return Box(node, network.label(node), "the same node", 0, "flow")
        notes, side = ([], 0) if self._is_cycle else self._requirement(node)
        kind: Kind = "flow"
        if node in self._through:
            label, kind = self._marks(self._through[node])
            notes.append(f"through {label}")
        for way, ends in ("in", network.head[left_out]), ("out", own_nodes(network, network.tail[left_out])):
            if flow := exact_sum(self._result.flow[left_out[ends == node]]):
                notes.append(f"+{amount(network, flow)} {way}")
        note = self._brief(", ".join(notes))
        return Box(node, network.label(node), note, side, "marked" if node in self._behind else kind)

    def _brief(self, text: str) -> str:
        """With the long fractions of floats cut to six digits, or to two places if that is more."""

        def cut(number: re.Match[str]) -> str:
            return np.format_float_positional(
                float(number[0]), max(6, len(number[1]) + 2), fractional=False, trim="-"
            )

        return re.sub(r"(\d+)\.\d{7,}", cut, text) if self._network.precision else text

    def _requirement(self, node: int) -> tuple[list[str], int]:
        network, demand = self._network, int(self._network.demand[node])
        side = (demand > 0) - (demand < 0)
        if self._is_maximum_flow:
            ends = {network.head[-1]: (["source"], -1), network.tail[-1]: (["sink"], 1)}
            return ends.get(node, ([], 0))
        left, unmet = self._left[node], self._result.unmet[node]
        if network.meaning.assignment and abs(demand) == 10**network.flow_places:
            return ["unpaired"] * bool(left or unmet), side
        if node in network.meaning.unlimited:
            return ["supply unlimited"], side
        notes = [f"{'demand' if side > 0 else 'supply'} {amount(network, abs(demand))}"] * abs(side)
        notes += [f"{amount(network, left)} left"] * bool(left > 0)
        return notes + [f"{amount(network, unmet)} short"] * bool(unmet > 0), side


def _own(network: Network, arcs: Integers) -> Integers:
    """Without the arcs through nodes, which are told of in their nodes' boxes."""
    return arcs[arcs < network.own_arcs]
