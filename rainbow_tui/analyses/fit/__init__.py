"""A distribution that the user chooses. It is fitted by `engine.frequency`, which other analyses share."""
