"""The control of compaction and ground treatment: each boring against a contract, and against earlier tests."""
