import pytest

import rerail

ANSWERS = [
    ("data/displib/testing/displib_testinstances_headway1.json", 34),
    ("data/displib/testing/displib_testinstances_swapping1.json", 30),
    ("data/displib/testing/displib_testinstances_swapping2.json", 15),
    ("data/displib/testing/displib_testinstances_infeasible1.json", None),
    ("data/displib/testing/displib_testinstances_infeasible2.json", None),
    ("cases/train-returns-within-its-own-release-time.json", 30),
    ("cases/arrival-exactly-on-the-threshold.json", 100),
    ("cases/three-trains-in-a-ring.json", None),
    ("cases/dead-end-with-two-arrivals.json", 210),
    ("cases/terminating-train-keeps-its-platform.json", 130),
]


@pytest.mark.parametrize("method", ["auto", "search", "cp"])
@pytest.mark.parametrize(("file", "optimum"), ANSWERS)
def test_small_problems(data, file, optimum, method):
    problem = rerail.read(data.parent / file)
    [result] = rerail.compare(problem, [method], iterations=5000, workers=1).values()
    if optimum is None:
        assert result.proved
    else:
        assert (result.objective, result.status) == ((optimum,), "optimal")


@pytest.mark.parametrize(
    ("name", "rules", "entry_order", "minutes"),
    [
        ("homo_5", "published", True, [282]),
        ("homo_5", "physical", True, [319]),
        ("hetero_5", "published", True, [0, 9030, 0, 197]),
        ("hetero_5", "physical", True, [0, 9030, 0, 197]),
        ("hetero_5", "published", False, [0, 6230, 0, 265]),
        ("hetero_10", "published", True, [97, 14280, 3680, 689]),
        ("hetero_10", "physical", True, [97, 14280, 3680, 901]),
        ("hetero_10", "published", False, [65, 9240, 13616, 800]),
    ],
)
def test_courtrai_optima(courtrai, name, rules, entry_order, minutes):
    scenario = courtrai(name, rules=rules, entry_order=entry_order)
    for method in ["auto", "cp"] if name.endswith("_5") else ["auto"]:
        plan = rerail.solve(scenario, method=method, iterations=20_000, workers=1)
        assert ([cost / 60 for cost in plan.objective], plan.status) == (minutes, "optimal")


def test_thirty_trains_beat_the_authors_plan_and_have_a_useful_bound(courtrai):
    plan = rerail.solve(courtrai("homo_30", rules="published"), iterations=3000, workers=1)
    assert plan.objective[0] < 9379 * 60
    assert plan.gap < 0.5


@pytest.mark.parametrize(("name", "best"), [("nor1_critical_0", 4133), ("smi_close_4", 24225)])
def test_industrial_problems_are_proved(data, name, best):
    problem = rerail.read(data / "displib" / "problems" / f"{name}.json")
    solution = rerail.solve(problem, iterations=10_000, workers=1)
    assert (solution.objective, solution.status) == ((best,), "optimal")
