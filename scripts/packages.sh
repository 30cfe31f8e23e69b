#!/usr/bin/env bash
# Sourced by the other scripts, for need_packages, need_from_conda and the lists of packages.

# Installs those of the given Debian packages that are missing, or stops and names them.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. These packages are assumed: $*" >&2
    return
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null; then
    echo "These packages are missing and could not be installed: ${missing[*]}" >&2
    echo "As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
}

# Installs a package of conda-forge, unless it is there. Arguments: the folder, the package, its version.
need_from_conda() {
  compgen -G "$1/conda-meta/$2-$3-*.json" >/dev/null && return
  if ! command -v micromamba >/dev/null; then
    echo "micromamba is missing. It is needed to fetch $2 $3." >&2
    exit 1
  fi
  micromamba create -q -y -p "$1" --override-channels -c conda-forge "$2==$3"
}

# What the pack itself needs. A swipl from elsewhere is as good as Debian's.
BUILD_PACKAGES=(g++ cmake make)
command -v swipl >/dev/null || BUILD_PACKAGES+=(swi-prolog-nox)
TEST_PACKAGES=("${BUILD_PACKAGES[@]}" libgtest-dev librapidcheck-dev parallel git python3-jsonschema)
LINT_PACKAGES=("${TEST_PACKAGES[@]}" clang-format clang-tidy shellcheck mypy)
command -v npm >/dev/null || LINT_PACKAGES+=(nodejs npm)
SANITIZE_PACKAGES=("${TEST_PACKAGES[@]}" clang libclang-rt-dev valgrind)
export LINT_PACKAGES SANITIZE_PACKAGES
