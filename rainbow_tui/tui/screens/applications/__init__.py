"""The screens under Applications."""
