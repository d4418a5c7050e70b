"""The search among layouts, and the archive of all that it has tried."""
