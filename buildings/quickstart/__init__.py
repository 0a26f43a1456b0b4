"""From a few basic facts to an ordinary, editable inventory, by Hazus."""
