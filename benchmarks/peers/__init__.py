"""The baselines. Each imports only what it needs, since some are timed as whole programs."""
