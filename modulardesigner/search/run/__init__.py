"""What a running search needs: its clock and history, the best design so far, and child processes."""
