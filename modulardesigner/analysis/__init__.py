"""Questions asked of a design, and the tables that both the window and the report show."""
