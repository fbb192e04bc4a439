# Puts the author's words in place of the names in their data. See report-labels.R for where.

#' Replace each value that is, as a whole, one of the names in `labels`
#' @param x (`any`) Text, a factor, or a table or list of those. Anything else stays as it is.
#' @inheritParams write_report
#' @noRd
relabel <- function(x, labels) {
  if (is.data.frame(x) || rlang::is_bare_list(x)) {
    attributes <- attributes(x)
    x <- `attributes<-`(lapply(unclass(x), relabel, labels), attributes)
  } else if (is.factor(x)) {
    levels(x) <- make.unique(relabel(levels(x), labels))
  } else if (is.character(x)) {
    is_name <- x %in% names(labels)
    x[is_name] <- labels[x[is_name]]
  }
  x
}

#' Replace the names within some text
#' @param text (`character`) The text.
#' @param pattern (`character(1)`) What may be a name. By default it is any word, which suits only a
#'   phrase that is built around names, such as "more than 2 sl".
#' @inheritParams write_report
#' @noRd
relabel_within <- function(text, labels, pattern = "[\\p{L}\\p{N}_]+([.][\\p{L}\\p{N}_]+)*") {
  if (length(labels) > 0 && is.character(text)) {
    at <- gregexpr(pattern, text, perl = TRUE)
    regmatches(text, at) <- lapply(regmatches(text, at), relabel, labels)
  }
  text
}

relabel_quoted <- function(text, labels) {
  quoted <- rlang::set_names(format_values(labels), format_values(names(labels)))
  relabel_within(text, quoted, '"([^"\\\\]|\\\\.)*"')
}

#' Plots whose titles are built around the names of a model's variables, with those replaced
#' @param plots (`list`) The ggplots.
#' @param variables (`character`) Text that holds those names.
#' @inheritParams write_report
#' @noRd
relabel_titles <- function(plots, variables, labels) {
  labels <- labels[names(labels) %in% unlist(strsplit(variables, "[^[:alnum:]_.]+"))]
  if (length(labels) == 0) plots else lapply(plots, retitle, \(x) relabel_within(x, labels))
}

retitle <- function(plot, reword) {
  # From version 4, ggplot2 works out the titles that were not given only when it builds a plot.
  titles <- Filter(is.character, unclass(ggplot2::ggplot_build(plot)$plot$labels))
  plot <- plot + ggplot2::labs(!!!lapply(titles, reword))
  plot$scales <- plot$scales$clone()
  for (scale in plot$scales$scales) scale$name <- reword(scale$name)
  plot
}
