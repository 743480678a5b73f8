"""A site as AGS, a workbook or CSV files."""
