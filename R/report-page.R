#' The whole page, as one string of HTML
#' @param sections (`list`) From `report_section()`.
#' @param title (`character(1)`) Plain text.
#' @noRd
report_page <- function(sections, title) {
  ids <- paste0("section-", seq_along(sections))
  style <- readLines(system.file("report", "style.css", package = "cetastat", mustWork = TRUE))
  head <- c(
    html_tag("meta", charset = "utf-8"),
    html_tag("meta", name = "viewport", content = "width=device-width, initial-scale=1"),
    html_tag("meta",
      `http-equiv` = "Content-Security-Policy",
      content = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    ),
    html_text("title", title), html_tag("style", style)
  )
  body <- c(
    html_tag("header", c(html_text("h1", title), html_text("p", paste("Written", Sys.Date())))),
    report_findings(sections, ids),
    unlist(Map(report_details, sections, ids)),
    report_provenance(sections)
  )
  page <- html_tag("html", c(html_tag("head", head), html_tag("body", html_tag("main", body))),
    lang = "en"
  )
  paste0("<!DOCTYPE html>\n", page, "\n")
}

report_findings <- function(sections, ids) {
  findings <- unlist(Map(function(section, id) {
    if (length(c(section$finding, section$warnings)) == 0) {
      return(NULL)
    }
    html_tag("div", class = "finding", c(
      html_tag("h3", html_text("a", section$title, href = paste0("#", id))),
      html_text("p", section$finding),
      html_text("p", sprintf("Warning: %s", section$warnings), class = "warning")
    ))
  }, sections, ids))
  if (length(findings) > 0) html_tag("section", c(html_text("h2", "Findings"), findings))
}

report_details <- function(section, id) {
  notes <- if (length(section$notes) > 0) {
    c(html_text("h3", "Method and assumptions"), html_tag("ul", html_text("li", section$notes)))
  }
  html_tag("section", id = id, c(
    html_text("h2", section$title),
    unlist(Map(html_figure, section$figures, rlang::names2(section$figures), section$title)),
    unlist(Map(html_table, section$tables, rlang::names2(section$tables))),
    notes
  ))
}

report_provenance <- function(sections) {
  entries <- lapply(Filter(function(section) !is.null(section$call), sections), function(section) {
    made <- c(sprintf("cetastat %s", section$version), sprintf("seed %s", section$seed))
    c(
      html_text("dt", section$title),
      html_tag("dd", c(html_text("code", section$call), html_text("small", toString(made))))
    )
  })
  software <- sprintf(
    "This page was written by cetastat %s, with ggplot2 %s, on %s (%s).",
    getNamespaceVersion("cetastat"), getNamespaceVersion("ggplot2"), R.version.string,
    R.version$platform
  )
  html_tag("section", c(
    html_text("h2", "How to repeat this work"), html_tag("dl", as.character(unlist(entries))),
    html_text("p", software)
  ))
}
