"""The formations of a section, and the section as a drawing for CAD."""
