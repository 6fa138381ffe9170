"""What the program itself stores: .DTA files with their settings, drafts and preferences."""
