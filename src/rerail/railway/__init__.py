"""The railway in its own words, and the way from there to a problem and back."""

from rerail.railway.layout import Itinerary, Layout, Route, RouteStep, Segment, Signal
from rerail.railway.plan import Hold, Plan, Step, TrainPlan
from rerail.railway.scenario import Category, Rules, Scenario, Train

__all__ = [
    "Category",
    "Hold",
    "Itinerary",
    "Layout",
    "Plan",
    "Route",
    "RouteStep",
    "Rules",
    "Scenario",
    "Segment",
    "Signal",
    "Step",
    "Train",
    "TrainPlan",
]
