"""Figures for notebooks, the report and the console. Each is the plain data that Plotly draws."""
