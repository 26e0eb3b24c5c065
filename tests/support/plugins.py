"""Giving search-tool plugins besides its own."""
import os
import shutil
from pathlib import Path

from searchtool import ToolTestCase

FIXTURES = Path(os.environ["SEARCH_FIXTURES"])
OWN_RULES = {"regex", "approximate", "own-syntax"}


class PluginTestCase(ToolTestCase):
    def byte_strategies(self):
        return [row for row in self.rows("strategies", "--json")
                if not OWN_RULES & set(row["capabilities"])]

    def drop_in(self, *fixtures):
        """Copies fixtures to the user's plugin folder. Returns an environment that finds them."""
        self.user_plugins = self.folder / "data/libsearch-1/plugins"
        self.user_plugins.mkdir(parents=True, exist_ok=True)
        for name in fixtures:
            shutil.copy(FIXTURES / f"{name}.so", self.user_plugins)
        return {**os.environ, "XDG_DATA_HOME": str(self.folder / "data")}
