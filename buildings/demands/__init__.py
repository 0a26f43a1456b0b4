"""An engineer's analysis results, in pelicun's demand format."""
