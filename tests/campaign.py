"""Prove as many seeded problems as you have time for: python -m tests.campaign FIRST_SEED COUNT"""

import sys
from collections import Counter

import tests.conftest  # noqa: F401  (turns bounds checking on)
from minet.engine.solver import solve
from minet.limits import UNLIMITED
from minet.parameters import Parameters
from tests.support.problems import changed, random_rule, shaped_network
from tests.support.proofs import prove
from tests.support.strategies import STRATEGIES, forced


def verdicts(seed):
    """A problem under a V2.00 rule and a path of aut=1, then a changed one, warm from either."""
    network = shaped_network(seed)
    settings = [random_rule(seed, network), Parameters(tra=3 * (seed % 53 == 0))]
    with forced(STRATEGIES[seed // 4 % len(STRATEGIES)], seed // 32):
        results = [solve(network, parameters) for parameters in settings]
        results.append(solve(changed(seed, network), settings[seed % 7 % 2], start=results[seed % 3 % 2]))
    return [str(prove(result)) for result in results]


def may_overflow(network):
    return sum(abs(int(bound)) for bound in [*network.capacity, *network.lower] if bound != UNLIMITED) > 2**62


def main(first, count):
    proven = Counter()
    for seed in range(first, first + count):
        try:
            proven.update(verdicts(seed))
        except Exception as error:
            if "too large for 64 bits" in str(error) and may_overflow(changed(seed, shaped_network(seed))):
                proven["refused"] += 1
                continue
            print(f"seed {seed}: {error!r}", flush=True)
            proven["failed"] += 1
    print(f"{2 * count} problems: {dict(proven)}")
    return bool(proven["failed"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
