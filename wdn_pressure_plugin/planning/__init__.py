"""Planning, in stages: the question, its load cases, settings for a layout, moves, the layouts, and the outcome."""
