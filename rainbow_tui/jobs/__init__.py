"""Work that joins files, engine and views, shared by the screens, the commands and the API."""
