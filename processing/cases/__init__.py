"""Design cases: taking one from a run, running it again, and its files and layers. `library` is the way in."""
