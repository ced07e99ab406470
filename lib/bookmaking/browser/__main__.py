"""``python -m bookmaking.browser``: fetch what the pages' controls are built from."""

from bookmaking.browser import tools

if __name__ == "__main__":
    tools.install()
