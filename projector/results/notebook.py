"""Lets results show themselves in a notebook. The reports lie above the results, so they register how."""

from functools import singledispatch


@singledispatch
def notebook_html(results: object) -> str | None:
    return None


class ShownInNotebooks:
    def _repr_html_(self) -> str | None:
        return notebook_html(self)
