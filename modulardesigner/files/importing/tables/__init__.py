"""Step 3: each table is read by its plan, and what it says is gathered by name."""
