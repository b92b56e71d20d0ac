"""Each field declared once, and the reading of what people type into it."""
