# Puts the author's words in place of the names in their data.

check_labels <- function(labels) {
  is_words <- is.character(labels) && !anyNA(labels) && rlang::is_dictionaryish(labels)
  check_argument(is.null(labels) || is_words, labels, 'words by name, as in c(sl = "sand lance")')
  labels
}

#' @param section (`list`) From `placed_section()`. The author's own tables and plots are left
#'   alone.
#' @inheritParams write_report
#' @noRd
relabel_section <- function(section, labels) {
  if (length(labels) == 0 || section$chapter == "further") {
    return(section)
  }
  shown <- intersect(c("finding", "figures", "tables", "diagnostics", "parts"), names(section))
  replace(section, shown, lapply(section[shown], relabel, labels))
}

#' @param x (`any`) Text, a factor, a ggplot, or a table or list of those.
#' @inheritParams write_report
#' @noRd
relabel <- function(x, labels) {
  if (inherits(x, "ggplot")) {
    x$data <- relabel(x$data, labels)
    x <- x + ggplot2::labs(!!!relabel(plot_titles(x), labels))
    x$scales <- x$scales$clone()
    for (scale in x$scales$scales) scale$name <- relabel(scale$name, labels)
    for (layer in x$layers) layer$data <- relabel(layer$data, labels)
  } else if (is.data.frame(x) || rlang::is_bare_list(x)) {
    x[] <- lapply(x, relabel, labels)
    is_caption <- grepl(" ", names(x), fixed = TRUE) & !is.data.frame(x)
    if (any(is_caption)) names(x)[is_caption] <- relabel(names(x)[is_caption], labels)
  } else if (is.factor(x)) {
    levels(x) <- make.unique(relabel(levels(x), labels))
  } else if (is.character(x)) {
    known <- !is.na(x)
    text <- x[known]
    at <- gregexpr("[\\p{L}\\p{N}_]+([.][\\p{L}\\p{N}_]+)*", text, perl = TRUE)
    regmatches(text, at) <- lapply(regmatches(text, at), function(words) {
      as.character(ifelse(words %in% names(labels), labels[words], words))
    })
    x[known] <- text
  }
  x
}

# From version 4, ggplot2 works out the titles that were not given only when it builds a plot.
plot_titles <- function(plot) {
  Filter(is.character, unclass(ggplot2::ggplot_build(plot)$plot$labels))
}
