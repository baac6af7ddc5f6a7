"""Reads the spreadsheets that managers have. Files become sheets, each sheet gets a plan, and plans give a family."""
