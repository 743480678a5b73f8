"""From a surface to the grids, contours and zones of a map."""
