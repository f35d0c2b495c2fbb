"""Results as terminal output, pages, documents and workbooks. Nothing is computed here."""
