"""Market support from an MLS export: what buyers paid for owned solar. See docs/market.md."""
