# shellcheck shell=bash
# Gazebo Harmonic for the tests. Source it after ros.sh.
# shellcheck disable=SC2154

gazebo_packages=("gz-sim8=8.10" gz-tools2)
# Software rendering for the lidar, and what builds the tests' relay.
gazebo_system_packages=(libegl-mesa0 libgl1-mesa-dri pkg-config)

has_harmonic() { [[ $(gz sim --versions 2>/dev/null) =~ (^|[[:space:]])8\. ]]; }

# install_gazebo INSTALLER PREFIX. Only a `gz` that enters the environment is put on PATH, which
# keeps conda's Python and libraries away from ROS.
install_gazebo() {
  rm -rf "$2"
  "$1" create --yes --quiet --prefix "$2/env" --override-channels --channel conda-forge \
    "${gazebo_packages[@]}"
  mkdir "$2/bin"
  cat >"$2/bin/gz" <<'SCRIPT'
#!/usr/bin/env bash
CONDA_PREFIX=$(realpath "$(dirname "$0")/../env")
export CONDA_PREFIX PATH=$CONDA_PREFIX/bin:$PATH
unset LD_LIBRARY_PATH PYTHONPATH GZ_CONFIG_PATH
for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do source "$script"; done
exec "$CONDA_PREFIX/bin/gz" "$@"
SCRIPT
  chmod +x "$2/bin/gz"
}

# build_relay GAZEBO_PREFIX FOLDER
build_relay() {
  rm -rf "$2"
  cmake -S "$root/tests/sim/relay" -B "$2" -DCMAKE_PREFIX_PATH="$1"
  cmake --build "$2"
}

# Puts `gz` and the tests' `gz_relay` on PATH. Where Gazebo cannot be had its tests are skipped,
# unless CDT_PLANNER_REQUIRE_GAZEBO is set.
set_up_gazebo() {
  local setup_dir=$ros_dir installer prefix
  if has_harmonic; then
    prefix=$(dirname "$(dirname "$(realpath "$(command -v gz)")")")
  elif installer=$(type -P micromamba || type -P conda); then
    once gazebo "${gazebo_packages[*]}" "Installing Gazebo Harmonic from conda-forge: about 800 MB" \
      install_gazebo "$installer" "$setup_dir/gazebo"
    prefix=$setup_dir/gazebo/env
    PATH=$setup_dir/gazebo/bin:$PATH
  elif [[ -n ${CDT_PLANNER_REQUIRE_GAZEBO:-} ]]; then
    fail "Gazebo Harmonic is needed: install it, or micromamba or conda"
  else
    say "Skipping the tests in Gazebo: there is no Gazebo Harmonic, and no micromamba or conda to install it"
    return 0
  fi
  install_system_packages "${gazebo_system_packages[@]}"
  once gz-relay "$prefix $(checksum "$root/tests/sim/relay")" "Building the tests' relay to Gazebo" \
    build_relay "$prefix" "$setup_dir/gz-relay"
  prepend PATH "$setup_dir/gz-relay"
}
