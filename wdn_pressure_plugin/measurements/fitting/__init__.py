"""Fitting a model's hydraulics to loggers: roughness, valves, settings and the heads of sources."""
