# The modules, from the lowest layer up. A file's prefix names its module, and a module may use only
# those of lower layers. Files with any other prefix are the shared floor.
layers <- list(
  "upgrade", "floor", c("mcmc", "trend"),
  c("counts", "distance", "entanglement", "recapture", "scars"), c("bycatch", "study", "surface"),
  c("planning", "stock"), "rules", "projection", "assessment", c("explorer", "stocks"), "report"
)

module_of <- function(file) {
  prefix <- sub("[-.].*", "", file)
  is_floor <- !prefix %in% unlist(layers) | file %in% c("report-section.R", "report-file.R")
  replace(prefix, is_floor, "floor")
}

layer_of <- function(module) {
  rep(seq_along(layers), lengths(layers))[match(module, unlist(layers))]
}

# Each name that a file defines, with the `file` and the global names that its definition `uses`.
definitions_in <- function(path) {
  is_definition <- function(code) rlang::is_call(code, "<-") && is.name(code[[2]])
  code <- Filter(is_definition, as.list(parse(path, keep.source = FALSE)))
  names(code) <- vapply(code, function(one) as.character(one[[2]]), "")
  lapply(code, function(one) {
    list(file = basename(path), uses = codetools::findGlobals(rlang::new_function(NULL, one[[3]])))
  })
}

test_that("a module uses only the modules below it", {
  skip_if_not_installed("codetools")
  defined <- do.call(c, lapply(source_files(), definitions_in))
  files <- vapply(defined, `[[`, "", "file")
  expect_setequal(module_of(files), unlist(layers))

  uses <- lapply(defined, function(one) intersect(one$uses, names(defined)))
  user <- rep(names(uses), lengths(uses))
  used <- unlist(uses, use.names = FALSE)
  from <- module_of(files[user])
  to <- module_of(files[used])
  is_wrong <- from != to & layer_of(to) >= layer_of(from)
  wrong <- sprintf("%s in %s uses %s in %s", user, files[user], used, files[used])[is_wrong]
  expect_identical(wrong, character())
})
