"""help, plan, show, set, run, reload, save and quit, through a pipe."""

import random
import re
import shutil
from pathlib import Path
from unittest import mock

import pytest

from minet.console.prompts import WORDS
from minet.console.screen import Screen
from minet.parameters import PARAMETERS
from tests.support.command_line import CONTROL, EXAMPLES, assert_in_order, console, folder, in_folder, minet  # noqa: F401

pytestmark = in_folder

ROUTES = "routes.csv", "sites.csv"


@pytest.fixture(autouse=True)
def routes(folder):  # noqa: F811
    for name in ROUTES:
        shutil.copy(EXAMPLES / name, folder)


def replies(*answers):
    """What follows each answer, up to the next prompt, with single blanks."""
    parts = re.split(
        r"(?m)^(?:.*(?:FILE|\d:\w+\)|screen\)|another file\)):|.*\(Y/N\)|>) .*\n", console(*answers).out
    )
    return [re.sub(" +", " ", part) for part in parts[1 : len(answers) + 1]]


def reply(*answers):
    return replies(*answers)[-1]


def tables(arcs, nodes):
    Path("a.csv").write_text(arcs.replace("|", "\n") + "\n", encoding="utf-8")
    Path("n.csv").write_text(nodes.replace("|", "\n") + "\n", encoding="utf-8")
    return "a.csv", "n.csv"


def test_help_is_given_at_every_prompt_and_changes_nothing():
    answers = [*ROUTES, 2, "ok", 3, "y", "out", 2]
    helped = replies(*(typed for answer in answers for typed in ("?", answer)))
    for text, clue in zip(
        helped[::2], ["workbook", "demand", "1, 2, 3", " ok ", "plan", "Y, N", ".png", "end"], strict=True
    ):
        assert clue in text
    assert all(f"\n {word}" in helped[-2] for word in WORDS)
    untimed = [re.sub(r"[\d.]+ seconds", "", "".join(texts)) for texts in (helped[1::2], replies(*answers))]
    assert untimed[0] == untimed[1]


def test_every_word_and_parameter_has_its_help():
    names = [*WORDS, *PARAMETERS]
    for name, text in zip(names, replies("small", *(f"HELP {name}" for name in names))[1:], strict=True):
        assert text.lstrip().startswith(name)
    assert "did you mean nsc?" in reply("small", "help nscc")


def test_in_a_script_help_and_quit_and_y_are_names_of_files_and_there_is_no_hint():
    shutil.copy("small", "help")
    out = console("help", 3, "y", "quit", 2, 3, "y", "y").out
    assert_in_order(out, "Objective value: 37", "Written: quit", "Written: y")
    assert "Type help" not in out


@pytest.mark.parametrize("before", [[], [7], [2], [3], [3, "n"]])
def test_quit_ends_the_program(before):
    status, out, _ = console("small", *before, "Quit", 1)
    assert (status, out.endswith("Quit\n")) == (0, True)


@pytest.mark.parametrize(
    ("way", "prompt"), [([], "DO YOU"), (["n"], "Select"), (["n", 2], "Give"), (["n", 2, 2], "> ")]
)
def test_the_words_return_to_their_prompt(way, prompt):
    words = ["plan", "show 3", "set 1 3 cost=2", "save out", "save problem out.min", "reload", "help"]
    out = console("small", 3, *way, *words).out
    assert all(re.search(f"^{prompt}.*{word}$", out, re.M) for word in words)
    assert out.splitlines()[-1].startswith(prompt)
    assert "is not" not in out


def test_plan_needs_a_run_and_says_when_it_is_out_of_date():
    _, early, _, fresh, _, stale, _, undone = replies(
        "small", "plan", 3, "plan", "set 1 3 cost=9", "plan", "set 1 3 cost=1", "plan"
    )
    assert "no solution yet" in early
    assert fresh.endswith("Total 37\n") and undone == fresh
    assert stale.startswith(fresh) and "has changed since" in stale
    assert "has changed since" in reply("small", 3, "set 1 3 cost=9", "y", "")


def test_show_gives_data_before_a_run_and_flows_and_worth_after_it():
    before, _, wien, gyor, arc, idle = replies(
        *ROUTES, "show Wien", 3, "show Wien", "show Győr", "show Hub Wien", "show Pécs Graz"
    )[2:]
    assert_in_order(before, "Node Wien: demand 30.", "Capacity Unit cost", "2 Győr Wien inf 9.5", "Type run")
    assert_in_order(wien, "5 Hub Wien 25 25 2.1", "More demand here raises the total cost by 11.05 a unit")
    assert "Less supply here raises the total cost by 1.55 a unit" in gyor
    assert_in_order(
        arc, "carries 25 at a cost of 52.5, and is full", "lowers the total cost by 1.65", "5.3 or less"
    )
    assert_in_order(idle, "carries nothing", "not full", "9.15 or more")


