"""The generator of the conformance vectors. It never imports polar3lite."""
