"""Pages for what people record."""
