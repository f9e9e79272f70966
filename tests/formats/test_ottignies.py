import pytest

import rerail
from benchmarks.ottignies import AUTHORS, LAYOUT, instance


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize(("name", "minutes"), AUTHORS.items())
def test_the_authors_plans_are_accepted_with_their_totals(name, minutes):
    scenario = rerail.read(instance(name), layout=LAYOUT, rules="published")
    theirs = rerail.read_plan(instance(name, "bmk"), scenario)
    assert theirs.objective == (60 * minutes,)
    # To go on from their plan, the compiler has to accept it too.
    assert rerail.solve(scenario, start=theirs, iterations=50).objective <= theirs.objective


@pytest.mark.usefixtures("data")
def test_physical_rules_also_run_onto_the_destination(tmp_path):
    scenario = rerail.read(instance("5_30"), layout=LAYOUT)
    plan = rerail.solve(scenario, iterations=500, workers=1)
    assert plan.trains[0].steps[-1].element == "TCSN:075"
    rerail.write(tmp_path / "ours.json", scenario)
    assert rerail.read(tmp_path / "ours.json") == scenario
