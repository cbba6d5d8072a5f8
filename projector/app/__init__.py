"""The page that `projector app` serves. Only that command imports it."""
