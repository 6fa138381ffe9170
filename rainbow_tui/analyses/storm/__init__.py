"""The design storm: a hyetograph for a return period and a length."""
