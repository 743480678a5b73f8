"""The panel: a boring's log, a test's curve, and the review of flagged tests."""
