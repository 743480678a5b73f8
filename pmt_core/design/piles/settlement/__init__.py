"""A pile's settlement, by load transfer and by quick estimates."""
