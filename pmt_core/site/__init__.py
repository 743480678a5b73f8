"""The site as a whole: specific settlement, surfaces, contours and variability."""
