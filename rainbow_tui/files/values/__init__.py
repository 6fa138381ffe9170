"""Third step of an import: from columns to dated or yearly values."""
