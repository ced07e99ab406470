"""Write js/values/tables.json again, after a change to the constants of a notebook's checker."""

from bookmaking.browser.values.tables import PATH, tables_text

if __name__ == "__main__":
    PATH.write_text(tables_text(), encoding="utf-8", newline="\n")
