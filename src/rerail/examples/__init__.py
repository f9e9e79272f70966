"""Built-in layouts and scenarios, by name."""

from rerail.examples import courtrai

LAYOUTS = {"courtrai": courtrai.layout}
SCENARIOS = {"courtrai": courtrai.peak_hour}
