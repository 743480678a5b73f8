"""Writing a run's outputs whole, and never over an input."""
