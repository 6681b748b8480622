"""CSV and JSON that are laid out as ours skip the general readers, and must mean the same."""

import json
import random

import pytest

from minet.errors import InputError
from minet.files.solution_files import write_result
from minet.files.solutions import as_csv, as_json
from minet.files.text import blocks
from tests.files.solutions.test_solution_files import ODD_NAMES, chain
from tests.support.solution_samples import solved, verdict_on

NETWORK = chain(tuple(name for name in ODD_NAMES if "\n" not in name))


def test_our_own_files_need_no_general_reader(tmp_path, monkeypatch):
    records, take = [], as_json._Collector._flush
    monkeypatch.delattr(as_csv, "read_cells")
    monkeypatch.setattr(as_json._Collector, "_flush", lambda self: (records.extend(self.batch), take(self)))
    for name in "plan.csv", "plan.json":
        assert verdict_on(write_result(solved(NETWORK), tmp_path / name)[0], NETWORK)
    assert len(records) == 2  # the last of each list


def outcome(path):
    try:
        return verdict_on(path, NETWORK).proven
    except InputError:
        return False


@pytest.mark.parametrize("name", ["plan.csv", "plan.json"])
def test_damaged_files_fare_as_with_the_general_reader(tmp_path, monkeypatch, name):
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 2000)
    rng, paths, seen = random.Random(name), write_result(solved(NETWORK), tmp_path / name), set()
    for _ in range(150):
        whole = (path := rng.choice(paths)).read_bytes()
        at = rng.randrange(len(whole))
        path.write_bytes(
            whole[:at]
            + bytes(rng.choices(b'",\\\n }7x', k=rng.randint(0, 1)))
            + whole[at + rng.randint(0, 1) :]
        )
        quick = outcome(paths[0])
        with monkeypatch.context() as patch:
            patch.setattr(as_csv, "_read_plain", lambda *_: False)
            patch.setattr(as_json, "_keys_of", lambda _: [])
            assert outcome(paths[0]) == quick, path.read_bytes()[max(at - 40, 0) : at + 40]
        path.write_bytes(whole)
        seen.add(quick)
    assert seen == {True, False}


def test_faults_among_and_after_many_records_keep_their_place(tmp_path):
    (path,) = write_result(solved(NETWORK), tmp_path / "plan.json")
    whole, last = path.read_text(), NETWORK.arcs
    line = 1 + whole[: whole.index('{"arc": 20,')].count("\n")
    for old, new, message in [
        ('{"arc": 20,', '{"arc": 2.5,', f"plan.json:{line}: found '2.5'"),
        ('{"arc": 20,', '{"arc": 20,,', f"plan.json:{line}: this is not valid JSON"),
        (f'{{"arc": {last},', '{"arc": 2.5,', rf"arcs\[{last - 1}\].arc: found '2.5'"),
        ('"arcs": [', '"arcs": [], "more": [', "'arcs' must list the records"),
    ]:
        path.write_text(whole.replace(old, new))
        with pytest.raises(InputError, match=message):
            verdict_on(path, NETWORK)
    path.write_text(json.dumps(json.loads(whole), indent=1))
    assert verdict_on(path, NETWORK)
