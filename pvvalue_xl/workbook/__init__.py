"""Generated workbooks: ordinary live formulas, each with its cached value."""
