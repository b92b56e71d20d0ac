"""Many systems at once: a table in and a table out."""
