"""Steers the compiled annealer: one chain to a thread."""
