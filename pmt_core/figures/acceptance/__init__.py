"""The figures of the control of ground treatment."""
