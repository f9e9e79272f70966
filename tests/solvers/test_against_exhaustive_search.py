"""Every method on small random problems that use every feature of the core."""

import pytest

import rerail
from tests.exhaustive import optimum
from tests.problems import random_problem


def proved_optimum(problem, method):
    try:
        solution = rerail.solve(problem, method=method, iterations=20_000, workers=1)
    except rerail.NoPlanError as error:
        assert error.proved  # noqa: PT017 (not every problem raises)
        return None
    assert solution.status == "optimal"
    return solution.objective


@pytest.mark.parametrize("first_seed", range(0, 600, 50))
def test_search_finds_and_proves_the_optimum(first_seed):
    for seed in range(first_seed, first_seed + 50):
        problem = random_problem(seed, plain=seed % 4 == 0)
        assert proved_optimum(problem, "search") == optimum(problem), seed


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_cp_finds_and_proves_the_optimum(first_seed):
    for seed in range(first_seed, first_seed + 50):
        problem = random_problem(seed, plain=seed % 4 == 0)
        assert proved_optimum(problem, "cp") == optimum(problem), seed


@pytest.mark.parametrize("first_seed", range(300, 380, 20))
def test_cp_and_search_agree_on_problems_too_large_to_enumerate(first_seed):
    for seed in range(first_seed, first_seed + 20):
        problem = random_problem(seed, (3, 6), (3, 8), "abcdefg", plain=seed % 4 == 0)
        assert proved_optimum(problem, "search") == proved_optimum(problem, "cp"), seed


def test_the_rules_bracket_the_optimum():
    checked = 0
    for seed in range(150):
        problem = random_problem(seed)
        best = optimum(problem)
        for plan in rerail.compare(problem, ["fcfs", "hdfs", "hpfs"]).values():
            if isinstance(plan, rerail.NoPlanError):
                assert best is None or not plan.proved, seed
            else:
                assert plan.bound <= best <= plan.objective, seed
                checked += 1
    assert checked > 150
