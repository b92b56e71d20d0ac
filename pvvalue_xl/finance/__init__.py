"""Investment metrics and levelized cost, from typed input to a checked answer."""
