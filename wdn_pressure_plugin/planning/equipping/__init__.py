"""Real equipment for the layouts of any tool: sizes, controllers and standby feeds."""
