"""Populations by age and sex: the UN's, a census, or a Spectrum file's."""
