"""Step 2: each sheet gets a plan. Every guess about a layout is made here."""
