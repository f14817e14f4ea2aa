"""The page of `report --out`: one HTML file that needs nothing else."""
