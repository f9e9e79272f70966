"""Turns a plan into actions and reasons that a dispatcher can follow."""
