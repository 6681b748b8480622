"""Naming a file at the console, reload and save."""

import re
import shutil
from pathlib import Path
from unittest import mock

import pytest

from minet.console.screen import Screen
from tests.support.command_line import EXAMPLES, assert_in_order, console, folder, minet  # noqa: F401
from tests.support.dialogue import ROUTES, replies, reply, routes, tables  # noqa: F401

pytestmark = pytest.mark.usefixtures("routes")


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
