# Shared by the scripts of ./dev, which run in the repository's root.
set -euo pipefail

# Lets checkouts in different folders share compiled objects.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
export PYTHONDONTWRITEBYTECODE=1
jobs=${UPTO_JOBS:-$(nproc)}

# Installs whichever Debian packages of the named lists in scripts/packages/ are missing.
need() {
  local list package missing=() as_root=()
  for list in "$@"; do
    while read -r package; do
      if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
        missing+=("$package")
      fi
    done <"scripts/packages/$list.txt"
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Debian has no TypeScript parser for eslint, so these tools come from npm, as locked.
need_node_tools() {
  local folder=clients/typescript
  command -v npm >/dev/null || need npm
  if [[ ! $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]]; then
    npm --prefix "$folder" ci --ignore-scripts --silent >&2
  fi
}

# configure FOLDER [CMAKE OPTION...]
configure() {
  [[ -f $1/build.ninja ]] && return 0
  cmake -S . -B "$1" -G Ninja --log-level=WARNING -DUPTO_WERROR=ON \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld "${@:2}" >&2
}

configure_sanitized() {
  configure build-asan -DCMAKE_BUILD_TYPE=Sanitized -DCMAKE_CXX_FLAGS="-Og -D_GLIBCXX_ASSERTIONS" \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
    -DUPTO_SANITIZE=address,undefined
}

# compile FOLDER [TARGET...]
compile() {
  ninja -C "$1" -j "$jobs" "${@:2}" >&2
}
