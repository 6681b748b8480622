"""The picture of a plan: what it says, and that nothing in it overlaps."""

import itertools
import random
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyBboxPatch, PathPatch

import minet as library
from minet.report import picture
from minet.report.picture.painting import plan_figure
from minet.report.picture.scene import Subject
from tests.support.command_line import EXAMPLES, folder, in_folder, minet  # noqa: F401

pytestmark = in_folder


def tangle(seed, nodes=9, arcs=24):
    """With cycles, parallel arcs, self-loops and whatever verdict."""
    rng = random.Random(seed)
    columns = ([rng.randrange(*span) for _ in range(arcs)] for span in ([nodes], [nodes], [-4, 9]))
    demand = [rng.randint(-9, 7) for _ in range(nodes)]
    return library.Problem(*columns, demand, [rng.randint(0, 12) for _ in range(arcs)])


def ring(nodes):
    return library.Problem(range(nodes), [*range(1, nodes), 0], [-1] * nodes, [0] * nodes)


def long_names():
    names = [f"{'Central Depot ' * 9}{k}" for k in (1, 2)] + ["W" * 90, "東京 $x^$"]
    Path("a.csv").write_text(
        "from,to,cost\n" + "".join(f"{names[0]},{name},1\n" for name in names[1:]), "utf-8"
    )
    rows = "".join(f"{name},{demand}\n" for name, demand in zip(names, [-9, 1, 2, 3], strict=True))
    Path("n.csv").write_text(f"node,demand\n{rows}", "utf-8")
    return library.read("a.csv", nodes="n.csv")


def texts(*arguments):
    minet("solve", *arguments, "-o", "plan.svg")
    return [text.text for text in ElementTree.parse("plan.svg").iterfind(".//{*}text")]


@pytest.mark.parametrize(
    "problem",
    [long_names, lambda: ring(14), lambda: tangle(1), lambda: tangle(2), lambda: tangle(3, 300, 1500)],
    ids=["long names", "ring", "tangle", "another", "large"],
)
def test_no_text_meets_another_or_the_edge_and_no_arc_runs_through_a_node(problem):
    with picture.own_style():
        figure = plan_figure(library.solve(problem())._result)
        renderer, (axes,) = FigureCanvasAgg(figure).get_renderer(), figure.axes
        words = [text.get_window_extent(renderer) for text in axes.texts if text.get_text()]
    boxes = [
        patch.get_window_extent(renderer).padded(-2)
        for patch in axes.patches
        if isinstance(patch, FancyBboxPatch)
    ]
    bands = [
        patch.get_transform().transform_path(patch.get_path())
        for patch in axes.patches
        if isinstance(patch, PathPatch)
    ]
    assert words and boxes and bands
    for kind in words, boxes:
        assert not any(
            one.padded(-1).overlaps(other.padded(-1)) for one, other in itertools.combinations(kind, 2)
        )
        assert all(figure.bbox.count_contains(item.corners()) == 4 for item in kind)
    assert all(box.padded(4).count_contains(word.corners()) in (0, 4) for box in boxes for word in words)
    points = np.concatenate(
        [curve(np.linspace(0, 1, 9)) for band in bands for curve, _ in band.iter_bezier()]
    )
    assert not any(box.count_contains(points) for box in boxes)


@pytest.mark.parametrize("most", [5, 1000])
@pytest.mark.parametrize("seed", range(10))
def test_the_figures_at_each_node_add_up_also_in_a_picture_in_part(seed, most):
    scene = Subject(library.solve(tangle(seed))._result).scene(most)
    signs = {"supply": 1, "demand": -1, "left": -1, "short": 1, "in": 1, "out": -1}
    balance = dict.fromkeys((box.node for box in scene.boxes), 0)
    for box in scene.boxes:
        for note in box.note.split(", ") if box.note not in ("", "the same node") else ():
            figure, word = sorted(note.split())
            balance[box.node] += signs[word] * int(figure)
    for link in scene.links:
        balance[scene.boxes[link.head].node] += int(link.label.split()[0])
        balance[scene.boxes[link.tail].node] -= int(link.label.split()[0])
    assert balance and not any(balance.values())
    assert ("only the largest flows" in " ".join(scene.captions)) == (most == 5)


def test_supplies_stand_on_the_left_and_widths_follow_the_flows():
    with picture.own_style():
        (axes,) = plan_figure(library.solve(library.read("small"))._result).axes
    left = {text.get_text(): text.get_position()[0] for text in axes.texts if text.get_fontweight() == "bold"}
    assert left["1"] == left["2"] < left["3"] < left["4"] == left["5"]
    widths = sorted(patch.get_linewidth() for patch in axes.patches if isinstance(patch, PathPatch))
    assert [round(width / widths[0]) for width in widths] == [1, 2, 2, 3, 4, 5]


def test_each_verdict_has_its_picture():
    routes = texts(EXAMPLES / "routes.csv", "--nodes", EXAMPLES / "sites.csv")
    assert {"Optimal plan: total cost 613.375", "Linz, port", "25 full", "supply 40, 12.5 left"} <= {*routes}
    assert {"bottleneck", "4 full", "2 full"} <= {*texts("infeasible")}
    assert {"cycle with no limit", "cost -2", "Each unit sent round it lowers the cost by 3."} <= {
        *texts("unbounded")
    }
    assert "Stopped" in texts("small", "--aut", 0, "--max-iterations", 1)[0]
    assert {"Maximum flow: 9", "minimum cut", "source", "sink"} <= {*texts(EXAMPLES / "recipes/pipes.max")}
    depot = texts(EXAMPLES / "recipes/depot.csv", "--nodes", EXAMPLES / "recipes/depot.nodes.csv")
    assert depot.count("Depot") == 1 and {"through 60 full", "supply unlimited"} <= {*depot}


def test_a_cycle_too_long_to_draw_says_so():
    scene = Subject(library.solve(ring(500))._result).scene(40)
    assert (len(scene.links), scene.captions[-1]) == (
        40,
        "Only the first 40 of the cycle's 500 arcs are drawn.",
    )


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")])
def test_the_library_draws_by_the_ending_too_even_if_nothing_flows(name, start):
    library.solve(library.Problem([], [], [], [0])).write(name)
    assert Path(name).read_bytes().startswith(start)


def test_without_matplotlib_a_picture_is_refused_before_the_run(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, out, err = minet("solve", "small", "-o", "plan.png")
    assert (status, out, "pip install" in err) == (2, "", True)


def test_a_lack_of_supply_marks_no_bottleneck():
    scene = Subject(library.solve(library.Problem([0], [1], [1], [-2, 5]))._result).scene(9)
    assert "Demand exceeds supply" in scene.captions[0]
    assert {part.kind for part in [*scene.boxes, *scene.links]} == {"flow"}


def test_the_figures_of_floats_are_cut():
    scene = Subject(library.solve(library.Problem([0], [1], [1e6 / 7], [-1, 1 / 3]))._result).scene(9)
    assert (scene.title, scene.links[0].label) == ("Optimal plan: total cost 47619.05", "0.333333")
    assert scene.boxes[0].note == "supply 1, 0.666667 left"
