"""The frame around the pages: commands, files, recovery and help."""
