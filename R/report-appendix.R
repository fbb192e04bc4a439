# The appendices: methods, diagnostics, and the only place where the reader meets code.

#' @inheritParams summary_blocks
#' @inheritParams write_report
#' @noRd
appendix_blocks <- function(sections, max_rows, warnings) {
  diagnostics <- collect_blocks(sections, function(section) {
    under_heading(section$title, 2, c(
      if (section$chapter == "diagnostics") result_blocks(section, max_rows, warnings),
      exhibit_blocks(section$diagnostics, section, max_rows)
    ))
  })
  appendices <- Filter(length, list(
    "Methods and assumptions" = method_blocks(sections), "Diagnostics" = diagnostics,
    "How to repeat this work" = call_blocks(sections)
  ))
  titles <- sprintf("Appendix %s. %s", LETTERS[seq_along(appendices)], names(appendices))
  collect_blocks(seq_along(titles), function(i) under_heading(titles[i], 1, appendices[[i]]))
}

method_blocks <- function(sections) {
  keys <- sort(unique(unlist(lapply(sections, `[[`, "references"))))
  stopifnot(keys %in% names(report_references))
  methods <- collect_blocks(sections, function(section) {
    cited <- paste(short_reference(section$references), collapse = "; ")
    notes <- c(section$notes, sprintf("The method follows %s.", cited[nzchar(cited)]))
    if (length(section$notes) > 0) under_heading(section$title, 2, new_blocks("list", notes))
  })
  c(methods, under_heading("References", 2, new_blocks("list", report_references[keys])))
}

call_blocks <- function(sections) {
  calls <- collect_blocks(sections, function(section) {
    made <- c(sprintf("cetastat %s", section$version), sprintf("seed %s", section$seed))
    label <- plain_text(sprintf("%s (%s):", section$title, toString(made)))
    model <- paste(sub("[.]$", "", section$models), collapse = "; ")
    c(
      new_blocks("call", section$call, label = label),
      new_blocks("call", model[nzchar(model)], label = "Its formulas:")
    )
  })
  reading <- unique(unlist(lapply(sections, `[[`, "reading")))
  c(
    calls, new_blocks("note", reading),
    new_blocks("paragraph", sprintf(
      "This report was written on %s by cetastat %s, with ggplot2 %s, on %s (%s).",
      format_day(Sys.Date()), getNamespaceVersion("cetastat"), getNamespaceVersion("ggplot2"),
      R.version.string, R.version$platform
    ))
  )
}
