"""The ground model: formations and their values."""
