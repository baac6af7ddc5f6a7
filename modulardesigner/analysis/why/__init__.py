"""Questions about one module or one product of a design."""
