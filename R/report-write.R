#' Write results as one report
#'
#' Give an assessment from [assess_stock()], and you get a document that an assessor can read and
#' sign. Add the results that it was built from, such as the survey and the bycatch estimate, and
#' the report also shows their evidence.
#'
#' @section What the report holds:
#' The first page has the verdict, the stock's status in US law, the recommended rule with what it
#' consists of, and what could overturn them. The table of checks follows. Then come chapters on
#' stock size, trend, deaths, where the risk is, options, outlook and monitoring, each only if there
#' is something to say. The appendices have the methods and their references, the diagnostics, and
#' the calls, seeds and versions that repeat the work.
#'
#' Each fact stands once. If the assessment has stated the abundance, the survey that it came from
#' does not state it again, and adds only its own tables and maps. Results with different numbers,
#' such as two surveys, are both shown. So are two results to which you give different names.
#'
#' Without an assessment, the summary lists the first finding of each result. A result of
#' [assess_stocks()] opens the report with the count of each verdict and the stocks of concern. A
#' table of every stock follows, whatever `max_rows` is, and each stock has a short section, which
#' holds its own warnings.
#'
#' A comparison of rules or a closure that was made for another assessment, or for another target,
#' is shown without its judgement of what is enough. To have options judged and one recommended,
#' give them to [assess_stock()] as `options`.
#'
#' The report says so where an abundance has no year. To date one that you type, write
#' `c(estimate = 695, cv = 0.5, year = 2022)`. Deaths have a table by year if they were given by
#' year, and otherwise a table of each source's mean and the years that it covers. For the yearly
#' table of [deaths_by_cause()], give that result and its fit.
#'
#' @section Warnings and notes:
#' A *serious warning* says that abundance may be too high, deaths too low, or a rule's cut too
#' large. A plain *warning* says that an answer may be off slightly, or towards caution. Every
#' warning is in the summary, with the serious ones first, and each result that it concerns refers
#' to it by number. A *note* is only worth knowing, and stands beside its result or in an appendix.
#'
#' These are all worded for the report's reader. To see the advice on what you can do about them,
#' print the result in R.
#'
#' @section Your own words:
#' A string among the results becomes a paragraph, or several if it has blank lines. It follows the
#' result that you gave before it, wherever that result goes. A string that comes before any result
#' follows the verdict.
#'
#' A named string becomes a chapter with that heading. If you give it before any result, it comes
#' after the summary and the checks. Otherwise it comes before the appendices. If its name is that
#' of one of the report's own chapters, such as `Deaths`, it opens that chapter.
#'
#' Your text, and that from your data, is always shown as text. It is never read as HTML or
#' Markdown, and never runs as code.
#'
#' @section Formats:
#' | `file` ends in | You get |
#' |---|---|
#' | `.html`, `.htm` or nothing | One page that needs no network. A browser prints it as PDF. |
#' | `.docx` | A Word document to edit. It needs the rmarkdown package and pandoc. |
#' | `.Rmd` | R Markdown to edit and knit, with its figures stored at the end of the file. |
#'
#' The endings of other formats, such as `.pdf` and `.xlsx`, are refused.
#'
#' @param ... (`any`) Results of cetastat, or lists of them, and strings. Data frames and ggplots of
#'   your own are taken too. A name replaces the heading, as in `"Minke whales" = abundance`.
#' @param file (`character(1)`) The file to write. It appears only once it is complete.
#' @param title (`character(1)`) The title.
#' @param overwrite (`logical(1)`) Whether to replace `file` if it exists. It keeps its
#'   permissions, a link keeps pointing to it, and a read-only file is never replaced.
#' @param author (`character` or `NULL`) The authors' names.
#' @param stock (`character(1)` or `NULL`) The name of the stock.
#' @param date (`Date`, `character` or `NULL`) The date of the report, by default today's. Two dates
#'   are the period that it covers. A result given as `author`, `stock` or `date` is reported under
#'   that heading, like any other.
#' @param max_rows (`integer(1)`) The most rows that a table shows. A longer table says what it
#'   leaves out, and keeps its latest years and its total. The checks are always shown in full.
#' @param labels (`character` or `NULL`) Words to show in place of names from your data, as in
#'   `c(sl = "sand lance")`. A name is replaced where the report uses it as a name, such as that of
#'   a stratum, a source, an option or a variable. The report's own words, your own text, tables and
#'   plots, and the calls in the appendix stay as they are.
#' @return `file`, invisibly.
#' @export
#' @examples
#' file <- tempfile(fileext = ".html")
#' write_report(
#'   "This report covers the creel fishery of the west coast.",
#'   "Entangled humpback whales" = chapman(10, 9, 2),
#'   pbr(695, cv = 0.5),
#'   file = file, stock = "Humpback whales off Scotland"
#' )
#' if (interactive()) browseURL(file)
write_report <- function(..., file, title = "Whales and fishing gear", overwrite = FALSE,
                         author = NULL, stock = NULL, date = NULL, max_rows = 30, labels = NULL) {
  if (missing(file)) {
    stop_cetastat('Name the file to write, as in {.code file = "report.html"}.', "argument")
  }
  check_string(file)
  check_string(title)
  check_flag(overwrite)
  render <- report_renderer(file)
  about <- list(author = author, stock = stock, date = date, max_rows = max_rows, labels = labels)
  is_item <- vapply(about, function(x) is.list(x) && !inherits(x, c("person", "POSIXlt")), NA)
  given <- match.call(function(...) NULL, sys.call(), envir = parent.frame())
  items <- flatten_items(in_given_order(rlang::list2(...), about[is_item], names(given)[-1]))
  if (all(vapply(items, is.character, NA))) {
    stop_cetastat("Give at least one result to report.", "argument")
  }
  about <- about[!is_item]
  front <- front_matter(title, about)
  max_rows <- check_number(about$max_rows %||% 30, min = 2, whole = TRUE, arg = "max_rows")
  labels <- check_labels(about$labels)
  report_target(file, overwrite)
  document <- render(front, report_blocks(items, max_rows, labels))
  # Drawing takes a while, and the file may have appeared since.
  write_whole_file(document, report_target(file, overwrite))
  invisible(file)
}

