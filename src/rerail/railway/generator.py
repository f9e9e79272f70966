"""Seeded, made-up scenarios."""

from dataclasses import replace
from random import Random

from rerail.core import InputError
from rerail.railway.disruptions import Late
from rerail.railway.scenario import Scenario


def random_delays(
    scenario: Scenario, *, seed: int = 0, share: float = 0.3, mean: float = 300
) -> Scenario:
    """The same timetable on a bad day: a `share` of its trains start late, by `mean` seconds.

    Delays are exponential, and at most ten times the mean. They add to what is wrong already.
    """
    if not 0 <= share <= 1:
        raise InputError(f"the share of late trains is {share}", "Give a number from 0 to 1.")
    if not 0 < mean <= 7200:
        raise InputError(f"the mean delay is {mean} s", "Give a time of up to 2 h.")
    random = Random(seed)
    late = [
        Late(train, max(1, round(mean * min(10, random.expovariate(1)))))
        for train in scenario.traffic.trains
        if random.random() < share
    ]
    return replace(scenario, disruptions=[*scenario.disruptions, *late])
