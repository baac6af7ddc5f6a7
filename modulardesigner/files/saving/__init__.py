"""The family file: a whole project as JSON."""
