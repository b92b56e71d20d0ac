"""What is decided about a loan tape from its headings, its values and their neighbours."""
