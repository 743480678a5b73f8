"""Groups of piles: their plan, their resistance, and the load on each pile under a rigid cap."""
