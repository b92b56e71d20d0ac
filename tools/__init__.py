"""Builders of the tables that ship in the package. See docs/data.md."""
