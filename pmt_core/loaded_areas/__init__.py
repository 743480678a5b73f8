"""The settlement of the ground under fills, slabs and neighbouring loads, all together."""
