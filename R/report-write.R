#' Write results as one HTML page
#'
#' The page opens with what each result found, in plain words, and anything that makes it doubtful,
#' such as chains that did not converge. Figures, tables and assumptions follow, and last the calls,
#' seeds and versions that repeat the work.
#'
#' It is a single file with no scripts, which needs no network and can be printed or saved as PDF
#' from a browser. Names and other text from your data are always shown as text. A table shows at
#' most 500 rows, and says so if it has more.
#'
#' @param ... (`any`) Results of cetastat, or lists of them, in the order in which they should
#'   appear. Data frames and ggplots of your own are taken too. A name replaces the heading, as in
#'   `"Minke whales" = abundance`.
#' @param file (`character(1)`) The file to write. It appears only once it is complete.
#' @param title (`character(1)`) The title of the page.
#' @param overwrite (`logical(1)`) Whether to replace `file` if it exists. It keeps its
#'   permissions, a link keeps pointing to it, and a read-only file is never replaced.
#' @return `file`, invisibly.
#' @export
#' @examples
#' file <- tempfile(fileext = ".html")
#' write_report(
#'   "Entangled humpback whales" = chapman(10, 9, 2),
#'   pbr(695, cv = 0.5),
#'   file = file
#' )
#' if (interactive()) browseURL(file)
write_report <- function(..., file, title = "Whales and fishing gear", overwrite = FALSE) {
  if (missing(file)) {
    stop_cetastat('Name the file to write, as in {.code file = "report.html"}.', "argument")
  }
  check_string(file)
  check_string(title)
  check_flag(overwrite)
  results <- flatten_results(rlang::list2(...))
  if (length(results) == 0) stop_cetastat("Give at least one result to report.", "argument")
  report_target(file, overwrite)
  sections <- Map(function(result, name) {
    section <- report_section(result)
    if (nzchar(name)) section$title <- name
    section
  }, results, rlang::names2(results))
  page <- report_page(unname(sections), title)
  # Drawing takes a while, and the file may have appeared since.
  write_whole_file(page, report_target(file, overwrite))
  invisible(file)
}

flatten_results <- function(results) {
  parts <- lapply(seq_along(results), function(i) {
    name <- rlang::names2(results)[i]
    if (nzchar(name) && rlang::is_scalar_atomic(results[[i]])) {
      stop_cetastat("{.arg {name}} is neither a result nor an argument of the report.", "argument")
    }
    if (rlang::is_bare_list(results[[i]])) flatten_results(results[[i]]) else results[i]
  })
  do.call(c, parts)
}

#' @export
report_section.default <- function(x, ...) {
  stop_cetastat(c(
    "A report cannot show {describe_value(x)}.",
    i = if (inherits(x, "zip_model")) {
      "Give its draws, from {.fn zip_samples}."
    } else {
      "Give results of cetastat, data frames or ggplots."
    }
  ), "argument")
}

#' @export
report_section.data.frame <- function(x, ...) {
  foreign_section("Table", tables = list(as.data.frame(x)))
}

#' @export
report_section.ggplot <- function(x, ...) {
  foreign_section("Figure", figures = list(x))
}

#' @export
report_section.loo <- function(x, ...) {
  limit <- pareto_k_limit(x)
  n_high <- sum(x$diagnostics$pareto_k > limit)
  foreign_section("Cross-validation",
    tables = list("How well rows that are left out are predicted" = as.data.frame(x$estimates)),
    warnings = if (n_high > 0) {
      cli::pluralize(
        "The approximation fails for {n_high} row{?s}, with a Pareto k above {round(limit, 2)}."
      )
    }
  )
}

# For what another package made, which has no call or seed of ours.
foreign_section <- function(title, ...) {
  new_section(new_result(list(), NULL), title, character(), ...)
}
