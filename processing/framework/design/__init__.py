"""What the algorithms that design a foundation share."""
