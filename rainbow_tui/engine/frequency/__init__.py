"""This package fits one distribution to one series, and gives its estimates, tests and intervals."""
