"""The Explore page: scenarios, sweeps, demand stability and supplier risk."""