def test_what_show_promises_is_what_a_change_gives():
    assert "(-1.65)" in reply(*ROUTES, 3, "set Hub Wien capacity=26", "run")
    assert "(+11.05)" in reply(*ROUTES, 3, "set Wien demand=31", "run")
    assert "No flow has moved" in reply(*ROUTES, 3, "set Hub Wien cost=5.299", "run")
    assert "has moved on" in reply(*ROUTES, 3, "set Hub Wien cost=5.301", "run")


def test_without_spare_supply_show_names_the_cheapest_source():
    text = reply("small", 3, "show 4")
    assert_in_order(
        text, "no feasible solution", "no spare supply", "from 1, the cheapest source", "by 4 a unit"
    )


@pytest.mark.parametrize("file", ["infeasible", "unbounded"])
def test_without_an_optimum_there_is_no_price_and_the_plan_warns(file):
    shown, plan = replies(file, 3, "show 2", "plan")[2:]
    assert f"ended {file}" in shown and "a unit" not in shown
    assert re.search("(NO FEASIBLE|UNBOUNDED) SOLUTION: ", plan)


@pytest.mark.parametrize(
    "name", ['Hub "Linz, port"', "hub 'LINZ, PORT'", "Hub Linz, port", "arc 7", 'Hub -> "Linz, port"', "6 5"]
)
def test_ways_to_name_an_arc(name):
    assert reply(*ROUTES, f"show {name}").startswith('Arc 7 (Hub -> "Linz, port")')


def test_awkward_names_can_be_typed():
    files = tables('from,to,cost|arc,O\'Hare,1|O\'Hare,a=b,1|a=b,"5"" x",1|20,1,1', "node,demand|arc,0")
    texts = replies(
        *files, "show arc O'Hare", 'set O\'Hare "a=b" cost=2', 'show "5"" x"', "show 1", "show 2"
    )[2:]
    assert [text.split(":")[0] for text in texts[:4]] == [
        "Arc 1 (arc -> O'Hare)",
        "Arc 2 (O'Hare -> a=b)",
        'Node 5" x',
        "Node 1",
    ]
    assert "no node" in texts[4]  # not the second in the list


SLIPS = {
    "plna": "did you mean plan?",
    "shwo Wien": "did you mean show?",
    "ste Hub Wien cost=1": "did you mean set?",
    "show Wein": "did you mean Wien?",
    "show gyor": "did you mean Győr?",
    "show Linz": 'did you mean "Linz, port"?',
    "show Wien Hub": "did you mean arc 5 (Hub -> Wien)?",
    "show arc 8": "no arc 8",
    "show": "show NODE",
    "set Hub Wien": "cost=3",
    "set Hub Wien cots=1": "did you mean cost?",
    "set Hub Wien cost=1,5": 'not "1,5"',
    "set Hub Wien cost=nan": 'not "nan"',
    "set Hub Wien cost=inf": "capacity=0 closes",
    "set Hub Wien cost=1 cost=2": "twice",
    "set Hub Wien cost=1 lower=26": "below the lower bound 26",
    "set Hub Wien demand=1": 'no "demand"',
    "set Hub capacity=1": 'no "capacity"',
    "set Wien demand=1 supply=2": "one of them",
    "set msp=2": "needs no set",
    "save": "name a file",
    "save problem": "name a file",
    "save sites.csv": "never overwritten",
    "save problem routes.csv": "never overwritten",
    "save no/folder.csv": "cannot be written",
}


def test_a_slip_is_explained_and_changes_and_loses_nothing():
    before = {file: file.read_bytes() for file in Path().iterdir()}
    plan, *texts, after = replies(*ROUTES, 3, "n", 2, "plan", *SLIPS, "plan")[5:]
    for (slip, message), text in zip(SLIPS.items(), texts, strict=True):
        assert message in text, slip
    assert after == plan
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_parallel_arcs_are_all_shown_but_set_needs_one():
    Path("twins").write_text("2 3\n1 2 1 1\n1 2 9 2\n1 1 4 0\n-3 2\n")
    shown, refused, done, loop = replies(
        "twins", "show 1 2", "set 1 2 cost=0", "set arc 2 cost=0", "show 1 1"
    )[1:]
    assert_in_order(shown, "Arc 1 ", "Arc 2 ")
    assert "arcs 1 and 2 are parallel" in refused
    assert done.startswith("Arc 2 (1 -> 2): unit cost 0 (was 2).")
    assert loop.startswith("Arc 3 (loop at 1)")


