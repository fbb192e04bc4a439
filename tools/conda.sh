# Sourced by the scripts that need conda-forge's newest R or clang. The environments take some
# gigabytes, so they are kept outside the source, where every checkout shares them.
toolchains=${CETASTAT_TOOLCHAINS:-${XDG_CACHE_HOME:-$HOME/.cache}/cetastat}

# Prints the newest version of a conda-forge package.
newest() {
  micromamba search --override-channels -c conda-forge "$1" | awk '$1 == "Version" && !seen++ { print $2 }'
}

# Makes sure that $toolchains/FOLDER holds the newest version of PACKAGE. It is asked for by number,
# since the solver would otherwise be free to take an older one.
provide() { # folder, package, any others to install with it
  if ! command -v micromamba >/dev/null; then
    echo "micromamba is needed to install $2 from conda-forge, and is not on the PATH." >&2
    return 1
  fi
  local version
  version=$(newest "$2")
  if [[ -z $version ]]; then
    echo "conda-forge gave no version of $2." >&2
    return 1
  fi
  if ! compgen -G "$toolchains/$1/conda-meta/$2-$version-*.json" >/dev/null; then
    rm -rf "${toolchains:?}/$1"
    micromamba create -y -q --override-channels -c conda-forge -p "$toolchains/$1" \
      "$2==$version" "${@:3}"
  fi
}
