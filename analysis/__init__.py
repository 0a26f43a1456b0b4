"""What is computed from a building: runs, tasks, results and charts."""
