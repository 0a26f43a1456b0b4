"""Forms. They gather values; `buildings.file` judges them."""
