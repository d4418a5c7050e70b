"""The network as arrays in metric units, with its topology, geometry and checks."""
