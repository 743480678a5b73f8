"""A single pile under a lateral load."""
