"""The methods of docs/methods.md: a file for each family, and the driver of the iterations."""
