"""The notes of laterally loaded piles."""
