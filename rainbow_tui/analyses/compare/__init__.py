"""The classical models, ranked beside the recommended answer."""
