"""The live service: events come in, the plan follows them, and a dispatcher decides."""
