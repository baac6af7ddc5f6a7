"""Settles which products can meet their limits, and how near the others come."""
