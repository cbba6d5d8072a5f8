"""The HTML that the brief, the page and a notebook share."""
