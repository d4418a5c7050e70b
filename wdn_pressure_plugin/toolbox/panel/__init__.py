"""The results panel of the desktop."""
