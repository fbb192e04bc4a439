# Knits the vignettes of a copy of the sources into its inst/doc, from which R installs them.
# R CMD build does the same, but would compile everything twice more. Usage: Rscript tools/manual.R
# dir
folder <- commandArgs(trailingOnly = TRUE)
if (!rmarkdown::pandoc_available()) {
  message("The vignettes need pandoc, and are left out. Install it, and run `make install` again.")
  quit()
}
tools::buildVignettes(dir = folder, tangle = TRUE)
made <- list.files(file.path(folder, "vignettes"), "[.](html|R|Rmd)$", full.names = TRUE)
dir.create(file.path(folder, "inst", "doc"), showWarnings = FALSE)
stopifnot(file.copy(made, file.path(folder, "inst", "doc"), overwrite = TRUE))
