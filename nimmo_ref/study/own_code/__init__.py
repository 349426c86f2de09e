"""A user's functions, problems and pymoo algorithms: loading, watching and running them."""
