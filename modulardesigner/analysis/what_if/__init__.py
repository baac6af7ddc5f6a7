"""The same family with other inputs: scenarios, sweeps and tests against demand."""
