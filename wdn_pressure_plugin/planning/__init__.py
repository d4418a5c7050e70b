"""What every design tool shares: the study, load cases, the evaluator, moves and the archive."""