def test_a_run_after_a_change_says_what_moved_and_is_marked():
    text = reply("small", 3, "n", "set 3 5 capacity = 5.5, cost=1.75", 2, 3)
    assert_in_order(
        text,
        "Total cost: 37 before the change, 34.125 now (-2.875).",
        "on 3 arcs",
        "2 5 1 0.5 -0.5",
        "\n 1 msp",
        "\n*2 msp",
    )
    assert "37 before the change, infeasible now." in reply("small", 3, "set 4 demand=5", "run")
    assert "before the change" not in reply("small", 3, "set 4 demand=5", "run", "run")


def test_flows_that_move_between_equal_optima_are_called_a_tie():
    Path("two").write_text("2 2\n1 2 9 2\n1 2 9 1\n-3 3\n")
    assert "tied" in reply("two", 3, "set arc 1 cost=1", "run")
    assert "tied" not in reply("two", 3, "set arc 1 cost=0", "run")


def test_the_changed_problem_and_its_solution_are_saved_and_agree():
    console(
        *ROUTES,
        "set Hub Graz lower=1 capacity=20",
        "set Pécs supply=50",
        3,
        "save problem b.csv",
        "save b.json",
    )
    assert minet("check", "b.csv", "b.json", "--nodes", "b.nodes.csv").status == 0
    assert minet("check", "routes.csv", "b.json", "--nodes", "sites.csv").status == 1


def test_save_picks_the_form_by_the_ending():
    console("small", 3, "y", "", "save my plan.png", 'save "problem"', "save p.xlsx")
    assert Path("my plan.png").read_bytes().startswith(b"\x89PNG")
    assert [minet("check", "small", name).status for name in ("problem", "p.xlsx")] == [0, 0]


def test_new_run_tells_of_a_changed_file_and_reload_reads_it():
    read = Screen._read

    def reading(screen, question):
        answer = read(screen, question)
        if answer == "n":
            Path("sites.csv").write_text("node,supply,demand\nHub,1,\nWien,,1\n")
        if answer == "ok":
            Path("sites.csv").unlink()
        return answer

    with mock.patch.object(Screen, "_read", reading):
        answers = 3, "set Hub Wien cost=0", "n", 2, "reload", "ok", "reload", 3
        *_, menu, reloaded, _, failed, run = replies(*ROUTES, *answers)
    assert_in_order(menu, "routes.csv (with changes)", "sites.csv has changed on disk")
    assert "changes are dropped" in reloaded and "sites.csv" in failed
    assert_in_order(run, "Objective value: 2.1\n", "613.375 before the change")
    assert "Settings" not in run
    assert "on disk" not in console("small", 3, "n", 2).out


def test_reload_keeps_the_parameters_within_a_smaller_problem():
    read = Screen._read

    def reading(screen, question):
        if (answer := read(screen, question)) == "reload":
            shutil.copy("small", "med2")
        return answer

    with mock.patch.object(Screen, "_read", reading):
        assert "nsc= 6" in reply("med2", "nsc=40 ksc=30", "reload", 1)


def test_split_nodes_and_unlimited_supply():
    files = EXAMPLES / "recipes/depot.csv", EXAMPLES / "recipes/depot.nodes.csv"
    depot, mill, _, _, run = replies(
        *files, 3, "show Depot", "show Mill", "set Depot capacity=70", "set Shop demand=1000", "run"
    )[3:]
    assert_in_order(
        depot, "Mill Depot 60", "Depot Shop 60", "(through Depot)", "lowers the total cost by 2.5"
    )
    assert mill.startswith("Node Mill: supply unlimited, 100 used.")
    assert_in_order(run, "Objective value: 4825\n", "through Depot 60 70 10")
    assert "Unused" not in run
    assert "infeasible now" in reply(*files, 3, "set Mill supply=5", "run")
    assert "OPTIMAL" in reply(*files, "set Mill supply=5", "set Mill supply=unlimited", "run")


def test_a_change_after_which_no_stand_in_for_an_unlimited_supply_would_do_is_refused():
    files = tables("from,to,cost|A,B,1|B,C,1", "node,supply,demand|A,unlimited,|B,1,|C,,5")
    assert "cannot be unlimited" in reply(*files, "set A B cost=-1")


def test_the_words_take_numbers_beyond_64_bits():
    arcs = "a 1 2 0 0.1 0.3333333333333333\na 1 2 0 9 1e30\na 1 2 0 9 2.5\n"
    Path("wide").write_text(f"p min 2 3\nn 1 0.30000000000000004\nn 2 -0.3\n{arcs}")
    answers = "plan", "show 2", "show arc 1", "set arc 3 cost=1.5", "run", "save p.svg", "save problem p.min"
    plan, node, arc, _, run, *saved = replies("wide", 3, *answers)[2:]
    assert "Total 0.533333333333333\n" in plan and "lowers the total cost by 2.5 a unit" in node
    assert "lowers the total cost by 2.16666666666" in arc
    assert_in_order(run, "0.333333333333333 now (-0.2).", "No flow has moved")
    assert saved == ["Written: p.svg\n", "Written: p.min\n"]


