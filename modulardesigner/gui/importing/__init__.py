"""The import dialog, and the commands that import and export a family."""
