"""How ticks and legends fit in a figure of any size."""
