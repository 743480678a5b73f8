"""The Design tab: one foundation tried on the ground that is shown, and the cases that the site keeps."""
