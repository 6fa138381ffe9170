"""Results written as files: reports and figures."""
