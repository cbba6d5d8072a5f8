"""From a baseline and the paths of its levers to the TFR in every year."""
