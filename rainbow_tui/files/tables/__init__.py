"""The common reader: from the bytes of any table to dated or yearly values."""
