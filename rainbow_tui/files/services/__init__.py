"""These modules read the files of weather services and models, which are recognised by their content."""
