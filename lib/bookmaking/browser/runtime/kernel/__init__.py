"""A notebook's kernel, small enough to run inside the page.

The site carries this package as ``page_kernel``, so its imports are relative. It asks nothing of
its interpreter but a function that sends a line of JSON, and so it runs under CPython too.
"""

from .session import Kernel

__all__ = ["Kernel"]
