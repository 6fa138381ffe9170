"""This is the third step of an import, which turns columns into dated or yearly values."""
