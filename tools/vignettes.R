# Knits the vignettes that need real data, or minutes, from `.Rmd.orig` to a plain `.Rmd`, so that
# the package builds without either. Usage: Rscript tools/vignettes.R [name ...]
shared <- normalizePath(Sys.getenv("CETASTAT_SHARED", "../shared"), mustWork = TRUE)
Sys.setenv(CETASTAT_SHARED = shared)
setwd("vignettes")

names <- commandArgs(trailingOnly = TRUE)
sources <- if (length(names)) paste0(names, ".Rmd.orig") else list.files(pattern = "\\.orig$")
for (source in sources) {
  knitr::opts_chunk$set(error = FALSE)
  knitr::knit(source, sub("\\.orig$", "", source), envir = new.env(), quiet = TRUE)
}

# R CMD check notes a package of over 5 MB, and figures with a palette take a third of the room.
if (nzchar(Sys.which("pngquant"))) {
  figures <- list.files("figures", full.names = TRUE)
  system2("pngquant", c("--force", "--skip-if-larger", "--ext", ".png", "128", figures))
}
