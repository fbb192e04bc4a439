# The package's own R files, for the tests of its structure.
source_files <- function(pattern = "") {
  # R CMD check keeps the sources in a folder of its own.
  folders <- test_path("..", "..", c("R", file.path("00_pkg_src", "cetastat", "R")))
  files <- list.files(folders, paste0(pattern, ".*[.]R$"), full.names = TRUE)
  skip_if(length(files) == 0, "The sources are not at hand.")
  files
}
