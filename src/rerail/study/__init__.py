"""Many made-up scenarios, solved by every method and summed up. See docs/studies.md."""
