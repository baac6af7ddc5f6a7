"""Lower bounds and proofs: by counting modules, by pricing them, and by integer programming."""
