"""Load cases: the frozen steps on which settings are tried."""
