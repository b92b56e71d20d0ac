"""Speed targets, each a ratio of two timings taken in one run. See docs/benchmarks.md."""