other_formats <- c(
  "bmp", "csv", "doc", "docm", "dot", "dotx", "eps", "epub", "gif", "gz", "ipynb", "jpeg", "jpg",
  "json", "markdown", "md", "odp", "ods", "odt", "pages", "pdf", "png", "ppt", "pptx", "ps", "qmd",
  "r", "rda", "rdata", "rds", "rnw", "rtf", "svg", "tex", "tif", "tiff", "tsv", "txt", "xls",
  "xlsm", "xlsx", "xml", "zip"
)

#' The function that makes the contents of a file from `front_matter()` and `report_blocks()`
#'
#' What follows the last dot need not be a format, as in `minke.2026`, so only known ones count.
#'
#' @inheritParams write_report
#' @noRd
report_renderer <- function(file) {
  ending <- tolower(tools::file_ext(file))
  if (ending %in% other_formats) {
    stop_cetastat(c(
      "A report cannot be written as {.file {paste0('.', ending)}}.",
      i = "End {.arg file} in {.file .html}, {.file .docx} or {.file .Rmd}.",
      i = if (ending == "pdf") "For a PDF, print the HTML page from a browser."
    ), "file")
  }
  if (ending == "docx") check_pandoc()
  switch(ending,
    docx = report_docx,
    rmd = report_rmd,
    report_html
  )
}

#' The items in `...`, with those that were taken by an argument put back in their places
#' @param items,taken (`list`) The two.
#' @param given (`character`) The names of all the call's arguments, in order.
#' @noRd
in_given_order <- function(items, taken, given) {
  given <- given[!given %in% setdiff(names(formals(write_report)), names(taken))]
  for (name in intersect(given, names(taken))) {
    items <- append(items, taken[name], after = match(name, given) - 1)
  }
  items
}

flatten_items <- function(items) {
  parts <- Map(function(item, name) {
    if (rlang::is_bare_list(item)) {
      return(flatten_items(item))
    }
    if (is.character(item) && anyNA(item)) {
      stop_cetastat("A paragraph of the report is {.code NA}.", "argument")
    }
    if (nzchar(name) && rlang::is_scalar_atomic(item)) check_heading(name, item)
    rlang::set_names(list(item), name)
  }, items, rlang::names2(items))
  do.call(c, unname(parts))
}

# A mistyped argument must not become a chapter.
check_heading <- function(name, item) {
  arguments <- names(formals(write_report))[-1]
  near <- arguments[utils::adist(name, arguments) <= 2 & name == tolower(name)]
  if (!is.character(item) || length(near) > 0) {
    stop_cetastat(c(
      "{.arg {name}} is neither a result nor an argument of the report.",
      i = if (length(near) > 0) "Did you mean {.arg {near[1]}}? For a heading, use a capital."
    ), "argument")
  }
}

#' What heads the report: its `title`, and any `stock`, `author` and `date`, as plain text
#' @param about (`list`) Those three arguments.
#' @inheritParams write_report
#' @noRd
front_matter <- function(title, about) {
  stock <- about$stock
  author <- if (inherits(about$author, "person")) format(about$author) else about$author
  date <- about$date %||% Sys.Date()
  if (!is.null(stock)) check_string(stock)
  check_argument(
    is.null(author) || (is.character(author) && !anyNA(author)), author, "one or more names"
  )
  is_date <- is.character(date) || is.numeric(date) || inherits(date, c("Date", "POSIXt"))
  check_argument(is_date && length(date) %in% 1:2 && !anyNA(date), date, "one date, or two")
  front <- list(
    title = title, stock = stock, author = if (length(author) > 0) toString(author),
    date = paste(if (is.object(date)) format_day(date) else date, collapse = " to ")
  )
  lapply(Filter(Negate(is.null), front), plain_text)
}

# In English whatever the locale, as the rest of the report is.
format_day <- function(date) {
  day <- as.POSIXlt(date)
  paste(day$mday, month.name[day$mon + 1], day$year + 1900)
}
