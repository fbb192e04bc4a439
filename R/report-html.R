#' HTML elements
#'
#' `html_text()` makes one element for each string of plain text. `html_tag()` makes one element
#' around HTML, so users' text must reach it through `html_text()`.
#'
#' @param .name (`character(1)`) The element.
#' @param .html (`character` or `NULL`) Its content, or `NULL` for an element that can have none.
#' @param .text (`character`) Plain text.
#' @param ... (`character(1)`) Attributes, as plain text.
#' @noRd
html_tag <- function(.name, .html = NULL, ...) {
  start <- html_start(.name, c(...))
  if (is.null(.html)) start else paste(c(start, .html, sprintf("</%s>", .name)), collapse = "\n")
}

html_text <- function(.name, .text, ...) {
  sprintf("%s%s</%s>", html_start(.name, c(...)), escape_html(.text), .name)
}

html_start <- function(name, attributes) {
  attributes <- sprintf(' %s="%s"', names(attributes), escape_html(attributes))
  paste0("<", name, paste(attributes, collapse = ""), ">")
}

escape_html <- function(text) {
  text <- cli::ansi_strip(as_utf8(text))
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", '"' = "&quot;")
  for (mark in names(entities)) text <- gsub(mark, entities[[mark]], text, fixed = TRUE)
  text
}

html_table <- function(table, caption, max_rows = 500) {
  table <- as.data.frame(table)
  if (is.character(attr(table, "row.names"))) table <- cbind(" " = rownames(table), table)
  if (nrow(table) > max_rows) {
    caption <- sprintf("%s (the first %d of %d rows)", caption, max_rows, nrow(table))
    table <- utils::head(table, max_rows)
  }
  headings <- column_headings[names(table)]
  headings[is.na(headings)] <- names(table)[is.na(headings)]
  classes <- ifelse(vapply(table, reads_as_numbers, NA), "number", "text")
  cells <- lapply(seq_along(table), function(j) {
    html_text("td", format_table_column(table[[j]], names(table)[j]), class = classes[[j]])
  })
  header <- vapply(seq_along(table), function(j) {
    html_text("th", headings[[j]], scope = "col", class = classes[[j]])
  }, "")
  html_tag("div", class = if (nrow(table) > 20) "table" else "table short", html_tag("table", c(
    html_text("caption", caption), html_tag("thead", html_tag("tr", header)),
    html_tag("tbody", sprintf("<tr>%s</tr>", do.call(paste0, cells)))
  )))
}

reads_as_numbers <- function(x) {
  is.numeric(x) || (is.character(x) && all(grepl("^(over |under )?-?[0-9.,]+%?$", x[!is.na(x)])))
}

column_headings <- c(
  lcl = "lower limit", ucl = "upper limit", se = "SE", cv = "CV", pbr = "PBR",
  mc_se = "Monte Carlo SE"
)

format_table_column <- function(x, name) {
  if (!is.null(dim(x))) x <- asplit(as.matrix(x), 1)
  if (is.list(x)) x <- vapply(x, toString, "")
  # Three significant digits would hide what these are read for.
  decimals <- c(rhat = 3, aic = 2, loglik = 2, lon = 4, lat = 4)[tolower(name)]
  text <- if (!is.numeric(x) || grepl("(^|[._ ])(year|id|site|label)$", tolower(name))) {
    as.character(x)
  } else if (!is.na(decimals)) {
    sprintf("%.*f", decimals, x)
  } else {
    format_number(x)
  }
  replace(text, is.na(x), "\u2013")
}
