# Puts the author's words in place of the names in their data, and leaves our own words alone.
#
# A name is known by where it stands: between quotation marks in a sentence, or as the whole of a
# cell or of a plot's label. A method that puts a name anywhere else calls `relabel()` on it.

check_labels <- function(labels) {
  is_words <- is.character(labels) && !anyNA(labels) && rlang::is_dictionaryish(labels)
  check_argument(is.null(labels) || is_words, labels, 'words by name, as in c(sl = "sand lance")')
  labels
}

#' @param section (`list`) From `new_section()`. The author's own tables and plots are left alone.
#' @inheritParams write_report
#' @noRd
relabel_section <- function(section, labels) {
  if (length(labels) == 0 || section$chapter == "further") {
    return(section)
  }
  text <- c("finding", "items", "doubts", "warnings", "serious", "remarks", "notes")
  section[text] <- lapply(section[text], relabel_quoted, labels)
  exhibits <- c("figures", "tables", "diagnostics")
  section[exhibits] <- lapply(section[exhibits], lapply, relabel_exhibit, labels)
  section$subsections <- lapply(section$subsections, relabel_section, labels)
  section
}

relabel_exhibit <- function(x, labels) {
  if (inherits(x, "ggplot")) {
    x$data <- relabel(x$data, labels)
    for (layer in x$layers) layer$data <- relabel(layer$data, labels)
    return(retitle(x, function(title) relabel(title, labels)))
  }
  if (is.null(x) || any(grepl("^[a-z]", names(x)))) {
    return(relabel(x, labels))
  }
  # A table with headers in words has the names of its rows first, and then words of our own.
  x[[1]] <- relabel_quoted(relabel(x[[1]], labels), labels)
  x
}
