# Knits the vignettes into _build/manual, laid out as R CMD INSTALL wants them. R CMD build does the
# same, but would compile everything twice more. The vignettes run in the global environment.
local({
  if (!rmarkdown::pandoc_available()) {
    message("The vignettes need pandoc, and are left out. Install it, and `make install` again.")
    quit()
  }
  folder <- file.path(tempfile(), "manual")
  dir.create(file.path(folder, "inst", "doc"), recursive = TRUE)
  stopifnot(file.copy(c("DESCRIPTION", "vignettes"), folder, recursive = TRUE))
  tools::buildVignettes(dir = folder, tangle = TRUE)
  made <- list.files(file.path(folder, "vignettes"), "[.](html|R|Rmd)$", full.names = TRUE)
  stopifnot(file.copy(made, file.path(folder, "inst", "doc")))
  unlink(c("_build/manual", file.path(folder, "DESCRIPTION")), recursive = TRUE)
  stopifnot(file.copy(folder, "_build", recursive = TRUE))
})
