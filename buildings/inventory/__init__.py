"""Element inventories as tables: our own columns and pelicun's."""
