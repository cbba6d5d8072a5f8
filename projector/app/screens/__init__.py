"""The NiceGUI side of the page: it lays out what the session has worked out, and passes on what people do."""
