"""The constraint model of Cappart and Schaus, on CP-SAT. See docs/constraint-model.md."""
