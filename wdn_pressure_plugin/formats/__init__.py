"""The ways in and out: .inp files, our layers, text tables, and building from any GIS layers."""
