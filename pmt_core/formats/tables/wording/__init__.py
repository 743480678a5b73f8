"""What a cell's words and numbers mean."""
