"""Step 4: the findings become a new family, or update the open one."""
