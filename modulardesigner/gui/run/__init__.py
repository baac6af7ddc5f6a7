"""The Run page, and the control of a search."""
