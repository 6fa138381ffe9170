"""The days between irrigations, under four weather conditions."""
