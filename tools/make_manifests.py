"""Write package.json and package-core.json again, from the lists in manifest.py."""

from runtimes.commands import ROOT
from runtimes.manifests import MANIFESTS, text

if __name__ == "__main__":
    for name in MANIFESTS:
        (ROOT / name).write_text(text(name))
