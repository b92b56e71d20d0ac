"""What a reviewer is handed. The Report sheet and the PDF take their words from `words`."""
