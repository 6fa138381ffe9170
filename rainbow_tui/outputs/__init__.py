"""Writing results to files: figures and HTML reports."""
