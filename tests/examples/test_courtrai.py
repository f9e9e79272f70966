import rerail


def test_the_derived_routes_are_the_84_published_ones(courtrai):
    derived, published = rerail.example("courtrai").layout, courtrai("homo_5").layout
    assert len(derived.routes) == 84
    assert derived.routes == published.routes
    assert derived.itineraries.keys() == published.itineraries.keys()


def test_the_peak_hour_is_solved_better_than_by_any_rule():
    plan = rerail.solve(rerail.example(), iterations=3000, workers=1)
    assert plan.status == "optimal"
    assert plan.objective < min(plan.by_rule.values())
