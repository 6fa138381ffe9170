"""Each analysis, declared once for its subcommand, its function, its screen and its report."""
