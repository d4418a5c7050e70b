"""Logged flows and pressures: reading them, night flows, and fitting a model to them."""
