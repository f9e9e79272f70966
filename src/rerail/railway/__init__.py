"""The railway in its own words, and the way from there to a problem and back."""

from rerail.railway.disruptions import (
    Cancellation,
    Disruption,
    ExtraTrain,
    Late,
    LongerDwell,
    SpeedRestriction,
    TrackClosure,
)
from rerail.railway.layout import Layout
from rerail.railway.plan import Call, Hold, Plan, Step, TrainPlan
from rerail.railway.scenario import Rules, Scenario
from rerail.railway.ties import Connection, Turnaround
from rerail.railway.track import Itinerary, Route, Segment, Signal
from rerail.railway.train import Category, Stop, Train

__all__ = [
    "Call",
    "Cancellation",
    "Category",
    "Connection",
    "Disruption",
    "ExtraTrain",
    "Hold",
    "Itinerary",
    "Late",
    "Layout",
    "LongerDwell",
    "Plan",
    "Route",
    "Rules",
    "Scenario",
    "Segment",
    "Signal",
    "SpeedRestriction",
    "Step",
    "Stop",
    "TrackClosure",
    "Train",
    "TrainPlan",
    "Turnaround",
]
