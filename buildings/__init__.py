"""What people record: sites, buildings, their parts and libraries, and the building file."""
