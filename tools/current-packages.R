# Fills the first library with CRAN's present version of every package that the check needs.
# Usage, from tools/check-current.sh: Rscript tools/current-packages.R FOLDER
#
# Compiling them all would take an hour, so conda-forge's builds are installed in FOLDER and linked
# into the library. Those builds follow a new R by months, and are then for the R before it. So one
# is kept only if it is CRAN's version and loads in this R. The rest are built from CRAN's source.
built <- commandArgs(trailingOnly = TRUE)[1]
own <- .libPaths()[1]

# These take many minutes each to compile, and only suggested features and tests use them. An older
# build of one will do, and the output names it.
slow <- c("glmmTMB", "lme4", "Matrix", "QuickJSR", "RTMB", "s2", "sf", "StanHeaders", "TMB")

named_in <- function(fields) {
  sub("[ (].*", "", trimws(unlist(strsplit(read.dcf("DESCRIPTION", fields), ","))))
}

index <- utils::available.packages()
if (nrow(index) == 0) stop("CRAN could not be reached.", call. = FALSE)
base <- rownames(utils::installed.packages(.Library, priority = "base"))
needs <- function(packages) tools::package_dependencies(packages, index, recursive = TRUE)
required <- setdiff(named_in(c("Imports", "LinkingTo")), base)
suggested <- setdiff(named_in("Suggests"), base)
wanted <- intersect(c(required, suggested, unlist(needs(c(required, suggested)))), rownames(index))
# A package needs more than anything that it needs, so this puts it after them.
wanted <- wanted[order(lengths(needs(wanted)))]

conda <- function(...) {
  flags <- c("-y", "--override-channels", "-c", "conda-forge", "-p", shQuote(built))
  suppressWarnings(system2("micromamba", c("create", flags, ...), stdout = TRUE, stderr = TRUE))
}

# Whatever the solver says that conda-forge lacks for this R is left to CRAN.
install_builds <- function(packages) {
  plan <- conda("--dry-run", "r-rcpp")
  r <- sub(".*r-base +([0-9]+[.][0-9]+).*", "r-base=\\1", grep("[+] r-base ", plan, value = TRUE))
  specs <- paste0("r-", tolower(packages))
  repeat {
    said <- conda(r, specs)
    if (is.null(attr(said, "status"))) break
    refusals <- grep("^ {4}\\S+ r-\\S+ .*(does not exist|is not installable)", said, value = TRUE)
    refused <- intersect(specs, sub("^ {4}\\S+ (\\S+).*", "\\1", refusals))
    if (length(refused) == 0) stop(paste(said, collapse = "\n"), call. = FALSE)
    specs <- setdiff(specs, refused)
  }
}

version_in <- function(library, package) {
  file <- file.path(library, package, "DESCRIPTION")
  if (file.exists(file)) read.dcf(file, "Version")[1] else NA_character_
}

is_current <- function(library, package) {
  isTRUE(package_version(version_in(library, package), strict = FALSE) >= index[package, "Version"])
}

will_do <- function(library, package) {
  if (package %in% slow) !is.na(version_in(library, package)) else is_current(library, package)
}

# In a process of its own, since a build for another R may crash.
loads <- function(package) {
  code <- shQuote(sprintf("loadNamespace('%s')", package))
  flags <- c("--default-packages=NULL", "-e", code)
  system2(file.path(R.home("bin"), "Rscript"), flags, stdout = FALSE, stderr = FALSE) == 0
}

provide <- function(package) {
  place <- file.path(own, package)
  unlink(place, recursive = !nzchar(Sys.readlink(place)))
  builds <- file.path(built, "lib", "R", "library")
  if (will_do(builds, package)) {
    file.symlink(file.path(builds, package), place)
    if (!dir.exists(file.path(place, "libs")) || loads(package)) {
      return(invisible())
    }
    unlink(place)
  }
  if (package %in% slow) {
    return(invisible())
  }
  message("Building ", package, " ", index[package, "Version"], " from source.")
  utils::install.packages(
    package, own,
    dependencies = FALSE, available = index, INSTALL_opts = "--no-byte-compile", quiet = TRUE,
    keep_outputs = file.path(dirname(own), "logs")
  )
}

if (!dir.exists(built)) install_builds(wanted)
for (package in wanted) if (!will_do(own, package)) provide(package)

named <- union(required, suggested)
lacking <- named[!suppressMessages(vapply(named, requireNamespace, NA, quietly = TRUE))]
if (any(required %in% lacking)) stop("Could not install ", toString(lacking), call. = FALSE)
had <- vapply(wanted, version_in, "", library = own)
behind <- Filter(function(package) !is_current(own, package), wanted[!is.na(had)])
listed <- function(items) if (length(items) > 0) toString(items) else "none"
writeLines(c(
  paste("Suggested packages that could not be had, so that their tests skip:", listed(lacking)),
  paste(
    "Packages older than CRAN's:",
    listed(sprintf("%s %s (%s)", behind, had[behind], index[behind, "Version"]))
  )
))
