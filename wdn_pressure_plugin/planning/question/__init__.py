"""The question that a tool poses: the baseline, its rule, and where devices may go."""
