"""The Results page: the answer, its tables and pictures, and why it is as it is."""
