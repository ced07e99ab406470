"""The repository's address, from ``_config.yml``, and the other addresses that follow from it."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import yaml
from sphinx.config import Config
from sphinx.errors import ConfigError

# Colab opens only files that are on GitHub, so the workflow pushes the notebooks to this branch.
NOTEBOOK_BRANCH = "notebooks"
ADDRESS = re.compile(r"https://[\w.-]+(:\d+)?(/[\w.~-]+){2,}")
SITE = re.compile(r"https?://[\w.-]+(:\d+)?(/[^\s?#]*)?(?<!\.html)")


@dataclass(frozen=True)
class Repository:
    """Where the book's source is published, and its pages. Each is empty until it is known."""

    url: str
    branch: str
    site: str

    @classmethod
    def of(cls, config: Config) -> "Repository":
        """Read the addresses during a build."""
        options = config.html_theme_options
        url, branch = options.get("repository_url"), options.get("repository_branch")
        return cls._checked(url or "", branch or "main", config.html_baseurl or "")

    @classmethod
    def at(cls, root: Path) -> "Repository":
        """Read them from a checkout."""
        config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
        given, site = config.get("repository") or {}, (config.get("html") or {}).get("baseurl")
        return cls._checked(given.get("url") or "", given.get("branch") or "main", site or "")

    @classmethod
    def _checked(cls, given: str, branch: str, site: str) -> "Repository":
        """Take the repository in either of the forms that GitHub shows."""
        url = given.strip().rstrip("/").removesuffix(".git")
        if url and not ADDRESS.fullmatch(url):
            raise ConfigError(
                f"repository.url in _config.yml is {given!r}. "
                "Write it as https://github.com/OWNER/NAME, or leave it empty."
            )
        if site and not SITE.fullmatch(site):
            raise ConfigError(
                f"html.baseurl in _config.yml is {site!r}. Give the folder that the book is "
                "served from, as https://example.org/book/, or leave it empty."
            )
        return cls(url, branch, site or _github_pages(url))

    @property
    def on_github(self) -> bool:
        return self.url.startswith("https://github.com/")

    def requirement(self) -> str:
        """Return what pip needs to install the library from here."""
        return f"payakorn @ git+{self.url}@{self.branch}"

    def binder(self, notebook: str) -> str:
        """Return the link that opens one of the published notebooks on Binder."""
        opened = quote(f"lab/tree/{notebook}")
        return f"https://mybinder.org/v2/gh/{self._name}/{NOTEBOOK_BRANCH}?urlpath={opened}"

    def colab(self, notebook: str) -> str:
        """Return the link that opens one of the published notebooks on Colab."""
        file = f"{self._name}/blob/{NOTEBOOK_BRANCH}/{quote(notebook)}"
        return f"https://colab.research.google.com/github/{file}"

    @property
    def _name(self) -> str:
        return self.url.removeprefix("https://github.com/")


def _github_pages(url: str) -> str:
    """Return the address at which GitHub Pages serves a repository, unless it is told another."""
    found = re.fullmatch(r"https://github\.com/([^/]+)/([^/]+)", url)
    if not found:
        return ""
    host = f"{found[1].lower()}.github.io"
    return f"https://{host}/" if found[2].lower() == host else f"https://{host}/{found[2]}/"
