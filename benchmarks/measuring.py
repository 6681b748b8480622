"""Timing on a noisy machine: rivals take turns, and each one's best run counts."""

import sys
import time
from collections.abc import Callable, Iterable, Mapping

Timed = tuple[object, float]  # an answer, and the seconds that it took


def timed(solve: Callable[..., object], *arguments: object) -> Timed:
    began = time.perf_counter()
    answer = solve(*arguments)
    return answer, time.perf_counter() - began


def race(rivals: Mapping[str, Callable[[], Timed]], runs: int) -> dict[str, float]:
    """Each rival's best time. One that is far behind runs once. Ends the program if their answers differ."""
    best: dict[str, float] = {}
    answers = {}
    for _ in range(runs):
        for name, run in rivals.items():
            if best.get(name, 0) < 2 + 10 * min(best.values(), default=0):
                answer, seconds = run()
                answers[answer], best[name] = name, min(seconds, best.get(name, seconds))
    if len(answers) != 1:
        sys.exit(f"the answers differ: {answers}")
    return best


def figure(seconds: float | None) -> str:
    return "" if seconds is None else f"{seconds:#.3g}".rstrip(".")


def print_table(headings: list[str], rows: Iterable[list[str]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    print(f"\n| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
