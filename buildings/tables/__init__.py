"""The one reader of tables: pasted text, CSV in any usual dialect, and Excel workbooks."""
