"""Questions whose answers are values, which a page checks by itself with ``js/values/``."""

from bookmaking.browser.values.spec import option_lists, spec_of

__all__ = ["option_lists", "spec_of"]
