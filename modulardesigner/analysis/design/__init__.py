"""One design: its summary, its tables, its margins and its map."""
