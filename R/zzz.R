# This runs when the package is installed, after every other file. roxygen2 has no namespace.
if (isNamespace(environment())) guard_entry_points(environment())
