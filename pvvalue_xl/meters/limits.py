"""Limits on a file of readings. Three years of five-minute readings are within them."""

FILE_BYTES = 100_000_000
ROWS = 400_000
CELLS = 8_000_000
XML_ELEMENTS = 4_000_000
XML_DEPTH = 50
LARGEST_READING = 1e12
LONGEST_PERIOD_DAYS = 70  # some utilities bill every two months
