"""Light widgets that draw lines of plain text, so that a user's text is never markup."""
