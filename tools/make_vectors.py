"""Write the conformance vectors again.

.venv/bin/python tools/make_vectors.py
"""

from vectorgen.files import write

if __name__ == "__main__":
    write()
