"""What lets a reader answer questions and run code on the page. See docs/browser.md."""
