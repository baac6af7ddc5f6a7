"""Finds designs and proves bounds. `solve.solve` is the way in."""
