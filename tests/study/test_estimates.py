from dataclasses import astuple
from statistics import stdev

import pytest

from rerail.study.estimates import Estimate, mean, percentage


@pytest.mark.parametrize(("count", "t"), [(2, 12.706), (6, 2.571), (20, 2.093), (101, 1.984)])
def test_the_interval_of_a_mean_is_students(count, t):
    values = list(range(count))
    estimate = mean(values)
    assert (estimate.high - estimate.value) / stdev(values) * count**0.5 == pytest.approx(t, 2e-3)


def test_too_few_values_give_no_interval():
    assert (mean([]), mean([3]), percentage(0, 0)) == (Estimate(), Estimate(3), Estimate())


def test_the_interval_of_a_share_is_wilsons():
    assert astuple(percentage(20, 20)) == pytest.approx((100, 83.89, 100), abs=0.01)
    assert astuple(percentage(5, 10)) == pytest.approx((50, 23.66, 76.34), abs=0.01)
