# shellcheck shell=bash
# The Debian and Ubuntu packages that each kind of work needs, and their installation.
# "a|b" takes the first that the system offers.

# To build vfnav and run the demo.
build_packages=(
  g++ cmake ninja-build libbenchmark-dev
  libboost-dev libcli11-dev libeigen3-dev libfmt-dev libspdlog-dev libyaml-cpp-dev libpng-dev
  libtbb-dev nlohmann-json3-dev 'libgeographiclib-dev|libgeographic-dev'
  libpugixml-dev nettle-dev
)

# To build and use the Python package, which the demo does without.
python_packages=(pybind11-dev python3-dev python3-numpy)

# For the tests, and the outside peers that they check against.
test_packages=(
  libgtest-dev libgmock-dev time
  cyclonedds-dev cyclonedds-tools libfastrtps-dev libfastcdr-dev
  libopenmpi-dev openmpi-bin
  ccache dpkg-dev file git make python3-jsonschema rt-tests
  libmujoco-dev
  libompl-dev
  python3-pytest python3-pytest-timeout python3-pytest-xdist python3-shapely python3-yaml
  python3-can python3-canmatrix python3-serial
  python3-matplotlib python3-pil python3-pip python3-setuptools python3-wheel
  'chromium|chromium-browser' 'chromium-driver|chromium-chromedriver' python3-selenium fonts-liberation
)

fuzz_packages=('clang-14|clang' 'libclang-rt-14-dev|libclang-rt-dev|libclang-common-14-dev')

socketcan_packages=(busybox-static can-utils cpio iproute2 qemu-system-x86 xz-utils)

lint_packages=(
  git 'clang-format-14|clang-format' 'clang-tidy-14|clang-tidy'
  'libclang-14-dev|libclang-dev' 'llvm-14-dev|llvm-dev'
  shellcheck flake8 mypy
)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

is_installed() {
  local name
  for name in ${1//|/ }; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] && return 0
  done
  return 1
}

first_offered() {
  local name
  for name in ${1//|/ }; do
    [[ -n $(apt-cache madison "$name") ]] && break
  done
  echo "$name"
}

# install_packages PACKAGE...: only those that are missing, so a ready machine needs no root.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Make sure that you have the likes of: $*" >&2
    return
  fi
  local package missing=() chosen=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  for package in "${missing[@]}"; do chosen+=("$(first_offered "$package")"); done
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${chosen[@]}" >/dev/null
}

need_build_packages() { install_packages "${build_packages[@]}"; }
need_python_packages() { install_packages "${build_packages[@]}" "${python_packages[@]}"; }
need_test_packages() {
  install_packages "${build_packages[@]}" "${python_packages[@]}" "${test_packages[@]}"
}
need_fuzz_packages() { install_packages "${build_packages[@]}" "${fuzz_packages[@]}"; }
need_socketcan_packages() { install_packages "${socketcan_packages[@]}"; }
need_lint_packages() { install_packages "${lint_packages[@]}"; }

# What package.json lists, into node_modules/.
need_node_modules() {
  command -v npm >/dev/null || install_packages nodejs npm
  [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent --ignore-scripts
}
