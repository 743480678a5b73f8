"""Where a sheet's tables and labelled cells lie."""
