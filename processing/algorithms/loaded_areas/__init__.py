"""The settlement of the ground under fills, slabs and excavations."""
