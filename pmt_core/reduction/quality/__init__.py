"""What is wrong with a test, and what the engineer has made of it."""
