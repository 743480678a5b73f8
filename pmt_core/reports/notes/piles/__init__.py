"""The notes of piles under axial load."""
