"""The seven pages of a frequency analysis."""

# Here, so that the action finder can name the pages without loading the statistics.
FREQUENCY_PAGES = (
    "Analysis management",
    "Probability plot",
    "Histogram",
    "Probability table",
    "Statistical tests",
    "Information",
    "Compare models",
)
