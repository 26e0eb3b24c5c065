"""What a typelib cannot tell PyGObject: that a range is made from its two ends."""
from gi.module import get_introspection_module  # type: ignore
from gi.overrides import override  # type: ignore

Search = get_introspection_module("Search")

__all__ = ["Range"]


@override
class Range(Search.Range):  # type: ignore
    def __new__(cls, start: int = 0, end: int = 0) -> "Range":
        made: Range = Search.Range.__new__(cls)
        return made

    def __init__(self, start: int = 0, end: int = 0) -> None:
        self.start = start
        self.end = end

    def __repr__(self) -> str:
        return f"Search.Range({self.start}, {self.end})"
