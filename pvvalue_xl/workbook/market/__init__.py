"""The workbooks of a market study."""
