# Installs the R packages that a task needs and the machine lacks.
# Usage: Rscript tools/dependencies.R [install | test | ci | bench | demo | document | manual |
# site]
#
# Debian's builds are taken where apt and root are at hand, because they install in seconds. The
# rest come from CRAN, into the user's library if the site's is not writable.
task <- c(commandArgs(trailingOnly = TRUE), "install")[1]
fields <- c(
  "Imports", "LinkingTo", if (task %in% c("test", "ci", "bench")) "Suggests",
  paste0("Config/Needs/", task)
)
entries <- trimws(unlist(strsplit(stats::na.omit(c(read.dcf("DESCRIPTION", fields))), ",")))
least <- ifelse(grepl(">=", entries), gsub(".*>=|[ )]", "", entries), "0.0")
names(least) <- sub("[ (].*", "", entries)
if ("Distance" %in% names(least)) least["dplyr"] <- "1.1.0" # it needs this, but does not say so

version_of <- function(package) {
  tryCatch(utils::packageVersion(package), error = function(error) NULL)
}

lacking <- function(least) {
  is_recent <- function(package, version) isTRUE(version_of(package) >= version)
  unique(names(least)[!mapply(is_recent, names(least), least)])
}

install_from_debian <- function(packages) {
  usable <- nzchar(Sys.which("apt-get")) && Sys.info()[["effective_user"]] == "root" &&
    normalizePath(R.home()) == "/usr/lib/R"
  if (!usable || length(packages) == 0) {
    return(invisible())
  }
  system2("apt-get", c("update", "-qq"))
  served <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  system2(
    "apt-get",
    c(
      "install", "-y", "-qq", "--no-install-recommends",
      intersect(paste0("r-cran-", tolower(packages)), served)
    ),
    env = "DEBIAN_FRONTEND=noninteractive", stdout = FALSE
  )
}

# From version 6, RcppParallel builds its threading library with CMake, which it looks for here.
check_cmake <- function() {
  places <- c(Sys.getenv("CMAKE"), Sys.which("cmake"), "/Applications/CMake.app/Contents/bin/cmake")
  version <- tryCatch(error = function(error) NULL, warning = function(warning) NULL, {
    banner <- system2(places[nzchar(places)][1], "--version", stdout = TRUE)[1]
    numeric_version(sub("^\\D*([0-9.]+).*", "\\1", banner))
  })
  if (!isTRUE(version >= "3.5")) {
    stop(
      "RcppParallel needs CMake 3.5 or later to build, and none was found. Install it with your ",
      "system's package manager, or set CMAKE to its path, and try again.",
      call. = FALSE
    )
  }
}

install_from_cran <- function(packages) {
  if (length(packages) == 0) {
    return(invisible())
  }
  if (!any(grepl("://", getOption("repos")))) utils::chooseCRANmirror(ind = 1)
  if (file.access(.libPaths()[1], 2) != 0) {
    own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
  }
  options(Ncpus = parallel::detectCores())

  # Debian may have what these depend on, and then their own dependencies need not be followed.
  index <- utils::available.packages()
  needs <- function(packages) unique(unlist(tools::package_dependencies(packages, index)))
  absent <- function(packages) Filter(function(package) is.null(version_of(package)), packages)
  direct <- absent(needs(packages))
  install_from_debian(direct)
  install_from_debian(absent(needs(absent(direct))))

  builds <- "RcppParallel" %in% packages && getOption("pkgType") == "source"
  if (builds && numeric_version(index["RcppParallel", "Version"]) >= "6") check_cmake()
  utils::install.packages(packages)
}

install_from_debian(lacking(least))
install_from_cran(lacking(least))

# Tests skip what needs a suggested package, some of which need system libraries. CI skips nothing.
left <- lacking(least)
suggested <- sub("[ (].*", "", trimws(strsplit(read.dcf("DESCRIPTION", "Suggests"), ",")[[1]]))
optional <- if (task == "test") setdiff(suggested, c("testthat", "withr"))
if (length(setdiff(left, optional)) > 0) stop("Could not install ", toString(left), call. = FALSE)
if (length(left) > 0) message("Could not install ", toString(left), ": their tests will skip.")
