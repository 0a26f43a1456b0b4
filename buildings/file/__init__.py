"""The building file, `eqloss/1`. Every form, upload and run is validated here, and only here."""
