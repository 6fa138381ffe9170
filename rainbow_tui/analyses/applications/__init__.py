"""Answers to practical questions, listed under Applications."""
