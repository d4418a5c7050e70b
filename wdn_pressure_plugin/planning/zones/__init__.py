"""The planner of schemes: it adds zones that pay, best first, and always holds a proven design."""
