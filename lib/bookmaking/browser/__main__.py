"""``python -m bookmaking.browser``: fetch what the pages' controls are built from."""

from bookmaking.browser import tools
from bookmaking.browser.runtime import fetching

if __name__ == "__main__":
    tools.install()
    fetching.fetch()
