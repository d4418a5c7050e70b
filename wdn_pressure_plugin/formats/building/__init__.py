"""A Network from any GIS layers."""
