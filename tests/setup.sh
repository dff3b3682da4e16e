# Sourced by the scripts here: installs what is missing, builds the kernel, and registers it in
# a folder of its own. The user's Jupyter and cache are left alone.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export PADIC_TOOLS="${PADIC_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/padic-kernel-tools}"
export PADIC_KERNEL_CACHE="$PADIC_TOOLS/cache"
export PADIC_KERNEL="$PADIC_TOOLS/share/jupyter/kernels/padic/padic-kernel"
export JUPYTER_PATH="$PADIC_TOOLS/share/jupyter"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"
export PYTHONPATH="$PWD/tests" PYTHONDONTWRITEBYTECODE=1
export PATH="$PADIC_TOOLS/python/bin:$PATH"

# need "COMMAND THAT FINDS IT" DEBIAN_PACKAGE...
need() {
    sh -c "$1" >/dev/null 2>&1 && return
    shift
    command -v apt-get >/dev/null || { echo "Install the equivalent of Debian's $*" >&2; exit 1; }
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq --no-install-recommends "$@" >/dev/null
}

if ! cmp -s tests/requirements.txt "$PADIC_TOOLS/python/requirements.txt"; then
    need "python3 -m ensurepip --version" python3-venv
    python3 -m venv "$PADIC_TOOLS/python"
    python -m pip install --quiet --requirement tests/requirements.txt
    cp tests/requirements.txt "$PADIC_TOOLS/python/"
fi

build_kernel() {
    cargo build --release --locked
    JUPYTER_DATA_DIR="$JUPYTER_PATH" "$CARGO_TARGET_DIR/release/padic-kernel" install
}
