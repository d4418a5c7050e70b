"""Changes to a layout that are worth trying."""
