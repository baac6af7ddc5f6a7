"""The Explore page: scenarios, sweeps and demand stability."""
