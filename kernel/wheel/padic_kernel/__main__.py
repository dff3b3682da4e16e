"""The wheel's kernelspec starts here: it cannot know the binary's path, which need not be on the PATH."""

import os
import sys
from importlib.metadata import files


def main() -> None:
    for file in files("padic-kernel") or []:
        if file.name == "padic-kernel" and os.path.isfile(binary := str(file.locate())):
            os.execv(binary, [binary, *sys.argv[1:]])
    sys.exit("padic-kernel: the binary is missing. Install the wheel again")


if __name__ == "__main__":
    main()
