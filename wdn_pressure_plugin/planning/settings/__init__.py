"""From one layout to its settings: estimated on a few load cases, or tuned for all and repaired until it passes."""
