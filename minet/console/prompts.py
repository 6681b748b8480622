"""The console's questions and their help. Files of answers and scripts rely on their wording and order."""

from enum import Enum, auto
from typing import NamedTuple

from minet.console.answers import nearest
from minet.parameters import PARAMETERS


class Topic(Enum):
    """What a question asks for, and so what Tab completes."""

    CHOICE = auto()
    PATH = auto()
    SETTING = auto()  # or one of the words


class Question(NamedTuple):
    prompt: str
    topic: Topic
    help: tuple[str, ...]
    optional: bool = False  # whether Enter alone is an answer


# Each word, with the ways to type it and what they do.
WORDS = {
    "plan": {"plan": "the arcs that carry flow, and the total"},
    "show": {
        "show NODE": "its flows, and what more or less of it is worth",
        "show FROM TO": "an arc's flow, and what its capacity and cost are worth",
    },
    "set": {
        "set FROM TO cost=3": "change an arc: cost, capacity or lower",
        "set NODE demand=5": "change a node: demand or supply",
    },
    "run": {"run": "solve, and see what the changes have moved"},
    "reload": {"reload": "read the file again, and drop the changes"},
    "save": {
        "save FILE": "the solution (.xlsx, .csv, .json) or a picture (.png)",
        "save problem FILE": "the problem with its changes (.csv, .min, .minet)",
    },
    "help": {"help NAME": "more on a word or a run parameter, as in help nsc"},
    "quit": {"quit": "end the program"},
}
_NAMING = (
    'A node is its name or number, in quotes if it has blanks: "New York".',
    "An arc is FROM TO, or arc N; the limit or cost of a node is through NAME.",
)
_ENDINGS = (
    "The ending picks the form: a workbook (.xlsx), two tables (.csv), JSON (.json), a picture (.png, .svg, "
    ".pdf), or else the guide's table. An input file is never overwritten."
)
_MORE = {
    "plan": ("save plan.xlsx writes it to a workbook, and save plan.png draws it.",),
    "show": (
        *_NAMING,
        "Each figure is for that change alone, and a rate holds until some arc fills or empties. "
        "To see what a large change is worth, set it and run.",
    ),
    "set": (
        *_NAMING,
        "Several at once: set FROM TO cost=2.5 capacity=inf. The file is never changed.",
    ),
    "save": (_ENDINGS,),
    "msp": ("How the column to enter is sought: 1 goes by nsc, ksc and kvc, and 2 by npa.",),
    "nsc": ("With msp=1, the arcs are divided into this many sections, which are scanned in turn.",),
    "ksc": ("With msp=1, an iteration scans until this many sections have offered an improving column.",),
    "kvc": ("With msp=1, the scan of a section stops after this many improving columns.",),
    "tra": (
        "0: a line for each phase. 1: also one for each iteration. 2: also d(j), the columns scanned and "
        "the cycle's length. 3: also verifies the tree, and prints a small basis.",
    ),
    "npa": (
        "With msp=2, which improving column enters. 0: the first in Phase-I, the best in Phase-II. 1: always "
        "the best. 2: always the first. 3: like 0, but Phase-I scans from the last column backwards.",
    ),
    "deg": ("1 prefers columns whose step is unlikely to be 0. It can save iterations, or add some.",),
    "aut": ("1 leaves the start and the pricing to MINET. Setting a pricing parameter sets aut=0.",),
    "qvf": (
        "1 ranks last, in Phase-II, the columns whose step is sure to be 0. Each iteration then costs more.",
    ),
}


def _listed(*tables: dict[str, str]) -> tuple[str, ...]:
    return tuple(f"  {typed:20}{effect}" for table in tables for typed, effect in table.items())


def _with_words(prompt: str, answers: dict[str, str]) -> Question:
    return Question(prompt, Topic.SETTING, (*_listed(answers, *WORDS.values()), _NAMING[0]))


def help_on(subject: str) -> tuple[str, ...]:
    name = subject.lower().rstrip("=")
    if name in WORDS:
        return *_listed(WORDS[name]), *_MORE.get(name, ())
    if row := PARAMETERS.get(name):
        return f"{name} {row.menu.rstrip('.')}: {row.meaning}", *_MORE[name]
    return (f'There is no help on "{subject}"{nearest(name, [*WORDS, *PARAMETERS]) or "."}',)


def yes_or_no(prompt: str) -> Question:
    return Question(f"{prompt} (Y/N) ", Topic.CHOICE, ("Type Y for yes or N for no.",))


HINT = "Type help at any prompt to see what can be typed there."
MODIFICATION = 'Modification: parameter=value (type "ok" to escape)'
_SETTINGS = {"msp=2": "change one of the run parameters that 1 shows"}

INPUT_FILE = Question(
    "INPUT FILE: ",
    Topic.PATH,
    (
        "Name the problem's file: a workbook (.xlsx), a table of arcs or a cost matrix (.csv), "
        "or a MINET or DIMACS file. These may follow the name:",
        *_listed(
            {
                "--maximize": "the costs are gains",
                "--assign": "pair the rows of a matrix with its columns",
                "--column cost=Rate": "take this heading for that role",
            }
        ),
    ),
)
NODE_FILE = Question(
    "NODE FILE: ",
    Topic.PATH,
    ("Name the table with each node's supply or demand, or press Enter if there is none.",),
    optional=True,
)
CHOICE = Question(
    "NUMBER (Enter for another file): ",
    Topic.CHOICE,
    ("Type the number of one of the choices above. Enter alone leaves this file.",),
    optional=True,
)
COMMAND = _with_words(
    "Give command (1:Display, 2:Modify, 3:Run): ",
    {"1, 2, 3": "show the run parameters, change them, or solve"} | _SETTINGS,
)
CHANGE = _with_words("> ", _SETTINGS | {"ok": "back to the command prompt"})
DETAILS = _with_words(
    "DO YOU WANT A DETAILED SOLUTION? (Y/N) ", {"Y, N": "list every arc and node, or go on without"}
)
OUTPUT_FILE = Question(
    "OUTPUT FILE (Enter for the screen): ",
    Topic.PATH,
    ("Press Enter for the guide's table on the screen, or name a file.", *_MORE["save"]),
    optional=True,
)
SELECT = _with_words(
    "Select (1:NEW PROBLEM, 2:NEW RUN, 3:END): ",
    {"1, 2, 3": "read another problem, back to the menu, or end"},
)