def test_what_floats_leave_over_is_no_flow_no_room_and_no_supply():
    thirds = f"A,{1 / 3},|B,{2 / 3},|C,,1.0|D,1e-17,"
    files = tables("from,to,cost,capacity|A,H,1,|B,H,1,|H,C,1,1|D,C,9,", f"node,supply,demand|{thirds}")
    run, plan, shown = replies(*files, 3, "plan", "show H C")[2:]
    assert "Unused" not in run and "D C" not in plan and "left" not in plan
    assert "H C 1 1 1 full" in plan and "is full" in shown
    assert "No flow has moved" in reply(*files, 3, "set D C cost=0", "run")


def test_a_tiny_flow_at_a_huge_cost_stays_in_the_plan():
    arcs = "from,to,cost,lower|A,B,1,|A,B,1e30,1e-14"
    plan = reply(*tables(arcs, f"node,supply,demand|A,1,|B,,{1 / 3}"), 3, "plan")
    assert re.search(r"\nA B 0\.0{13}\d+ 10{30} ", plan)


def test_a_rate_is_not_promised_for_a_change_of_any_size():
    shown, _, run = replies(*ROUTES, 3, "show Hub Wien", "set Hub Wien capacity=30", "run")[3:]
    assert "by 1.65 a unit, at first" in shown and "(-4.125)" in run  # and not 5 * 1.65
    assert "(the same)" in reply(*ROUTES, 3, "set Pécs Graz cost=12", "run")


def test_gains_are_shown_and_set_as_gains():
    answer = f"{EXAMPLES / 'recipes/skills.csv'} --assign --maximize"
    shown, changed, run = replies(answer, 3, "show Audit Ann", "set Dee Care cost=10", "run")[2:]
    assert_in_order(shown, "unit gain 9", "gain of 9", "unit gain is 7 or more")
    assert "unit gain 10 (was 4)" in changed
    assert "Total gain: 24 before the change, 27 now (+3)." in run


def test_a_maximum_flow_is_spoken_of_as_a_flow():
    shown, _, run = replies(EXAMPLES / "recipes/pipes.max", 3, "show 2 3", "set 2 3 capacity=3", "run")[2:]
    assert "raises the total flow by 1" in shown and "cost" not in shown
    assert_in_order(run, "Maximum flow: 10", "9 before the change, 10 now", "on 3 arcs")


def test_a_doubt_about_a_heading_is_a_numbered_question_that_reload_remembers():
    files = tables("from,to,cost|A,B,2", "node,supply,Wk 23,Wk 24|A,9,,|B,,3,4")
    asked = reply(*files)
    number = re.search(r"(\d+) \W?Wk 24", asked)[1]
    *_, slip, read, again, run = replies(*files, 99, number, "reload", 3)
    assert "not a choice" in slip and "Wk 24" in read and "Problem size" in again
    assert "Objective value: 8\n" in run
    assert console(*files).status == 2
    assert "Objective value: 37" in reply(*files, "", "small", 3)


def test_a_matrix_needs_no_node_file_and_the_options_may_follow_the_name():
    assert "NODE FILE" not in console(EXAMPLES / "recipes/transport.csv", 3).out
    assert "613.375" in minet("routes.csv", "--nodes", "sites.csv", typed="3\n").out
    files = tables("from,to,Preis je t,b|A,B,2,7", "node,demand|A,-1|B,1")
    assert "value: 2\n" in reply(f"{files[0]} --column 'cost=Preis je t' --nodes n.csv", 3)
    assert "--maximise" in reply("small --maximise")


PARTS = [*WORDS, "problem", "arc", "through", "Hub", "Wien", '"Linz, port"', "1", "7", "->", "out", "out.min"]
PARTS += [
    f"{field}={value}"
    for field in ("cost", "capacity", "lower", "demand", "supply")
    for value in (0, -2.5, "inf", "1e30", "1e-30")
]
PARTS += ["=", '"', "'", "\x1b", "\udcff", "9" * 30, "²", "--nodes"]


def test_fuzzed_words_end_in_order():
    rng = random.Random(1)
    starts = [
        "show",
        "set",
        "set Hub Wien",
        "set Hub Wien",
        "set arc 1",
        "set Wien",
        "save",
        "save problem",
        "help",
        "",
    ]
    for _ in range(8):
        lines = [
            " ".join([rng.choice(starts), *rng.choices(PARTS, k=rng.choice([1, 1, 2, 3]))]) for _ in range(60)
        ]
        lines[::6] = ["run"] * 10
        lines[1::12] = ["show Hub Wien", "show Wien", "plan", "show Győr", "plan"]
        status, out, _ = console(*ROUTES, *(line for line in lines if line.strip() not in ("quit", "1")))
        assert status in (0, 2) and not CONTROL.search(out)
