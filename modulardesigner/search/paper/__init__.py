"""The annealer of Agard and Bassetto, as the paper describes it: the baseline for the other methods."""
