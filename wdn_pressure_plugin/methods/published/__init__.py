"""The papers' own searches, on the same evaluator as the default ones."""
