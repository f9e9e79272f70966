"""Everything that finds a schedule for a problem, or a bound on what one must cost."""
