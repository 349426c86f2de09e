"""Reading files that hold several named things: MATLAB, Octave, NumPy, JSON and Excel."""
