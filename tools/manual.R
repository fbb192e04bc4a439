# Knits the vignettes with the installed package into _build/manual, laid out as R keeps them in its
# library, where make then copies them. R CMD build would install the package a second time to do
# this. The vignettes run in the global environment.
local({
  if (!rmarkdown::pandoc_available()) {
    message("The vignettes need pandoc, and are left out. Install it, and `make install` again.")
    quit()
  }
  folder <- tempfile()
  dir.create(folder)
  stopifnot(file.copy(c("DESCRIPTION", "vignettes"), folder, recursive = TRUE))
  tools::buildVignettes(dir = folder, tangle = TRUE)
  made <- list.files(file.path(folder, "vignettes"), "[.](html|R|Rmd)$", full.names = TRUE)

  sources <- grep("[.]Rmd$", made, value = TRUE)
  about <- lapply(sources, tools::vignetteInfo)
  index <- data.frame(
    File = basename(sources), Title = vapply(about, `[[`, "", "title"),
    PDF = sub("Rmd$", "html", basename(sources)), R = sub("Rmd$", "R", basename(sources))
  )
  index$R[!index$R %in% basename(made)] <- ""
  index$Depends <- lapply(about, `[[`, "depends")
  index$Keywords <- lapply(about, `[[`, "keywords")

  unlink("_build/manual", recursive = TRUE)
  for (part in c("doc", "Meta")) dir.create(file.path("_build/manual", part), recursive = TRUE)
  stopifnot(file.copy(made, "_build/manual/doc"))
  saveRDS(index, "_build/manual/Meta/vignette.rds")
})
