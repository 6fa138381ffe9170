"""A report to hand in: what it holds, and how that is laid out as HTML."""
