"""Means and shares, with their 95% confidence intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

_Z = NormalDist().inv_cdf(0.975)
# Student's t for so few degrees of freedom that the series below is too rough.
_T = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776}


@dataclass(frozen=True, slots=True)
class Estimate:
    """With too few values, there is no interval or no value."""

    value: float | None = None
    low: float | None = None
    high: float | None = None


def mean(values: Sequence[float]) -> Estimate:
    """By Student's t."""
    if len(values) < 2:
        return Estimate(*values)
    middle = fmean(values)
    margin = _t(len(values) - 1) * stdev(values) / math.sqrt(len(values))
    return Estimate(middle, middle - margin, middle + margin)


def percentage(count: int, total: int) -> Estimate:
    """By Wilson's score, which also holds at none and at all."""
    if not total:
        return Estimate()
    middle = (count + _Z**2 / 2) / (total + _Z**2)
    margin = _Z * math.sqrt(count * (total - count) / total + _Z**2 / 4) / (total + _Z**2)
    return Estimate(
        100 * count / total, 100 * max(0, middle - margin), 100 * min(1, middle + margin)
    )


def _t(freedom: int) -> float:
    terms = (
        _Z,
        (_Z**3 + _Z) / 4,
        (5 * _Z**5 + 16 * _Z**3 + 3 * _Z) / 96,
        (3 * _Z**7 + 19 * _Z**5 + 17 * _Z**3 - 15 * _Z) / 384,
    )
    return _T.get(freedom) or sum(term / freedom**power for power, term in enumerate(terms))
