"""The rules of an appraisal, a topic to a file: its defaults, sources, flags and refusals."""
