"""The arithmetic of docs/method.md: arrays in and out; no files, clock, network or Excel."""
